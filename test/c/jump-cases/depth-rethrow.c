#include <setjmp.h>

static jmp_buf st[8];
static int depth;
static void thr(void) { longjmp(st[depth - 1], 1); }
static void re(void) {
  if (!setjmp(st[depth++])) {
    thr();
    depth--;
  } else {
    depth--;
    thr();
  }
}
static void ok(void) {
  if (!setjmp(st[depth++])) re();
  depth--;
}
int main(int argc, char **argv) {
  ok();
  if (argc > 1) re(); //= warn escaping-longjmp
}
