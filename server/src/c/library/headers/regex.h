#ifndef __WHITHER_REGEX_H
#define __WHITHER_REGEX_H

#include <stddef.h>

#define REG_EXTENDED 1
#define REG_ICASE 2
#define REG_NEWLINE 4
#define REG_NOSUB 8
#define REG_NOTBOL 1
#define REG_NOTEOL 2
#define REG_NOMATCH 1

typedef int regoff_t;
typedef struct { long __state[6]; size_t re_nsub; long __flags; } regex_t;
typedef struct { regoff_t rm_so, rm_eo; } regmatch_t;

int regcomp(regex_t *, const char *, int) __attribute__((__nonnull__));
int regexec(const regex_t *, const char *, size_t, regmatch_t *, int) __attribute__((__nonnull__(1, 2)));
size_t regerror(int, const regex_t *, char *, size_t);
void regfree(regex_t *) __attribute__((__nonnull__));

#endif
