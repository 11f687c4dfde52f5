cp -r "$ROOT/tests" "$ROOT/tcltest.tcl" .
cd tests || exit
for name in alias array dict expr list lsort proc regexp string try; do ../program "$name.test"; done
