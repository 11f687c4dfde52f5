#ifndef __WHITHER_ICONV_H
#define __WHITHER_ICONV_H

#include <stddef.h>

typedef void *iconv_t;

iconv_t iconv_open(const char *, const char *) __attribute__((__returns_nonnull__));
size_t iconv(iconv_t, char **, size_t *, char **, size_t *);
int iconv_close(iconv_t);

#endif
