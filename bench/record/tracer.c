/* Linked into a program built with -fsanitize-coverage=trace-pc,indirect-calls. It appends each distinct indirect call
   to the file that WHITHER_TRACE names, at once, so that forked children and sudden exits lose nothing. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SLOTS (1 << 16)

static _Thread_local struct { char *site, *callee; } seen[SLOTS];
static int trace;

/* Before the program can change its environment. */
__attribute__((constructor)) static void open_trace(void) {
  trace = open(getenv("WHITHER_TRACE"), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
  if (trace < 0) abort();
}

void __sanitizer_cov_trace_pc(void) {}

void __sanitizer_cov_trace_pc_indir(char *callee) {
  char *site = (char *)__builtin_return_address(0) - 1;
  size_t slot = ((uintptr_t)site * 31 + (uintptr_t)callee / 16) % SLOTS;
  for (; seen[slot].site; slot = (slot + 1) % SLOTS)
    if (seen[slot].site == site && seen[slot].callee == callee) return;
  seen[slot].site = site;
  seen[slot].callee = callee;

  /* A library's function has no debugging information, but has a dynamic symbol. */
  Dl_info symbol;
  const char *name = dladdr(callee, &symbol) && symbol.dli_saddr == callee ? symbol.dli_sname : "";
  char line[256];
  if (write(trace, line, snprintf(line, sizeof line, "%p %p %.200s\n", site, callee, name)) < 0) abort();
}
