#include <setjmp.h>
#include <stdlib.h>

struct fr {
  jmp_buf b;
  struct fr *prev;
};
static struct fr *top;
static void thr(void) {
  if (!top) exit(1);
  longjmp(top->b, 1);
}
static int in(int n) {
  struct fr f;
  f.prev = top;
  top = &f;
  if (!setjmp(f.b)) {
    if (n > 1) return 1;
    thr();
  }
  top = f.prev;
  return 0;
}
int main(int argc, char **argv) {
  struct fr f;
  top = &f;
  if (setjmp(f.b)) return 0;
  in(argc);
  thr(); //= warn escaping-longjmp
}
