/*
 * Threads and contexts. A routine counts as called where it is started. All threads share one result, all keys one
 * value.
 */
#include <whither/model.h>

#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdarg.h>
#include <threads.h>
#include <ucontext.h>

static void *thread_result, *thread_stack, *specific;

void makecontext(ucontext_t *, void (*start)(void), int count, ...) {
  va_list list;
  va_start(list, count);
  void *any = va_arg(list, void *);
  start();
  ((void (*)(void *))start)(any);
  ((void (*)(void *, void *))start)(any, any);
  ((void (*)(void *, void *, void *))start)(any, any, any);
  ((void (*)(void *, void *, void *, void *))start)(any, any, any, any);
}

int clone(int (*start)(void *), void *, int, void *argument, ...) {
  start(argument);
  return ANY;
}

int pthread_create(pthread_t *, const pthread_attr_t *, void *(*start)(void *), void *argument) {
  thread_result = start(argument);
  return ANY;
}
void pthread_exit(void *result) {
  thread_result = result;
  for (;;) {}
}
int pthread_join(pthread_t, void **result) {
  if (result) *result = thread_result;
  return ANY;
}
int pthread_tryjoin_np(pthread_t, void **result) {
  if (result) *result = thread_result;
  return ANY;
}
int pthread_timedjoin_np(pthread_t, void **result, const struct timespec *) {
  if (result) *result = thread_result;
  return ANY;
}
int pthread_once(pthread_once_t *, void (*routine)(void)) {
  routine();
  return ANY;
}
int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void)) {
  if (prepare) prepare();
  if (parent) parent();
  if (child) child();
  return ANY;
}
int pthread_key_create(pthread_key_t *, void (*destroy)(void *)) {
  void *value = specific;
  if (destroy && value) destroy(value);
  return ANY;
}
int pthread_setspecific(pthread_key_t, const void *value) {
  specific = (void *)value;
  return ANY;
}
void *pthread_getspecific(pthread_key_t) { return OR_NULL(specific); }
int pthread_attr_setstack(pthread_attr_t *, void *stack, size_t) {
  thread_stack = stack;
  return ANY;
}
int pthread_attr_getstack(const pthread_attr_t *, void **stack, size_t *) {
  *stack = ANY ? thread_stack : __whither_owned();
  return ANY;
}

int thrd_create(thrd_t *, thrd_start_t start, void *argument) {
  start(argument);
  return ANY;
}
void call_once(once_flag *, void (*routine)(void)) { routine(); }
int tss_create(tss_t *, tss_dtor_t destroy) {
  void *value = specific;
  if (destroy && value) destroy(value);
  return ANY;
}
int tss_set(tss_t, void *value) {
  specific = value;
  return ANY;
}
void *tss_get(tss_t) { return OR_NULL(specific); }

sem_t *sem_open(const char *, int, ...) { return OR_NULL(__whither_owned()); }
