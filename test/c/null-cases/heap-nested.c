#include <stdlib.h>

struct b {
  char *s;
};
struct a {
  struct b *b;
  int n;
};
static void *xc(size_t n) {
  void *p = calloc(1, n);
  if (!p) abort();
  return p;
}
static struct a *mk(void) {
  struct a *a = xc(sizeof *a);
  a->b = xc(sizeof *a->b);
  return a;
}
int main(int argc, char **argv) {
  struct a *a = mk();
  return a->b->s[0]; //= warn null-dereference
}
