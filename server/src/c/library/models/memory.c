/* Allocating, copying and searching blocks of memory. */
#include <whither/model.h>

#include <alloca.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

#define RESIZE(old) \
  if (ANY) return OR_NULL(old); \
  void *moved = __whither_allocate(); \
  if (old) __whither_copy(moved, old); \
  return moved

void *alloca(size_t) { return __whither_allocate(); }

void *memalign(size_t, size_t) { return OR_NULL(__whither_allocate()); }
void *pvalloc(size_t) { return OR_NULL(__whither_allocate()); }

void *malloc(size_t) { return OR_NULL(__whither_allocate()); }
void *calloc(size_t, size_t) { return OR_NULL(__whither_allocate_zeroed()); }
void *realloc(void *old, size_t) { RESIZE(old); }
void *reallocarray(void *old, size_t, size_t) { RESIZE(old); }
void *aligned_alloc(size_t, size_t) { return OR_NULL(__whither_allocate()); }
void *valloc(size_t) { return OR_NULL(__whither_allocate()); }
int posix_memalign(void **result, size_t, size_t) {
  if (ANY) return 12;
  *result = __whither_allocate();
  return 0;
}

void *memcpy(void *to, const void *from, size_t) {
  __whither_copy(to, from);
  return to;
}
void *memmove(void *to, const void *from, size_t) {
  __whither_copy(to, from);
  return to;
}
void *mempcpy(void *to, const void *from, size_t size) {
  __whither_copy(to, from);
  return (char *)to + size;
}
void *memccpy(void *to, const void *from, int, size_t) {
  __whither_copy(to, from);
  return FOUND_IN(to);
}
void *memset(void *to, int, size_t) { return to; }
void *memchr(const void *s, int, size_t) { return FOUND_IN(s); }
void *memrchr(const void *s, int, size_t) { return FOUND_IN(s); }
void *rawmemchr(const void *s, int) { return INSIDE(s); }
void *memmem(const void *s, size_t, const void *, size_t) { return FOUND_IN(s); }

void bcopy(const void *from, void *to, size_t) { __whither_copy(to, from); }

void *sbrk(intptr_t) { return __whither_allocate(); }

void *mmap(void *wanted, size_t, int, int, int, off_t) { return wanted && ANY ? wanted : __whither_allocate(); }
void *mremap(void *old, size_t, size_t, int, ...) {
  if (ANY) return old;
  void *moved = __whither_allocate();
  __whither_copy(moved, old);
  return moved;
}

void *__builtin_alloca_with_align(size_t, size_t) { return __whither_allocate(); }
void *__builtin_assume_aligned(const void *p, size_t, ...) { return (void *)p; }
