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
static int c(void) {
  jmp_buf b;
  cur = &b;
  if (setjmp(b)) return 1;
  f();
  return 0;
}
int main(void) {
  for (int i = 0; i < 3; i++) {
    a();
    c();
  }
}
