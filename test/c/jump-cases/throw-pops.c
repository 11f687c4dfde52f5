#include <setjmp.h>

struct fr {
  jmp_buf b;
  struct fr *prev;
};
static struct fr *top;
static void thr(void) {
  struct fr *f = top;
  top = f->prev;
  longjmp(f->b, 1);
}
static void re(void) {
  struct fr f;
  f.prev = top;
  top = &f;
  if (!setjmp(f.b)) {
    thr();
    top = f.prev;
  } else
    thr();
}
static void ok(void) {
  struct fr f;
  f.prev = top;
  top = &f;
  if (!setjmp(f.b)) {
    re();
    top = f.prev;
  }
}
int main(int argc, char **argv) {
  ok();
  if (argc > 1) re(); //= warn escaping-longjmp
}
