#include <setjmp.h>

static jmp_buf *cur;
static void f(void) { longjmp(*cur, 1); }
static int a(void) {
  jmp_buf b;
  cur = &b;
  if (setjmp(b)) return 1;
  f();
  return 0;
}
int main(void) {
  jmp_buf b;
  cur = &b;
  if (setjmp(b)) return 1;
  jmp_buf *old = cur;
  a();
  cur = old;
  f();
}
