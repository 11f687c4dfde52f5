/** Small programs that the tests of the command line and of the server share. */

export const HANDLERS = {
  'handlers.h': 'void on_open(void);\nvoid on_close(void);\n',
  'handlers.c': '#include "handlers.h"\nvoid on_open(void) {}\nvoid on_close(void) {}\n',
  'main.c': `#include "handlers.h"
int low, high;
int main(int argc, char **argv) {
  void (*handler)(void) = argc > 1 ? on_open : on_close;
  handler();
  int *limit = argc > 2 ? &low : &high;
  return *limit;
}
`,
};

export const NULL_READ = `int main(void) {
  int *p = 0;
  return *p;
}
`;
