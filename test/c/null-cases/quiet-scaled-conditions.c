#include <stdlib.h>

int main(int argc, char **argv) {
  int x, *p = NULL;
  unsigned n = argc;
  if (n >= 1) p = &x;
  if (n != 0) *p = 1;
  int *q = NULL;
  if (argc * 2 > 4) q = &x;
  if (argc > 2) *q = 1;
  int *r = NULL;
  if (argc % 4 == 0) r = &x;
  if (argc == 8) *r = 1;
}
