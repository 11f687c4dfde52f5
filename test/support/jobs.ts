/** A program with a table of handlers, a callback of the C library, one of unseen code, and dead code. */
export const JOBS = {
  'jobs.h': 'struct job { int state; };\nvoid run(struct job *job, int kind);\n',
  'jobs.c': `#include <stdlib.h>
#include "jobs.h"
static void set(int *to) { *to = 1; }
static void start(struct job *job) { set(&job->state); }
static void finish(struct job *job) { free(job); }
static void (*const handlers[])(struct job *) = { start, finish };
void run(struct job *job, int kind) { handlers[kind](job); }
static void helper(void) {}
void unused(void) { helper(); }
`,
  'main.c': `#include <stdlib.h>
#include "jobs.h"
struct driver { void (*tick)(void); };
void install(const struct driver *), on_idle(void (*)(void));
static void helper(void) {}
static void tick(void) { helper(); }
static void idle(void) {}
static void leave(void) {}
static const struct driver driver = { tick };
int main(int argc, char **argv) {
  struct job *job = malloc(sizeof *job);
  atexit(leave);
  install(&driver);
  on_idle(idle);
  run(job, argc);
  return job->state;
}
`,
};
