import { expect, test } from 'vitest';
import { cLanguage } from '../../server/src/c/language.js';
import { link, warningsOf } from './null-support.js';

const START = `
  int x, enabled = 1, *slot = &x;
  static int *find(int key) { return key > 1 ? 0 : &x; }
  static int read(int key) { return *find(key); }
  static int twice(int n) { return n + n; }
  static void touch(void) { x = 1; }
  static int cleared(void) { slot = 0; touch(); return enabled ? *slot : 0; }
  int main(int argc, char **argv) { return argc > 5 ? cleared() : read(argc) + twice(argc); }`;

/** How many functions are checked again after an edit. The warnings must be those of a fresh start. */
function checkedAfter(from: string, to: string) {
  const linker = cLanguage.createLinker();
  link(START, {}, linker).warnings?.();
  const edited = START.replace(from, to);
  expect(edited).not.toBe(START);
  const answers = link(edited, {}, linker);
  expect(answers.warnings?.()).toEqual(warningsOf(edited));
  return [answers.statistics()['functions checked'], answers.warnings?.().length];
}

test('moving text checks nothing again, and moves the warnings', () => {
  expect(checkedAfter('int x,', '/* a comment */\nint x,')).toEqual([0, 2]);
});

test('an edit that leaves a summary alone stops at its function', () => {
  expect(checkedAfter('return n + n;', 'int sum = n + n; if (n) {} return sum;')).toEqual([1, 2]);
});

test('a changed summary reaches the callers', () => {
  expect(checkedAfter('key > 1 ? 0 : &x', '&x')).toEqual([3, 1]);
});

test('a new side effect reaches the functions that relied on its absence', () => {
  expect(checkedAfter('x = 1;', 'x = 1; slot = &x;')).toEqual([3, 1]);
});

test('a changed initialiser reaches the functions that took it for a constant', () => {
  expect(checkedAfter('enabled = 1', 'enabled = 0')).toEqual([2, 1]);
});

test('the check pauses inside a long function', () => {
  const pausesIn = (statements: number) => {
    let pauses = 0;
    link(`int n; void work(void) { ${'n += n; '.repeat(statements)} }`).warnings?.(() => pauses++);
    return pauses;
  };
  expect(pausesIn(2000)).toBeGreaterThan(pausesIn(1) + 50);
});
