#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void f(const char *mode, int *p) {
  if (!strcmp(mode, "w")) *p = 1;
}
static int x;
static int *by(const char *n) {
  if (!strcmp(n, "x")) return &x;
  return NULL;
}
int main(int argc, char **argv) {
  f("r", NULL);
  *by("x") = 1;
  if (argc == 2) f("w", NULL); //= warn null-dereference

  if (argc == 3) f(argv[1], NULL); //= warn null-dereference

  if (argc == 4) *by("y") = 1; //= warn null-dereference

  char b[9];
  if (fgets(b, 9, stdin)) *by(b) = 1; //= warn null-dereference
}
