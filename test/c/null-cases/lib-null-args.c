#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  char b[9], *n = NULL;
  FILE *f = NULL;
  if (argc == 1) strcpy(b, n); //= warn null-dereference

  if (argc == 2) fclose(f); //= warn null-dereference

  if (argc == 3) fprintf(f, "a"); //= warn null-dereference

  if (argc == 4) memcpy(b, n, 3); //= warn null-dereference

  if (argc == 5) strcmp(n, "a"); //= warn null-dereference

  if (argc == 6) fwrite(b, 1, 1, f); //= warn null-dereference

  if (argc == 7) sscanf(n, "%s", b); //= warn null-dereference

  if (argc == 8) fputs("a", f); //= warn null-dereference

  if (argc == 9) fopen(n, "r"); //= warn null-dereference

  if (argc == 10) strncpy(b, n, 3); //= warn null-dereference

  if (argc == 11) strtol(n, 0, 0); //= warn null-dereference

  if (argc == 12) fread(n, 1, 4, stdin); //= warn null-dereference

  if (argc == 13) printf(n); //= warn null-dereference

  if (argc == 14) fgetc(f); //= warn null-dereference

  if (argc == 15) strdup(n); //= warn null-dereference

  if (argc == 16) snprintf(n, 5, "a"); //= warn null-dereference
}
