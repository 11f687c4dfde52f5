#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

struct F {
  struct F *prev;
  jmp_buf env;
  int e;
};
static struct F *stack;
enum { entered, raised, handled, finalized };
static void raise_(int e) {
  struct F *p = stack;
  if (p == NULL) {
    fputs("uncaught", stderr);
    abort();
  }
  p->e = e;
  stack = stack->prev;
  longjmp(p->env, raised);
}
#define TRY                \
  do {                     \
    volatile int flag;     \
    struct F fr;           \
    fr.prev = stack;       \
    stack = &fr;           \
    flag = setjmp(fr.env); \
    if (flag == entered) {
#define EXCEPT(x)                           \
  if (flag == entered) stack = stack->prev; \
  }                                         \
  else if (fr.e == x) {                     \
    flag = handled;
#define END                                 \
  if (flag == entered) stack = stack->prev; \
  }                                         \
  if (flag == raised) raise_(fr.e);         \
  }                                         \
  while (0)
static void in(int n) {
  TRY raise_(n);
  EXCEPT(1) puts("a");
  END;
}
int main(int argc, char **argv) {
  in(argc);
  TRY in(1);
  raise_(2);
  EXCEPT(2) puts("b");
  END;
  raise_(3);
}
