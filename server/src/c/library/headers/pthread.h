#ifndef __WHITHER_PTHREAD_H
#define __WHITHER_PTHREAD_H

#include <sched.h>

#define PTHREAD_MUTEX_INITIALIZER { { 0 } }
#define PTHREAD_COND_INITIALIZER { { 0 } }
#define PTHREAD_RWLOCK_INITIALIZER { { 0 } }
#define PTHREAD_ONCE_INIT 0
#define PTHREAD_CANCELED ((void *)-1)
#define PTHREAD_BARRIER_SERIAL_THREAD (-1)
#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_MUTEX_NORMAL 0
#define PTHREAD_MUTEX_DEFAULT 0
#define PTHREAD_MUTEX_RECURSIVE 1
#define PTHREAD_MUTEX_ERRORCHECK 2
#define PTHREAD_PROCESS_PRIVATE 0
#define PTHREAD_PROCESS_SHARED 1
#define PTHREAD_SCOPE_SYSTEM 0
#define PTHREAD_CANCEL_ENABLE 0
#define PTHREAD_CANCEL_DISABLE 1
#define PTHREAD_CANCEL_DEFERRED 0
#define PTHREAD_CANCEL_ASYNCHRONOUS 1
#define pthread_cleanup_push(routine, argument) \
  do { void (*__routine)(void *) = (routine); void *__argument = (argument); {
#define pthread_cleanup_pop(execute) \
  ; } if ((execute) || __pthread_exiting()) __routine(__argument); } while (0)

typedef union { char __bytes[40]; long __align; } pthread_mutex_t;
typedef union { char __bytes[48]; long __align; } pthread_cond_t;
typedef union { char __bytes[56]; long __align; } pthread_rwlock_t;
typedef union { char __bytes[32]; long __align; } pthread_barrier_t;
typedef struct { int __flags; } pthread_mutexattr_t, pthread_condattr_t, pthread_rwlockattr_t, pthread_barrierattr_t;
typedef int pthread_once_t, pthread_spinlock_t;
typedef unsigned pthread_key_t;

int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) __attribute__((__nonnull__(1, 3)));
void pthread_exit(void *) __attribute__((__noreturn__));
int pthread_join(pthread_t, void **);
int pthread_tryjoin_np(pthread_t, void **);
int pthread_timedjoin_np(pthread_t, void **, const struct timespec *);
int pthread_once(pthread_once_t *, void (*)(void)) __attribute__((__nonnull__));
int pthread_atfork(void (*)(void), void (*)(void), void (*)(void));
int pthread_key_create(pthread_key_t *, void (*)(void *)) __attribute__((__nonnull__(1)));
int pthread_setspecific(pthread_key_t, const void *);
void *pthread_getspecific(pthread_key_t);
int pthread_attr_setstack(pthread_attr_t *, void *, size_t) __attribute__((__nonnull__));
int pthread_attr_getstack(const pthread_attr_t *, void **, size_t *) __attribute__((__nonnull__));

