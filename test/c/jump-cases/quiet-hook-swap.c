#include <setjmp.h>
#include <stdlib.h>

static jmp_buf e;
static void jump(void) { longjmp(e, 1); }
static void quit(void) { exit(1); }
static void (*hook)(void) = quit;
static void work(int n) {
  if (n > 1) hook();
}
static void p(int n) {
  hook = jump;
  if (!setjmp(e)) work(n);
  hook = quit;
}
int main(int argc, char **argv) {
  work(argc);
  p(argc);
  work(argc + 1);
}
