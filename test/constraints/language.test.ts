import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SolvedFile } from '../../server/src/constraints/solved-file.js';

const CASES = 'test/constraints/cases';
const lineOf = (text, offset) => text.slice(0, offset).split('\n').length;

describe.each(['', 'option form = inductive', 'option hashConsing = off'])('marked files %s', (option) => {
  test.each(readdirSync(CASES))('%s', (name) => {
    const text = `${readFileSync(`${CASES}/${name}`, 'utf8')}\n${option}`;
    const solved = new SolvedFile(name, text);
    const marks = [...text.matchAll(/#= (\S+)(.*)/g)];
    const clashes = marks.filter(([, word]) => word === 'inconsistent');
    expect(solved.findings.map(({ code, span }) => `${code} ${lineOf(text, span.start)}`)).toEqual(
      clashes.map(({ index }) => `inconsistent ${lineOf(text, index)}`),
    );
    const solutions = solved.solutions();
    for (const [, word, rest] of marks.filter((mark) => !clashes.includes(mark))) {
      expect(solutions.get(word.slice(0, -1)).join(' '), word).toBe(rest.trim());
    }
  });
});

const DISJOINT = 'no two members, unless both are patterns, can hold values of one constructor';
const PRELUDE =
  'constructor a, b, ref(+set, -set) : set\nconstructor int, tag(+set) : term\nvar X, Y : set\nvar T : term\n';

test.each([
  ['a <= ', 5, 'expected an expression, but the line ends'],
  ['a >= X', 3, 'expected `<=`, `=` or `?=`, but found `>`'],
  ['a <= X <= Y', 8, 'expected the end of the line, but found `<=`'],
  ['constructor f(set) : set', 15, 'expected a variance: `+`, `-` or `=`, but found `set`'],
  ['var Z : sets', 9, 'expected a sort: `set`, `term`, `flow` or `row`, but found `sets`'],
  ['if a <= X b <= Y', 11, 'expected `then`, but found `b`'],
  ['var X : set', 5, 'expected a new name, but `X` is already declared'],
  ['a <= Z', 6, 'expected a variable or a constructor or a schema, but `Z` is not declared'],
  ['a <= T', 6, 'expected sort set, as on the left, but found term'],
  ['ref(a, T) <= X', 8, 'expected sort set for argument 2 of ref, but found term'],
  ['ref(a) <= X', 1, 'ref takes 2 arguments, but was given 1'],
  ['X <= proj(ref, 3, Y)', 16, 'expected the number of an argument of ref, from 1 to 2'],
  ['X <= pat(Y, X)', 6, 'the second argument of pat must be made of constructors and negations alone, but is X'],
  ['a <= X | Y', 1, `a union is an upper bound only if ${DISJOINT}`],
  ['X <= ref(X, Y) | ref(Y, X)', 1, `a union is an upper bound only if ${DISJOINT}`],
  ['X <= ref(X, Y) | ~{a}', 1, `a union is an upper bound only if ${DISJOINT}`],
  [
    'X & ref(Y, 0) <= Y',
    1,
    'an intersection is a lower bound only if all its members but one are made of constructors and negations alone',
  ],
  ['constructor f(+term) : term strict', 1, 'f can be strict only as a set'],
  ['X <= callEach(Y)', 6, 'the argument of callEach must be an application, but is Y'],
  ['T = tag(X | Y)', 1, `a union in an argument of tag is an upper bound only if ${DISJOINT}`],
  ['X & ~{int} <= Y', 7, 'expected a set constructor, but `int` has sort term'],
  ['X ?= Y', 1, 'expected a term on each side of `?=`, but found sort set'],
  ['[x: a, x: b] <= [; 1]', 1, 'a row has the label x twice'],
  ['option form = fast', 15, 'expected `forward` or `inductive`'],
  ['end', 1, 'expected a `system` or `schema` before this `end`'],
  ['system S where', 1, 'expected an `end` for this system'],
  [`${'('.repeat(9999)}a`, 202, 'expected at most 200 levels of nesting, but found `(`'],
])('fault %#, at its column', (line, column, message) => {
  const { findings } = new SolvedFile('f', PRELUDE + line);
  expect(findings.map((finding) => [finding.span.start - PRELUDE.length + 1, finding.message])).toEqual([
    [column, message],
  ]);
});

test('the lines around a fault are still solved', () => {
  expect(new SolvedFile('f', `${PRELUDE}a <= X\nb <=\nX <= Y`).solutions().get('Y')).toEqual(['a']);
});

test.each([
  [
    ['ref(a, 1) <= X', 'b <= Y', 'X <= Y', 'Y & ~{b} <= ref(b, 0)'],
    ['ref(a, 1) <= X', 'X <= Y', 'Y & ~{b} <= ref(b, 0)'],
  ],
  [
    ['var U, V : term', 'U = int', 'V = tag(X)', 'T = V', 'U = T'],
    ['U = int', 'U = T', 'T = V', 'V = tag(X)'],
  ],
  [
    ['var R, S : row', '[x: a] <= R', 'R <= S', 'S <= []'],
    ['[x: a] <= R', 'R <= S', 'S <= []'],
  ],
])('an inconsistency has its chain %#', (lines, chain) => {
  const { findings } = new SolvedFile('f', PRELUDE + lines.join('\n'));
  expect(findings.map(({ trace }) => trace.map(({ message }) => message))).toEqual([chain]);
});

test('a name has a note, a definition and a reason', () => {
  const text = `${PRELUDE}a | b <= X\nX <= Y`;
  const solved = new SolvedFile('f', text);
  expect(solved.noteAt(text.length - 1)).toMatchObject({ title: 'Y : set', lines: ['a', 'b'] });
  expect(solved.noteAt(text.indexOf('ref')).title).toBe('constructor ref(+set, -set) : set');
  expect(solved.definitionAt(text.length - 1).start).toBe(text.indexOf('Y'));
  expect(solved.why(text.length - 1, 'b').map(({ message }) => message)).toEqual(['a | b <= X', 'X <= Y']);
});

test('the grammar gives the scopes that are marked', () => {
  const tool = 'node_modules/vscode-tmgrammar-test/dist/unit.js';
  const args = [tool, '--grammar', 'syntaxes/constraints.tmLanguage.json', 'test/constraints/highlighting.txt'];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status, stdout).toBe(0);
});
