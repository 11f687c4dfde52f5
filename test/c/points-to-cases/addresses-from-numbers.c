#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef void (*task)(void);
struct device { task reset; };

static void known(void) {}
static uintptr_t saved, as_number;
static task hook = known;

static uintptr_t parse(const char *text) { return strtoul(text, 0, 16); }
static task lookup(const char *text) { return (task)parse(text); }
static void jump(task entry) { entry(); } //= callees +outside
static void never_called(task entry) { entry(); } //= callees

int main(int argc, char **argv) {
  ((task)strtoul(argv[1], 0, 16))(); //= callees +outside
  ((task)atol(argv[1]))(); //= callees +outside
  ((task)parse(argv[1]))(); //= callees +outside
  lookup(argv[1])(); //= callees +outside
  jump((task)0x8000);

  saved = parse(argv[1]);
  ((task)saved)(); //= callees +outside

  unsigned long scanned;
  sscanf(argv[1], "%lx", &scanned);
  ((task)scanned)(); //= callees +outside

  struct device *device = (struct device *)parse(argv[1]);
  device->reset(); //= callees +outside
  free(device); //= device -> +outside

  task either = argc > 2 ? known : (task)parse(argv[1]);
  either(); //= callees known +outside

  if (argc > 3) hook = (task)strtoull(argv[1], 0, 16);
  hook(); //= callees known +outside

  as_number = (uintptr_t)known;
  ((task)as_number)(); //= callees known
  ((task)(as_number + (saved & 0)))(); //= callees known
  return 0;
}
