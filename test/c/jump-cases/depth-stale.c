#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf st[8];
static int depth;
static void thr(void) {
  if (!depth) exit(1);
  longjmp(st[depth - 1], 1);
}
static void ok(void) {
  if (!setjmp(st[depth++])) puts("a");
}
int main(int argc, char **argv) {
  ok();
  thr(); //= warn escaping-longjmp
}