int __pthread_exiting(void);
pthread_t pthread_self(void);
int pthread_equal(pthread_t, pthread_t);
int pthread_detach(pthread_t);
int pthread_cancel(pthread_t);
void pthread_testcancel(void);
int pthread_setcancelstate(int, int *);
int pthread_setcanceltype(int, int *);
int pthread_key_delete(pthread_key_t);
int pthread_setname_np(pthread_t, const char *);
int pthread_getname_np(pthread_t, char *, size_t);
int pthread_getattr_np(pthread_t, pthread_attr_t *);
int pthread_setaffinity_np(pthread_t, size_t, const cpu_set_t *);
int pthread_getaffinity_np(pthread_t, size_t, cpu_set_t *);
int pthread_setschedparam(pthread_t, int, const struct sched_param *);
int pthread_getschedparam(pthread_t, int *, struct sched_param *);
int pthread_attr_init(pthread_attr_t *) __attribute__((__nonnull__));
int pthread_attr_destroy(pthread_attr_t *) __attribute__((__nonnull__));
int pthread_mutexattr_init(pthread_mutexattr_t *) __attribute__((__nonnull__));
int pthread_mutexattr_destroy(pthread_mutexattr_t *) __attribute__((__nonnull__));
int pthread_condattr_init(pthread_condattr_t *) __attribute__((__nonnull__));
int pthread_condattr_destroy(pthread_condattr_t *) __attribute__((__nonnull__));
int pthread_rwlockattr_init(pthread_rwlockattr_t *) __attribute__((__nonnull__));
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *) __attribute__((__nonnull__));
int pthread_mutex_destroy(pthread_mutex_t *) __attribute__((__nonnull__));
int pthread_mutex_lock(pthread_mutex_t *) __attribute__((__nonnull__));
int pthread_mutex_trylock(pthread_mutex_t *) __attribute__((__nonnull__));
int pthread_mutex_unlock(pthread_mutex_t *) __attribute__((__nonnull__));
int pthread_mutex_consistent(pthread_mutex_t *) __attribute__((__nonnull__));
int pthread_cond_destroy(pthread_cond_t *) __attribute__((__nonnull__));
int pthread_cond_signal(pthread_cond_t *) __attribute__((__nonnull__));
int pthread_cond_broadcast(pthread_cond_t *) __attribute__((__nonnull__));
int pthread_rwlock_destroy(pthread_rwlock_t *) __attribute__((__nonnull__));
int pthread_rwlock_rdlock(pthread_rwlock_t *) __attribute__((__nonnull__));
int pthread_rwlock_wrlock(pthread_rwlock_t *) __attribute__((__nonnull__));
int pthread_rwlock_tryrdlock(pthread_rwlock_t *) __attribute__((__nonnull__));
int pthread_rwlock_trywrlock(pthread_rwlock_t *) __attribute__((__nonnull__));
int pthread_rwlock_unlock(pthread_rwlock_t *) __attribute__((__nonnull__));
int pthread_barrier_destroy(pthread_barrier_t *) __attribute__((__nonnull__));
int pthread_barrier_wait(pthread_barrier_t *) __attribute__((__nonnull__));
int pthread_spin_destroy(pthread_spinlock_t *) __attribute__((__nonnull__));
int pthread_spin_lock(pthread_spinlock_t *) __attribute__((__nonnull__));
int pthread_spin_trylock(pthread_spinlock_t *) __attribute__((__nonnull__));
int pthread_spin_unlock(pthread_spinlock_t *) __attribute__((__nonnull__));
int pthread_mutex_init(pthread_mutex_t *, const pthread_mutexattr_t *) __attribute__((__nonnull__(1)));
int pthread_cond_init(pthread_cond_t *, const pthread_condattr_t *) __attribute__((__nonnull__(1)));
int pthread_rwlock_init(pthread_rwlock_t *, const pthread_rwlockattr_t *) __attribute__((__nonnull__(1)));
int pthread_attr_setdetachstate(pthread_attr_t *, int) __attribute__((__nonnull__));
int pthread_attr_getdetachstate(const pthread_attr_t *, int *) __attribute__((__nonnull__));
int pthread_attr_setstacksize(pthread_attr_t *, size_t) __attribute__((__nonnull__));
int pthread_attr_getstacksize(const pthread_attr_t *, size_t *) __attribute__((__nonnull__));
int pthread_attr_setguardsize(pthread_attr_t *, size_t) __attribute__((__nonnull__));
int pthread_attr_getguardsize(const pthread_attr_t *, size_t *) __attribute__((__nonnull__));
int pthread_attr_setscope(pthread_attr_t *, int) __attribute__((__nonnull__));
int pthread_attr_getscope(const pthread_attr_t *, int *) __attribute__((__nonnull__));
int pthread_attr_setschedpolicy(pthread_attr_t *, int) __attribute__((__nonnull__));
int pthread_attr_getschedpolicy(const pthread_attr_t *, int *) __attribute__((__nonnull__));
int pthread_attr_setinheritsched(pthread_attr_t *, int) __attribute__((__nonnull__));
int pthread_attr_getinheritsched(const pthread_attr_t *, int *) __attribute__((__nonnull__));
int pthread_mutexattr_settype(pthread_mutexattr_t *, int) __attribute__((__nonnull__));
int pthread_mutexattr_gettype(const pthread_mutexattr_t *, int *) __attribute__((__nonnull__));
int pthread_mutexattr_setpshared(pthread_mutexattr_t *, int) __attribute__((__nonnull__));
int pthread_mutexattr_getpshared(const pthread_mutexattr_t *, int *) __attribute__((__nonnull__));
int pthread_mutexattr_setrobust(pthread_mutexattr_t *, int) __attribute__((__nonnull__));
int pthread_mutexattr_getrobust(const pthread_mutexattr_t *, int *) __attribute__((__nonnull__));
int pthread_condattr_setclock(pthread_condattr_t *, clockid_t) __attribute__((__nonnull__));
int pthread_condattr_getclock(const pthread_condattr_t *, clockid_t *) __attribute__((__nonnull__));
int pthread_condattr_setpshared(pthread_condattr_t *, int) __attribute__((__nonnull__));
int pthread_condattr_getpshared(const pthread_condattr_t *, int *) __attribute__((__nonnull__));
int pthread_barrier_init(pthread_barrier_t *, const pthread_barrierattr_t *, unsigned) __attribute__((__nonnull__(1)));
int pthread_spin_init(pthread_spinlock_t *, int) __attribute__((__nonnull__));
int pthread_mutex_timedlock(pthread_mutex_t *, const struct timespec *) __attribute__((__nonnull__));
int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *) __attribute__((__nonnull__));
int pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *) __attribute__((__nonnull__));

#endif
