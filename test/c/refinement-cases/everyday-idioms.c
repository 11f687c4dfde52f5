#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <stdarg.h>
#include <pthread.h>
struct list_head { struct list_head *next, *prev; };
#define container_of(p,T,m) ((T *)((char *)(p) - offsetof(T,m)))
struct dev { int id; struct list_head link; void (*irq)(struct dev *); char *name; };
struct other { long x; struct list_head link; };
static struct list_head devs = { &devs, &devs }, others = { &others, &others };
static void add(struct list_head *n, struct list_head *h) { n->next = h->next; n->prev = h; h->next->prev = n; h->next = n; }
static void irq_a(struct dev *d) {
  d->id++; //= d -> first
}
static void irq_b(struct dev *d) {
  d->id++; //= d -> @B
}
static struct dev first = { 1, { 0 }, irq_a, "first" };
static struct other o;
struct pair { int *a, *b; };
static struct pair mk(int *a, int *b) { struct pair p = { a, b }; return p; }
static int *pick(int n, ...) { va_list v; va_start(v, n); int *r = va_arg(v, int *); va_end(v); return r; }
struct node { struct node *next; int v; };
static int sum_new(struct node *n) { int s = 0; for (struct node *c = n; c; c = c->next)
  s += c->v; //= c -> @N
  return s; }
static void *worker(void *arg) {
  return arg; //= arg -> o
}
int main(void) {
  int x, y;
  struct dev *b = calloc(1, sizeof *b); //= site B
  if (!b) return 1;
  b->irq = irq_b;
  add(&first.link, &devs); add(&b->link, &devs); add(&o.link, &others);
  for (struct list_head *p = devs.next; p != &devs; p = p->next) {
    struct dev *d = container_of(p, struct dev, link);
    d->irq(d); //= d -> first @B
  }
  int *q = mk(&x, &y).b;
  *q = 0; //= q -> y
  int *r = pick(1, &x);
  *r = 0; //= r -> x
  struct node *n = malloc(sizeof *n); //= site N
  if (!n) return 1;
  n->next = 0;
  int **v = malloc(8); //= site V
  if (!v) return 1;
  v[0] = &x;
  int **w = realloc(v, 16); //= site W
  if (!w) return 1;
  int *z = w[0]; //= w -> @W
  pthread_t t; pthread_create(&t, 0, worker, &o);
  return *z; //= z -> x
}
