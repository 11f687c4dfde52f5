#include <setjmp.h>

static jmp_buf *cur;
static void f(void) { longjmp(*cur, 1); }
static void in(void) {
  jmp_buf b;
  cur = &b;
  if (setjmp(b)) return;
}
int main(void) {
  jmp_buf o;
  cur = &o;
  if (setjmp(o)) return 0;
  in();
  f(); //= warn escaping-longjmp
}
