#ifndef __WHITHER_MALLOC_H
#define __WHITHER_MALLOC_H

#include <stdlib.h>

size_t malloc_usable_size(void *);
int malloc_trim(size_t);
int mallopt(int, int);
void *memalign(size_t, size_t);
void *pvalloc(size_t);

#endif
