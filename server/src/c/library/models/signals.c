/* Signals and timers. A handler counts as called where it is installed. */
#include <whither/model.h>

#include <signal.h>
#include <time.h>

static __sighandler_t installed;
static void (*installed_action)(int, siginfo_t *, void *);
static siginfo_t information;
static void *alternate_stack;

int timer_create(clockid_t, struct sigevent *event, timer_t *timer) {
  *timer = __whither_owned();
  if (!event) return ANY;
  information.si_value.sival_ptr = event->sigev_value.sival_ptr;
  if (event->sigev_notify_function) event->sigev_notify_function(event->sigev_value);
  return ANY;
}

__sighandler_t signal(int number, __sighandler_t handler) {
  __sighandler_t old = installed;
  installed = handler;
  if (handler) handler(number);
  return old;
}
int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  if (old) old->sa_handler = installed;
  if (old) old->sa_sigaction = installed_action;
  if (!action) return ANY;
  installed = action->sa_handler;
  installed_action = action->sa_sigaction;
  information.si_addr = __whither_owned();
  if (action->sa_handler) action->sa_handler(number);
  if (action->sa_sigaction) action->sa_sigaction(number, &information, __whither_owned());
  return ANY;
}
int sigaltstack(const stack_t *stack, stack_t *old) {
  if (old) old->ss_sp = alternate_stack;
  if (stack) alternate_stack = stack->ss_sp;
  return ANY;
}
int sigqueue(pid_t, int, union sigval value) {
  information.si_value.sival_ptr = value.sival_ptr;
  return ANY;
}
int sigwaitinfo(const sigset_t *, siginfo_t *result) {
  if (result) *result = information;
  return ANY;
}
int sigtimedwait(const sigset_t *, siginfo_t *result, const struct timespec *) {
  if (result) *result = information;
  return ANY;
}
