#ifndef __WHITHER_STRINGS_H
#define __WHITHER_STRINGS_H

#include <sys/types.h>

void bcopy(const void *, void *, size_t) __attribute__((__nonnull__));
char *index(const char *, int) __attribute__((__nonnull__));
char *rindex(const char *, int) __attribute__((__nonnull__));
void bzero(void *, size_t) __attribute__((__nonnull__));
int bcmp(const void *, const void *, size_t) __attribute__((__nonnull__));
int strcasecmp(const char *, const char *) __attribute__((__nonnull__));
int strncasecmp(const char *, const char *, size_t) __attribute__((__nonnull__));
int ffs(int);
int ffsl(long);
int ffsll(long long);

#endif
