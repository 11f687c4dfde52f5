
struct big {
  int a[40];
  char *p1, *p2, *p3, *p4, *p5, *p6, *p7, *p8, *p9, *p10, *p11, *p12, *p13, *p14, *p15, *p16, *p17, *p18;
};
int main(int argc, char **argv) {
  struct big b = {0};
  return *b.p18; //= warn null-dereference
}
