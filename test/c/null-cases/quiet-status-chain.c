#include <stdlib.h>

static int x;
static int s1(int k, int **o) {
  if (k == 2) return -1;
  *o = &x;
  return 0;
}
static int s2(int k, int **a, int **b) {
  int rc = s1(k, a);
  if (rc == 0) rc = s1(k + 1, b);
  return rc;
}
#define TRY(e)         \
  do {                 \
    int r_ = (e);      \
    if (r_) return r_; \
  } while (0)
static int run(int k) {
  int *a = NULL, *b = NULL;
  TRY(s2(k, &a, &b));
  return *a + *b;
}
static int acc(int k) {
  int *a = NULL, *b = NULL, e = 0;
  e |= s1(k, &a);
  e |= s1(k + 3, &b);
  return e ? 0 : *a + *b;
}
static int sum(int k) {
  int *a = NULL, *b = NULL;
  int e = s1(k, &a) + s1(k + 3, &b);
  return e ? 0 : *a + *b;
}
int main(int argc, char **argv) { return run(argc) + acc(argc) + sum(argc); }
