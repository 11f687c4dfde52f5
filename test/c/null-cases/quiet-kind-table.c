#include <stdio.h>
#include <stdlib.h>

struct e {
  int kind;
  int (*f)(void);
  const char *s;
};
static int a(void) { return 0; }
static const struct e t[] = {{1, a, NULL}, {2, NULL, "a"}, {1, a, NULL}};
static const int has[] = {1, 0, 1};
int main(int argc, char **argv) {
  int k = argc % 3;
  if (t[k].kind == 1)
    t[k].f();
  else
    puts(t[k].s);
  int j = rand() % 3;
  if (has[j]) t[j].f();
  int m = rand() % 3;
  switch (t[m].kind) {
    case 1: return t[m].f();
  }
  int n = rand() % 3;
  if (t[n].kind & 2) puts(t[n].s);
}
