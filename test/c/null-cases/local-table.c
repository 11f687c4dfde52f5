
int main(int argc, char **argv) {
  int x, *t[64] = {0};
  t[3] = &x;
  *t[3] = 1;
  return *t[40]; //= warn null-dereference
}
