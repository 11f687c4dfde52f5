#include <stdio.h>
#include <stdlib.h>

struct a {
  struct a *next;
  int n;
  char *s;
};
static void *xcalloc(size_t n, size_t s) {
  void *p = calloc(n, s);
  if (!p) abort();
  return p;
}
static void fill(struct a *a, int d) {
  if (d)
    fill(a, d - 1);
  else
    a->next = a;
}
static struct a *g;
static void viag(void) {
  for (int i = 0; i < 50; i++)
    if (i == 40) g->s = "a";
}
static struct a *mk(void) {
  struct a *a = xcalloc(1, sizeof *a);
  a->n = 1;
  return a;
}
int main(int argc, char **argv) {
  struct a *a = xcalloc(1, sizeof *a), *b = mk(), *c = mk();
  fill(a, argc);
  fill(b, argc);
  g = c;
  viag();
  struct a *d = xcalloc(1, sizeof *d);
  fread(d, sizeof *d, 1, stdin);
  return a->next->n + b->next->n + *c->s + *d->s;
}
