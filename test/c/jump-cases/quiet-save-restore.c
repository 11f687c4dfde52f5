#include <setjmp.h>
#include <string.h>

static jmp_buf e;
static void f(void) { longjmp(e, 1); }
static void in(void) {
  jmp_buf s;
  memcpy(s, e, sizeof s);
  if (!setjmp(e)) f();
  memcpy(e, s, sizeof s);
}
int main(void) {
  if (setjmp(e)) return 0;
  in();
  f();
}
