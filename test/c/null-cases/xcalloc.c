#include <stdlib.h>

struct a {
  struct a *next;
  int n;
};
static void *xcalloc(size_t n, size_t s) {
  void *p = calloc(n, s);
  if (!p) abort();
  return p;
}
int main(int argc, char **argv) {
  struct a *a = xcalloc(1, sizeof *a);
  return a->next->n; //= warn null-dereference
}
