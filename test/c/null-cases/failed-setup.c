#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct c {
  char *a, *b;
  FILE *f;
};
static void fin(struct c *c) {
  free(c->a);
  free(c->b);
  if (c->f) fclose(c->f);
  memset(c, 0, sizeof *c);
}
static int ini(struct c *c, const char *p) {
  memset(c, 0, sizeof *c);
  if (!(c->a = malloc(4))) goto e;
  if (!(c->b = malloc(4))) goto e;
  if (!(c->f = fopen(p, "r"))) goto e;
  return 0;
e:
  fin(c);
  return -1;
}
int main(int argc, char **argv) {
  struct c c, d;
  if (ini(&c, argv[0]) < 0) return 1;
  fgets(c.a, 4, c.f);
  c.b[0] = 0;
  fin(&c);
  ini(&d, argv[0]);
  d.a[0] = 0; //= warn null-dereference
}
