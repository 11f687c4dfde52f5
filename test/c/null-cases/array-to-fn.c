#include <stdlib.h>

static int sum(int **v, int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += *v[i];
  return s;
}
int main(int argc, char **argv) {
  int x, *v[4] = {&x, &x, &x, NULL};
  sum(v, 3);
  return sum(v, 4); //= warn null-dereference
}
