#include <setjmp.h>
#include <stdlib.h>

struct J {
  jmp_buf st[8];
  int top;
};
static void thr(struct J *j) {
  if (j->top > 0) {
    --j->top;
    longjmp(j->st[j->top], 1);
  }
  abort();
}
static void *save(struct J *j) {
  if (j->top == 8) thr(j);
  return j->st[j->top++];
}
static void end(struct J *j) {
  if (j->top == 0) thr(j);
  --j->top;
}
static int prot(struct J *j) {
  if (setjmp(save(j))) return 1;
  if (rand()) thr(j);
  end(j);
  return 0;
}
int main(int argc, char **argv) {
  struct J *j = calloc(1, sizeof *j);
  if (!j) return 1;
  prot(j);
  thr(j);
}
