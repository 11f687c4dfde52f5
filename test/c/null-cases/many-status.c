#include <stdlib.h>

static int x;
static int op(int k, int **o) {
  if (k == 1) return -1;
  if (k == 2) return -2;
  if (k == 3) return -3;
  if (k == 4) return -4;
  if (k == 5) return 7;
  if (k == 6) return 8;
  *o = &x;
  if (k == 9) return 1;
  return 0;
}
int main(int argc, char **argv) {
  int *p = NULL;
  int r = op(argc, &p);
  if (r == 0 || r == 1) return *p;
  if (r < 0) return 0;
  return *p; //= warn null-dereference
}
