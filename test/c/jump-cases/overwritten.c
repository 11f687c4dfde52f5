#include <setjmp.h>

static jmp_buf e;
static void f(void) { longjmp(e, 1); }
static void in(void) {
  if (!setjmp(e)) f();
}
int main(void) {
  if (setjmp(e)) return 0;
  in();
  f(); //= warn escaping-longjmp
}
