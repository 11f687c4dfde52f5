#include <setjmp.h>
#include <stdlib.h>

static jmp_buf e;
static int armed;
static void fail(void) {
  if (armed) longjmp(e, 1);
  exit(1);
}
static void p(void) {
  armed = 1;
  if (setjmp(e)) return;
  fail();
  armed = 0;
}
int main(int argc, char **argv) {
  if (argc > 2) fail();
  p();
  fail(); //= warn escaping-longjmp
}
