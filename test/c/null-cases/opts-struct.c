#include <stdio.h>
#include <string.h>

struct o {
  int verbose;
  const char *log;
  FILE *out;
};
static void parse(struct o *o, int argc, char **argv) {
  memset(o, 0, sizeof *o);
  for (int i = 1; i < argc; i++) {
    if (!strcmp(argv[i], "-v"))
      o->verbose = 1;
    else if (!strcmp(argv[i], "-l"))
      o->log = "a";
  }
}
static void run(const struct o *o) {
  if (o->verbose) puts(o->log);
}
int main(int argc, char **argv) {
  struct o o;
  parse(&o, argc, argv);
  run(&o); //= warn null-dereference
}
