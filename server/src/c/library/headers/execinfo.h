#ifndef __WHITHER_EXECINFO_H
#define __WHITHER_EXECINFO_H

int backtrace(void **, int) __attribute__((__nonnull__));
char **backtrace_symbols(void *const *, int) __attribute__((__nonnull__));
void backtrace_symbols_fd(void *const *, int, int) __attribute__((__nonnull__));

#endif
