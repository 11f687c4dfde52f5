#include <stdio.h>
#include <string.h>

static const char *names[32] = {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"};
int main(int argc, char **argv) {
  for (int i = 0; i < 32 && names[i]; i++) puts(names[i]);
  for (int i = 0; i < 32; i++) {
    puts(names[i]);
    if (i == 11) break;
  }
  for (int i = 0; i < 32; i++) {
    puts(names[i]);
    if (!strcmp(names[i], "l")) break;
  }
}
