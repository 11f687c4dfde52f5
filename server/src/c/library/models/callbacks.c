/* Exit handlers, sorting and searching. All elements of an array share one cell, so `base` stands for each. */
#include <whither/model.h>

#include <search.h>
#include <stdlib.h>

static ENTRY hashed;

int atexit(void (*handler)(void)) {
  handler();
  return ANY;
}
int at_quick_exit(void (*handler)(void)) {
  handler();
  return ANY;
}
int on_exit(void (*handler)(int, void *), void *argument) {
  handler(ANY, argument);
  return ANY;
}
void qsort(void *base, size_t, size_t, int (*compare)(const void *, const void *)) { compare(base, base); }
void qsort_r(void *base, size_t, size_t, int (*compare)(const void *, const void *, void *), void *argument) {
  compare(base, base, argument);
}
void *bsearch(const void *key, const void *base, size_t, size_t, int (*compare)(const void *, const void *)) {
  compare(key, base);
  return OR_NULL((void *)base);
}

void *tsearch(const void *key, void **root, __compar_fn_t compare) {
  const void **node = __whither_allocate();
  *node = key;
  if (*root) compare(key, *(void **)*root);
  if (ANY) *root = node;
  return OR_NULL(*root);
}
void *tfind(const void *key, void *const *root, __compar_fn_t compare) {
  if (*root) compare(key, *(void **)*root);
  return OR_NULL(*root);
}
void *tdelete(const void *key, void **root, __compar_fn_t compare) {
  if (*root) compare(key, *(void **)*root);
  if (ANY) *root = 0;
  return OR_NULL(*root);
}
void twalk(const void *root, void (*visit)(const void *, VISIT, int)) { if (root) visit(root, ANY, ANY); }
void tdestroy(void *root, void (*destroy)(void *)) { if (root) destroy(*(void **)root); }
void *lfind(const void *key, const void *base, size_t *, size_t, __compar_fn_t compare) {
  compare(key, base);
  return OR_NULL((void *)base);
}
void *lsearch(const void *key, void *base, size_t *, size_t, __compar_fn_t compare) {
  compare(key, base);
  __whither_copy(base, key);
  return base;
}
ENTRY *hsearch(ENTRY item, ACTION) {
  hashed = item;
  return OR_NULL(&hashed);
}
