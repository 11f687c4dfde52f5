import { expect, test } from 'vitest';
import { check, link, warningsOf } from './null-support.js';

const PRELUDE = `
  #include <setjmp.h>
  #include <stdlib.h>
  static jmp_buf on_error;
  static void fail(void) { longjmp(on_error, 1); }`;

test('a handler ends when its function returns', () => {
  const source = `${PRELUDE}
    static int arm(void) { return setjmp(on_error); }
    int main(void) {
      if (arm()) return 1;
      fail(); //= warn escaping-longjmp
    }`;
  check(source);
  expect(warningsOf(source)[0].trace?.map(({ message }) => message)).toEqual([
    'this `setjmp` sets the buffer, but only until `arm` returns',
    '`main` calls `fail`',
    '`longjmp` jumps to `on_error`, for which no `setjmp` is live',
  ]);
});

test('a handler must be set on every way to the call', () => {
  check(`${PRELUDE}
    static void work(int n) { if (n > 2) fail(); }
    int main(int argc, char **argv) {
      work(rand()); //= warn escaping-longjmp
      if (argc > 4) { if (setjmp(on_error)) return 1; }
      work(argc); //= warn escaping-longjmp
      if (setjmp(on_error)) return 1;
      work(argc);
    }`);
});

test('the same flag may decide both the handler and the jump', () => {
  check(`${PRELUDE}
    static void work(int careful) { if (careful) fail(); }
    int main(int argc, char **argv) {
      int careful = argc > 1;
      if (careful && setjmp(on_error)) return 1;
      if (careful) fail();
      work(careful);
    }`);
});

test('constant arguments can rule a jump out', () => {
  check(`${PRELUDE}
    static void safe(void) {}
    static void run(void (*step)(void)) { step(); }
    static void parse(int broken) { if (broken) fail(); }
    static void protect(void) { if (!setjmp(on_error)) run(fail); }
    int main(void) {
      protect();
      parse(0);
      run(safe);
      parse(1); //= warn escaping-longjmp
    }`);
});

test('buffers are told apart through parameters, the heap and indirect calls', () => {
  check(`
    #include <setjmp.h>
    #include <stdlib.h>
    struct context { int depth; sigjmp_buf exit; void (*stop)(struct context *); };
    static void stop(struct context *c) { siglongjmp(c->exit, 1); }
    static void work(struct context *c) { c->stop(c); }
    int main(int argc, char **argv) {
      struct context *set = malloc(sizeof *set), unset;
      if (!set) return 1;
      set->stop = unset.stop = stop;
      if (sigsetjmp(set->exit, 1)) return 1;
      if (argc == 2) work(set);
      if (argc == 3) work(&unset); //= warn escaping-longjmp
    }`);
});

test('a jump that first asks for a handler is quiet, unless the answer goes stale', () => {
  const program = (reset: string, marker: string) => `
    #include <setjmp.h>
    #include <stdlib.h>
    static jmp_buf *current;
    static void fail(void) { if (!current) exit(1); longjmp(*current, 1); }
    static void protect(void (*step)(void)) {
      jmp_buf here, *outer = current;
      current = &here;
      if (!setjmp(here)) step();
      ${reset}
    }
    int main(void) {
      protect(fail);
      fail(); ${marker}
    }`;
  check(program('current = outer;', ''));
  check(program('', '//= warn escaping-longjmp'));
});

test('a handler ends when it is taken off the chain', () => {
  check(`
    #include <setjmp.h>
    struct handler { struct handler *outer; jmp_buf target; };
    static struct handler *top;
    static void raise_error(void) { longjmp(top->target, 1); }
    int main(int argc, char **argv) {
      struct handler outer = { top }, inner;
      top = &outer;
      if (!setjmp(outer.target)) {
        inner.outer = top;
        top = &inner;
        if (!setjmp(inner.target)) raise_error();
        top = inner.outer;
        raise_error();
      }
      top = outer.outer;
      if (argc > 1) raise_error(); //= warn escaping-longjmp
    }`);
});

test('callbacks count where they run', () => {
  check(`${PRELUDE}
    #include <pthread.h>
    #include <signal.h>
    static int compare(const void *a, const void *b) { fail(); return 0; }
    static void on_alarm(int number) { fail(); }
    static void *worker(void *data) {
      if (data) fail(); //= warn escaping-longjmp
      return 0;
    }
    int main(int argc, char **argv) {
      pthread_t thread;
      signal(SIGALRM, on_alarm);
      qsort(argv, argc, sizeof *argv, compare); //= warn escaping-longjmp
      if (setjmp(on_error)) return 1;
      qsort(argv, argc, sizeof *argv, compare);
      pthread_create(&thread, 0, worker, argv);
    }`);
});

test("a library is blamed for its own buffers, and not for its caller's", () => {
  check(`${PRELUDE}
    void leave(jmp_buf to) { longjmp(to, 1); }
    int guarded(int n) { if (setjmp(on_error)) return 1; if (n) fail(); return 0; }
    void bare(int n) {
      if (n) fail(); //= warn escaping-longjmp
    }`);
});

test('a hover says where a function may jump to', () => {
  const source = `${PRELUDE}
    static void work(void) { fail(); }
    static int protect(void) { if (setjmp(on_error)) return 1; work(); return 0; }
    int main(void) { return protect(); }`;
  const noteAt = (text: string) => link(source).noteAt?.('/project/main.c', source.indexOf(text));
  const note = { title: 'work may jump out', lines: ['by the longjmp in fail, to the setjmp in protect'] };
  expect(noteAt('work(void)')).toMatchObject(note);
  expect(noteAt('work();')).toMatchObject(note);
  expect(noteAt('protect();')).toBeUndefined();
});
