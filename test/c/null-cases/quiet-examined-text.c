#include <stdlib.h>
#include <string.h>

static void f(const char *m, int *p) {
  if (!strncmp(m, "w", 1)) *p = 1;
}
static void g(const char *m, int *p) {
  if (strchr(m, 'w')) *p = 1;
}
static void h(const char *m, int *p) {
  if (strlen(m) > 3) *p = 1;
}
static void scale(double by, int *p) {
  if (by > 0.5) *p = 1;
}
int main(void) {
  scale(0.25, NULL);
  f("r", NULL);
  g("r", NULL);
  h("r", NULL);
}
