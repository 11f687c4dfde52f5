#ifndef __WHITHER_GLOB_H
#define __WHITHER_GLOB_H

#include <stddef.h>

#define GLOB_ERR 1
#define GLOB_MARK 2
#define GLOB_NOSORT 4
#define GLOB_NOCHECK 16
#define GLOB_APPEND 32
#define GLOB_BRACE 1024
#define GLOB_TILDE 4096
#define GLOB_NOSPACE 1
#define GLOB_ABORTED 2
#define GLOB_NOMATCH 3

typedef struct { size_t gl_pathc; char **gl_pathv; size_t gl_offs; int gl_flags; } glob_t;

int glob(const char *, int, int (*)(const char *, int), glob_t *) __attribute__((__nonnull__(1, 4)));
void globfree(glob_t *) __attribute__((__nonnull__));

#endif
