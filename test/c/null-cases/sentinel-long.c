#include <stdio.h>
#include <stdlib.h>

static const char *names[] = {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", NULL};
int main(void) {
  for (int i = 0; i < 12; i++) puts(names[i]);
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) puts(names[i]); //= warn null-dereference
}
