#include <stddef.h>
#include <stdint.h>

struct by_text { int id; void (*run)(void); };
struct by_index { long id; void (*run)(void); };
struct by_queue { char id; void (*run)(void); };
struct by_word { short id; void (*run)(void); };
struct ring { uint8_t bytes[256]; unsigned head, tail; };

static void first(void) {}
static void second(void) {}
static void third(void) {}
static void fourth(void) {}
static void fifth(void) {}

static void copy_text(char *to, const char *from, size_t n) { while (n--) *to++ = *from++; }
static void copy_bytes(uint8_t *to, const uint8_t *from, size_t n) { for (size_t i = 0; i < n; i++) to[i] = from[i]; }
static void copy_words(unsigned long *to, const unsigned long *from, size_t n) { while (n--) *to++ = *from++; }
static void put(struct ring *r, const void *item, size_t n) { for (const uint8_t *p = item; n--;) r->bytes[r->head++ & 255] = *p++; }
static void get(struct ring *r, void *item, size_t n) { for (uint8_t *p = item; n--;) *p++ = r->bytes[r->tail++ & 255]; }

int main(void) {
  struct by_text a = { 0, first }, b;
  copy_text((char *)&b, (char *)&a, sizeof a);
  b.run(); //= callees first

  struct by_index c = { 0, second }, d;
  copy_bytes((uint8_t *)&d, (uint8_t *)&c, sizeof c);
  d.run(); //= callees second

  static struct ring ring;
  struct by_queue e = { 0, third }, f;
  put(&ring, &e, sizeof e);
  get(&ring, &f, sizeof f);
  f.run(); //= callees third

  union { void (*run)(void); char bytes[sizeof(void *)]; } g = { fourth }, h;
  for (size_t i = 0; i < sizeof g; i++) h.bytes[i] = g.bytes[i];
  h.run(); //= callees fourth

  struct by_word i = { 0, fifth }, j;
  copy_words((void *)&j, (void *)&i, 2);
  j.run(); //= callees fifth
  return 0;
}
