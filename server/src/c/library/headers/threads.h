#ifndef __WHITHER_THREADS_H
#define __WHITHER_THREADS_H

#include <time.h>

#define thread_local _Thread_local
#define ONCE_FLAG_INIT { 0 }

enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };
typedef unsigned long thrd_t;
typedef unsigned tss_t;
typedef int (*thrd_start_t)(void *);
typedef void (*tss_dtor_t)(void *);
typedef struct { int __state; } once_flag;
typedef struct { long __state[5]; } mtx_t;
typedef struct { long __state[6]; } cnd_t;

int thrd_create(thrd_t *, thrd_start_t, void *) __attribute__((__nonnull__(1, 2)));
void call_once(once_flag *, void (*)(void)) __attribute__((__nonnull__));
int tss_create(tss_t *, tss_dtor_t) __attribute__((__nonnull__(1)));
int tss_set(tss_t, void *);
void *tss_get(tss_t);
void tss_delete(tss_t);
thrd_t thrd_current(void);
int thrd_equal(thrd_t, thrd_t);
int thrd_join(thrd_t, int *);
int thrd_detach(thrd_t);
int thrd_sleep(const struct timespec *, struct timespec *);
void thrd_yield(void);
void thrd_exit(int) __attribute__((__noreturn__));
int mtx_init(mtx_t *, int) __attribute__((__nonnull__));
int mtx_timedlock(mtx_t *, const struct timespec *) __attribute__((__nonnull__));
int mtx_lock(mtx_t *) __attribute__((__nonnull__));
int mtx_trylock(mtx_t *) __attribute__((__nonnull__));
int mtx_unlock(mtx_t *) __attribute__((__nonnull__));
void mtx_destroy(mtx_t *) __attribute__((__nonnull__));
int cnd_init(cnd_t *) __attribute__((__nonnull__));
int cnd_signal(cnd_t *) __attribute__((__nonnull__));
int cnd_broadcast(cnd_t *) __attribute__((__nonnull__));
void cnd_destroy(cnd_t *) __attribute__((__nonnull__));
int cnd_wait(cnd_t *, mtx_t *) __attribute__((__nonnull__));
int cnd_timedwait(cnd_t *, mtx_t *, const struct timespec *) __attribute__((__nonnull__));

#endif
