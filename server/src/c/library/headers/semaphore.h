#ifndef __WHITHER_SEMAPHORE_H
#define __WHITHER_SEMAPHORE_H

#include <time.h>

#define SEM_FAILED ((sem_t *)0)

typedef struct { long __state[4]; } sem_t;

sem_t *sem_open(const char *, int, ...) __attribute__((__nonnull__(1)));
int sem_init(sem_t *, int, unsigned) __attribute__((__nonnull__));
int sem_destroy(sem_t *) __attribute__((__nonnull__));
int sem_close(sem_t *) __attribute__((__nonnull__));
int sem_wait(sem_t *) __attribute__((__nonnull__));
int sem_trywait(sem_t *) __attribute__((__nonnull__));
int sem_post(sem_t *) __attribute__((__nonnull__));
int sem_timedwait(sem_t *, const struct timespec *) __attribute__((__nonnull__));
int sem_getvalue(sem_t *, int *) __attribute__((__nonnull__));
int sem_unlink(const char *) __attribute__((__nonnull__));

#endif
