#include <stdlib.h>

struct t {
  int **v;
  unsigned size, used;
};
static void expand(struct t *t, unsigned n) {
  if (n <= t->used) return;
  int **v = calloc(n, sizeof *v);
  if (!v) abort();
  for (unsigned i = 0; i < t->used; i++) v[i] = t->v[i];
  t->v = v;
  t->size = n;
}
static void need(struct t *t) {
  if (!t->size) expand(t, 16);
  if (t->size == t->used) expand(t, t->size * 2);
}
static void add(struct t *t, int *p) {
  need(t);
  t->v[t->used++] = p;
}
int main(int argc, char **argv) {
  struct t t = {0};
  for (int i = 0; i < argc; i++) add(&t, &argc);
  return *t.v[0];
}
