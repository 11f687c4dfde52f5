#include <stdlib.h>
#include <string.h>

struct e {
  struct e *n;
  const char *k;
  int v;
};
static struct e *tab[8];
static unsigned h(const char *s) {
  unsigned r = 0;
  while (*s) r = r * 31 + *s++;
  return r % 8;
}
static struct e *get(const char *k) {
  for (struct e *e = tab[h(k)]; e; e = e->n)
    if (!strcmp(e->k, k)) return e;
  return NULL;
}
static void put(const char *k, int v) {
  struct e *e = get(k);
  if (!e) {
    e = malloc(sizeof *e);
    if (!e) abort();
    e->k = k;
    e->n = tab[h(k)];
    tab[h(k)] = e;
  }
  e->v = v;
}
int main(int argc, char **argv) {
  put("a", 1);
  int s = get("a")->v;
  if (argc > 1) s += get(argv[1])->v; //= warn null-dereference

  return s + get("zz")->v; //= warn null-dereference
}
