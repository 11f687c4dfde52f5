#include <errno.h>
#include <stdlib.h>
static int x;
static int *get(int k) {
  if (k > 1) {
    errno = EINVAL;
    return NULL;
  }
  errno = 0;
  return &x;
}
int main(int argc, char **argv) {
  int *p = get(argc);
  if (errno) return 1;
  return *p;
}
