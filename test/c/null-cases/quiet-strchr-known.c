#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  char b[9];
  strcpy(b, "a=b");
  char *e = strchr(b, '\0');
  *e = 0;
  char *t = strtok(b, "=");
  while (t) {
    puts(t);
    t = strtok(NULL, "=");
  }
}
