#include <stdint.h>

typedef void (*task)(void);
struct rom { int version; task reset; };

static void halved(void) {}
static void floated(void) {}

int main(int argc, char **argv) {
  ((task)0x8000)(); //= callees +outside
  ((task)(uintptr_t)(0x8000 + argc))(); //= callees +outside
  ((struct rom *)0x4000)->reset(); //= callees +outside

  uint32_t low = (uintptr_t)halved, high = (uintptr_t)halved >> 32;
  ((task)((uintptr_t)high << 32 | low))(); //= callees +outside

  union { task run; double real; } a = { floated }, b;
  b.real = a.real;
  b.run(); //= callees floated

  static struct rom unset;
  if (unset.reset) unset.reset(); //= callees
  return 0;
}
