#ifndef __WHITHER_ALLOCA_H
#define __WHITHER_ALLOCA_H

#include <stddef.h>

void *alloca(size_t) __attribute__((__returns_nonnull__));

#endif
