#include <stdlib.h>

int main(int argc, char **argv) {
  int x, *a = 0, *b = 0, *c = 0, *d = 0, *e = 0, *f = 0;
  int m = atoi(argv[0]);
  if (m & 1) a = &x;
  if (m & 2) b = &x;
  if (m & 4) c = &x;
  if (m & 8) d = &x;
  if (m & 16) e = &x;
  if (m & 32) f = &x;
  if (m & 1) *a = 1;
  if (m & 2) *b = 1;
  if (m & 4) *c = 1;
  if (m & 8) *d = 1;
  if (m & 16) *e = 1;
  if (m & 16) *f = 1; //= warn null-dereference
}
