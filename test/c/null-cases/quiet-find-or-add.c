#include <stdbool.h>
#include <stdlib.h>

struct n {
  struct n *next;
  int k, v;
};
static struct n *h;
static void add(int k) {
  struct n *n = calloc(1, sizeof *n);
  if (!n) abort();
  n->k = k;
  n->next = h;
  h = n;
}
static struct n *find(int k) {
  for (struct n *n = h; n; n = n->next)
    if (n->k == k) return n;
  return NULL;
}
static bool has(int k) { return find(k) != NULL; }
static int get(int k) {
  if (!find(k)) add(k);
  return find(k)->v;
}
static int get2(int k) { return has(k) ? find(k)->v : 0; }
static int get3(int k) { return find(k) ? find(k)->v : 0; }
int main(int argc, char **argv) { return get(argc) + get2(rand()) + get3(rand()); }
