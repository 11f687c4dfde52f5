/** The results that the papers give, through the tutorial's code and the built package. */
import { expect, test } from 'vitest';
import { callStrings, monovariant, perCallSite } from 'whither/solver';
import { valuesOf } from '../../examples/solver/closures.js';
import { labelsOf } from '../../examples/solver/labels.js';
import { app, fn, integer } from '../../examples/solver/lambda.js';
import { typeOf } from '../../examples/solver/types.js';

const TRUE = fn('true', ['x', 'y'], 'x');
const FALSE = fn('false', ['x', 'y'], 'y');

test('Y has type (α→α)→α, and fails the occurs check', () => {
  const half = fn('half', ['x'], app('f', app('x', 'x')));
  const y = fn('y', ['f'], app(half, half));
  expect(typeOf(y)).toMatch(/^fun\(fun\((t\d+),\1\),\1\)$/);
  expect(typeOf(y, true)).toBeUndefined();
  expect(typeOf(app(TRUE, integer, TRUE), true)).toBe('int');
  expect(typeOf(app(integer, integer))).toBeUndefined();
});

test('head (cons true nil) is true', () => {
  const nil = fn('nil', ['x', 'y'], 'x');
  const cons = fn('cons', ['hd', 'tl', 'x', 'y'], app('y', 'hd', 'tl'));
  const head = fn('head', ['l'], app('l', nil, fn('first', ['x', 'y'], 'x')));
  expect(labelsOf(app(head, app(cons, TRUE, nil)), 'term')).toEqual(['true']);
});

test("select' true false (λz.λw.w) has both labels under Term, and only true under FlowTerm", () => {
  const select = fn('select', ['x', 'y', 'f'], app('x', app('f', 'x', 'x'), app('f', 'y', 'x')));
  const program = app(select, TRUE, FALSE, fn('second', ['z', 'w'], 'w'));
  expect(labelsOf(program, 'term')).toEqual(['false', 'true']);
  expect(labelsOf(program, 'flow')).toEqual(['true']);
});

const BOTH = ['int', 'true'];
const identity = fn('identity', ['x'], 'x');
const [first, second] = [app('f', TRUE), app('f', integer)];
const importer = fn('importer', ['f'], app(fn('begin', ['a', 'b'], 'b'), first, second));

test.each([
  ['monovariant', monovariant, [BOTH, BOTH]],
  ['per call site', perCallSite, [['true'], ['int']]],
  ['call strings of length 2', callStrings(2), [['true'], ['int']]],
])('a function that is passed to another module, %s', (_, strategy, expected) => {
  expect(valuesOf(app(importer, identity), [first, second], strategy)).toEqual(expected);
});

test.each([monovariant, perCallSite, callStrings(2)])(
  'a call in a function that is never called adds nothing',
  (strategy) => {
    const x = { kind: 'variable', name: 'x' };
    const program = (body) => app(fn('let', ['f'], body), fn('f', ['x'], x));
    const g = fn('g', ['d'], app('f', integer));
    expect(valuesOf(program(g), [x], strategy)).toEqual([[]]);
    expect(valuesOf(program(app(g, TRUE)), [x], strategy)).toEqual([['int']]);
  },
);

test('a wrapper needs call strings of length 2', () => {
  const program = app(importer, fn('wrapper', ['v'], app(identity, 'v')));
  expect(valuesOf(program, [first, second], perCallSite)).toEqual([BOTH, BOTH]);
  expect(valuesOf(program, [first, second], callStrings(2))).toEqual([['true'], ['int']]);
});

test('self-application ends under call strings', () => {
  const omega = fn('omega', ['x'], app(fn('again', ['y'], app('x', 'y')), 'x'));
  const program = app(omega, omega);
  expect(valuesOf(program, [program], callStrings(3))).toEqual([[]]);
});
