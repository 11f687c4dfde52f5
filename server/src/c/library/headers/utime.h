#ifndef __WHITHER_UTIME_H
#define __WHITHER_UTIME_H

#include <sys/types.h>

struct utimbuf { time_t actime, modtime; };

int utime(const char *, const struct utimbuf *) __attribute__((__nonnull__(1)));

#endif
