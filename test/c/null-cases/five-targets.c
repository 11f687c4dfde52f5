#include <stdlib.h>

static int x;
static int *a(void) { return &x; }
static int *b(void) { return &x; }
static int *c(void) { return &x; }
static int *d(void) { return &x; }
static int *e(void) { return NULL; }
static int *(*t[])(void) = {a, b, c, d, e};
int main(int argc, char **argv) {
  *t[argc % 4]() = 1;
  return *t[argc % 5](); //= warn null-dereference
}
