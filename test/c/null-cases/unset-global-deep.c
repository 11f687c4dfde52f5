#include <stdio.h>

struct d {
  int n;
};
static struct d *db;
void open_db(void) {
  static struct d d;
  db = &d;
}
static int c(void) {
  puts("c");
  for (int i = 0; i < 3; i++) printf("%d", i);
  return db->n;
}
static int b(int k) {
  printf("b %d", k);
  int r = c();
  printf("%d", r);
  return r + k;
}
static int a(int k) {
  printf("a %d", k);
  int r = b(k + 1);
  printf("%d", r);
  return r * 2;
}
static int z(int k) {
  printf("a %d", k);
  int r = a(k + 1);
  printf("%d", r);
  return r * 2;
}
int main(int argc, char **argv) {
  z(argc); //= warn null-dereference

  open_db();
}
