#include <setjmp.h>

struct fr {
  jmp_buf b;
  struct fr *prev;
};
static struct fr *top;
static void push(struct fr *f) {
  f->prev = top;
  top = f;
}
static void pop(void) { top = top->prev; }
static void thr(void) { longjmp(top->b, 1); }
static void re(void) {
  struct fr f;
  push(&f);
  if (!setjmp(f.b)) {
    thr();
    pop();
  } else {
    pop();
    thr();
  }
}
static void ok(void) {
  struct fr f;
  push(&f);
  if (!setjmp(f.b)) re();
  pop();
}
int main(int argc, char **argv) {
  ok();
  if (argc > 1) re(); //= warn escaping-longjmp
}
