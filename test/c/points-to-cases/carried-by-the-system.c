#include <signal.h>
#include <string.h>
#include <unistd.h>

struct job { int id; void (*run)(void); };
struct note { long id; void (*run)(void); };
struct message { int tag; char payload[16]; };

static void piped(void) {}
static void boxed(void) {}
static void on_fault(int number, siginfo_t *information, void *context) {}
static void on_break(void) {}

static void through_a_pipe(void) {
  static struct job job = { 0, piped };
  struct job *sent = &job, *received;
  int ends[2];
  pipe(ends);
  write(ends[1], &sent, sizeof sent);
  read(ends[0], &received, sizeof received);
  received->run(); //= callees piped
}

static void in_an_array_of_bytes(void) {
  struct note before = { 0, boxed }, after;
  struct message message, copy;
  memcpy(message.payload, &before, sizeof before);
  copy = message;
  memcpy(&after, copy.payload, sizeof after);
  after.run(); //= callees boxed
}

static void as_an_earlier_handler(void) {
  struct sigaction detailed = { .sa_sigaction = on_fault }, plain = { .sa_handler = (void (*)(int))on_break }, old;
  sigaction(SIGSEGV, &detailed, 0);
  sigaction(SIGINT, &plain, &old);
  old.sa_sigaction(SIGSEGV, 0, 0); //= callees on_fault
  old.sa_handler(SIGINT); //= callees on_break
}

int main(void) {
  through_a_pipe();
  in_an_array_of_bytes();
  as_an_earlier_handler();
  return 0;
}
