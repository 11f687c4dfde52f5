#ifndef __WHITHER_UCONTEXT_H
#define __WHITHER_UCONTEXT_H

#include <signal.h>

typedef long long greg_t;
typedef struct { greg_t gregs[23]; void *fpregs; long long __reserved[8]; } mcontext_t;
typedef struct ucontext_t {
  unsigned long uc_flags;
  struct ucontext_t *uc_link;
  stack_t uc_stack;
  mcontext_t uc_mcontext;
  sigset_t uc_sigmask;
} ucontext_t;

int getcontext(ucontext_t *) __attribute__((__nonnull__));
int setcontext(const ucontext_t *) __attribute__((__nonnull__));
int swapcontext(ucontext_t *, const ucontext_t *) __attribute__((__nonnull__));
void makecontext(ucontext_t *, void (*)(void), int, ...) __attribute__((__nonnull__(1, 2)));

#endif
