#include <stdlib.h>

struct n {
  struct n *next;
  int k, v;
};
struct m {
  struct n *h;
};
static void add(struct m *m, int k) {
  struct n *n = calloc(1, sizeof *n);
  if (!n) abort();
  n->k = k;
  n->next = m->h;
  m->h = n;
}
static struct n *find(struct m *m, int k) {
  for (struct n *n = m->h; n; n = n->next)
    if (n->k == k) return n;
  return NULL;
}
static void del(struct m *m, int k) {
  for (struct n **p = &m->h; *p; p = &(*p)->next)
    if ((*p)->k == k) {
      *p = (*p)->next;
      return;
    }
}
int main(int argc, char **argv) {
  struct m m = {0};
  add(&m, argc);
  find(&m, argc)->v = 1;
  del(&m, argc);
  return find(&m, argc)->v; //= warn null-dereference
}
