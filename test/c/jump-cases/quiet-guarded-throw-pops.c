#include <setjmp.h>
#include <stdlib.h>

struct fr {
  jmp_buf b;
  struct fr *prev;
};
static struct fr *top;
static void thr(void) {
  struct fr *f = top;
  if (!f) exit(1);
  top = f->prev;
  longjmp(f->b, 1);
}
static int ok(void) {
  struct fr f;
  f.prev = top;
  top = &f;
  if (setjmp(f.b)) return 1;
  if (rand()) thr();
  top = f.prev;
  return 0;
}
int main(int argc, char **argv) {
  ok();
  thr();
}
