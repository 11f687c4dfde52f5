#include <setjmp.h>
#include <stdlib.h>

static jmp_buf e;
static int dv(int a, int b) {
  if (!b) longjmp(e, 1);
  return a / b;
}
static int safe(int a, int b) {
  if (setjmp(e)) return 0;
  return dv(a, b);
}
int main(int argc, char **argv) {
  safe(1, 0);
  int n = atoi(argv[0]);
  if (n) dv(1, n);
  return dv(4, 2);
}
