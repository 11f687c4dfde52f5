#ifndef __WHITHER_SEARCH_H
#define __WHITHER_SEARCH_H

#include <stddef.h>

typedef enum { preorder, postorder, endorder, leaf } VISIT;
typedef enum { FIND, ENTER } ACTION;
typedef struct entry { char *key; void *data; } ENTRY;
typedef int (*__compar_fn_t)(const void *, const void *);

void *tsearch(const void *, void **, __compar_fn_t) __attribute__((__nonnull__(3)));
void *tfind(const void *, void *const *, __compar_fn_t) __attribute__((__nonnull__(3)));
void *tdelete(const void *, void **, __compar_fn_t) __attribute__((__nonnull__(3)));
void twalk(const void *, void (*)(const void *, VISIT, int)) __attribute__((__nonnull__(2)));
void tdestroy(void *, void (*)(void *)) __attribute__((__nonnull__(2)));
void *lfind(const void *, const void *, size_t *, size_t, __compar_fn_t) __attribute__((__nonnull__(3, 5)));
void *lsearch(const void *, void *, size_t *, size_t, __compar_fn_t) __attribute__((__nonnull__, __returns_nonnull__));
ENTRY *hsearch(ENTRY, ACTION);
int hcreate(size_t);
void hdestroy(void);

#endif
