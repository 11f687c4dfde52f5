import { expect, test } from 'vitest';
import {
  ConstraintSystem,
  contravariant,
  covariant,
  perCallSite,
  SortError,
  Universe,
} from '../../solver/src/index.js';
import { SHAPES } from './shapes.js';

function setUp(options = {}) {
  const u = new Universe();
  const [a, b] = ['a', 'b'].map((name) => u.constant(name));
  const [x, y, z, w] = ['X', 'Y', 'Z', 'W'].map((name) => u.variable('set', name));
  const shown = (constraints) => constraints.map(({ lower, upper }) => `${u.show(lower)} <= ${u.show(upper)}`).sort();
  return { u, a, b, x, y, z, w, shown, system: new ConstraintSystem(u, options) };
}

test('a sort error is thrown at once, and names the constructor', () => {
  const { u, a, x, y, system } = setUp();
  const list = u.declare('list', 'term', [covariant('term')]);
  expect(() => u.apply(list, a)).toThrow(new SortError('argument 1 of list must have sort term, but has sort set'));
  expect(() => u.projection(list, 0, x)).toThrow('list has sort term');
  expect(() => system.include(x, u.apply(list, u.variable('term', 'T')), 0)).toThrow('list(T) has sort term');
  expect(() => system.include(u.intersection(x, y), x, 0)).toThrow('an intersection is a lower bound only if');
  expect(() => new Universe().apply(list, a)).toThrow('list was declared in another universe');
});

test('a misspelt word is refused at once, with the words that there are', () => {
  const { u, x } = setUp();
  const sorts = "must be 'set', 'term', 'flow' or 'row', but is 'Set'";
  expect(() => u.variable('Set')).toThrow(new SortError(`the sort of a variable ${sorts}`));
  expect(() => u.declare('c', 'Set', [])).toThrow(`the sort of c ${sorts}`);
  expect(() => u.declare('c', 'set', [covariant('Set')])).toThrow(`the sort of argument 1 of c ${sorts}`);
  expect(() => u.declare('c', 'set', [{ sort: 'set', variance: '+' }])).toThrow('the variance of argument 1 of c');
  expect(() => u.declare('c', 'set', ['set'])).toThrow('argument 1 of c needs a variance and a sort');
  expect(() => u.declare('c', 'set')).toThrow('c needs a list of parameters');
  expect(() => u.selector('s', 'invariant', () => x)).toThrow("must be 'covariant' or 'contravariant'");
  expect(() => u.row([], 'open')).toThrow("the tail of a row must be 'closed', 'minimal' or 'maximal'");
  expect(() => new ConstraintSystem(u, { form: 'standard' })).toThrow("must be 'forward' or 'inductive'");
  expect(() => new ConstraintSystem(u, { strategy: 'perCallSite' })).toThrow('strategy must be a function');
});

test('a link follows the other system; a copy and a merge do not', () => {
  const { u, a, b, x, system } = setUp();
  system.include(a, x, 0);
  const [copy, merged, linked] = [system.copy(), new ConstraintSystem(u), new ConstraintSystem(u)];
  merged.merge(system);
  linked.link(system);
  linked.solve();
  system.include(b, x, 0);
  expect([copy, merged, linked].map((one) => one.describe(x))).toEqual([['a'], ['a'], ['a', 'b']]);
});

test('a chain is a shortest one, and goes through selectors and hooks', () => {
  const { u, a, b, x, y, z, w, system } = setUp();
  const [pointer, cell, field] = [u.variable('set'), u.variable('set'), u.constant('a.f')];
  const content = (source) => (source === b ? cell : undefined);
  system.include(a, x, 1);
  system.include(x, w, 2);
  system.include(w, y, 3);
  system.include(x, y, 4);
  system.include(b, pointer, 5);
  system.include(pointer, u.select(u.selector('store', 'contravariant', content), y), 6);
  system.include(pointer, u.select(u.selector('load', 'covariant', content), z), 7);
  const [address, result] = [u.variable('set'), u.variable('set')];
  system.include(
    z,
    u.select(
      u.selector('f', 'covariant', () => field),
      address,
    ),
    8,
  );
  system.onSource(pointer, (_, into) => into.include(address, result, 9), 10);
  const steps = system.chain(field, result);
  expect(steps.map(({ origin }) => origin)).toEqual([1, 4, 6, 7, 8, 9]);
  expect(steps[2]).toEqual({ origin: 6, from: y, to: cell, source: a, because: { source: b, variable: pointer } });
  expect(system.chain(b, result)).toBeUndefined();
});

test('a solution is a regular tree grammar', () => {
  const { u, a, b, x, y, system } = setUp();
  const cons = u.declare('cons', 'set', [covariant('set'), covariant('set')]);
  system.include(u.union(u.constant('nil'), u.apply(cons, y, x)), x, 0);
  system.include(u.union(a, b), y, 0);
  const rules = [...system.grammar(x)].map(
    ([name, forms]) => `${u.show(name)} = ${forms.map((form) => u.show(form)).sort()}`,
  );
  expect(rules).toEqual(['X = cons(Y,X),nil', 'Y = a,b']);
});

test('simplification drops cycles, intermediate variables and what cannot be reached', () => {
  const { u, a, b, x, y, z, w, shown, system } = setUp();
  const [dead, filtered] = [u.variable('set'), u.variable('set')];
  for (const [lower, upper] of [
    [x, z],
    [z, w],
    [w, z],
    [a, w],
    [b, dead],
    [z, dead],
    [filtered, y],
  ])
    system.include(lower, upper, 0);
  system.include(u.intersection(w, u.except(b)), filtered, 0);
  expect(shown(system.simplify([x, y]).constraints())).toEqual(['X <= pat(Y,~{b})', 'a <= Y']);
});

test('quantification minimises and maximises variables', () => {
  const { u, a, system } = setUp();
  const fun = u.declare('fun', 'set', [contravariant('set'), contravariant('set'), covariant('set'), covariant('set')]);
  const mark = system.mark();
  const [used, unused, result, effect] = ['A', 'B', 'R', 'E'].map((name) => u.variable('set', name));
  system.include(used, result, 0);
  system.include(a, effect, 0);
  const { body, constraints } = system.quantify(mark, u.apply(fun, used, unused, result, effect));
  expect(u.show(body)).toMatch(/^fun\((\w),1,\1,a\)$/);
  expect(constraints).toEqual([]);
});

test('quantification merges the variables of an intersection, and those of a union', () => {
  const { u, x, y, z, w, system } = setUp();
  const fun = u.declare('fun', 'set', [contravariant('set'), contravariant('set'), covariant('set'), covariant('set')]);
  const bodyOf = (...args) => u.show(system.quantify([x, y, z, w], u.apply(fun, ...args)).body);
  expect(bodyOf(u.intersection(x, y), u.one, x, y)).toBe('fun(X,1,X,X)');
  expect(bodyOf(x, y, u.union(x, y), u.zero)).toBe('fun(X,X,X,0)');
  // One that is also used by itself stays.
  expect(bodyOf(u.intersection(x, y), y, x, y)).toBe('fun(X&Y,Y,X,Y)');
  expect(bodyOf(x, y, u.union(x, y), y)).toBe('fun(X,Y,X|Y,Y)');
  for (const lower of [x, y]) system.include(lower, u.intersection(z, w), 0);
  expect(bodyOf(x, y, z, w)).toMatch(/^fun\((\w),\1,(\w),\2\)$/);
});

test('a scheme that is not simplified keeps every origin of a chain, and an instance can be named', () => {
  const { u, a, x, y, z, w, system } = setUp();
  const fun = u.declare('fun', 'set', [contravariant('set'), covariant('set')]);
  const [body, middle] = [new ConstraintSystem(u), u.variable('set')];
  body.include(x, y, 1);
  body.include(y, z, 2);
  const scheme = body.quantify([x, y, z], u.apply(fun, x, z), { simplify: false });
  const naming = { fresh: (bound) => (bound === y ? middle : undefined), origin: (origin) => 10 + origin };
  system.include(system.instantiate(scheme, undefined, naming), u.apply(fun, a, w), 3);
  expect(system.chain(a, w).map(({ origin }) => origin)).toEqual([3, 11, 12, 3]);
  expect([system.describe(middle), system.describe(y)]).toEqual([['a'], []]);
});

test('a scheme refuses a hook that does not say what it uses, and a constant that is not generative', () => {
  const { a, x, system } = setUp();
  expect(() => system.quantify([a], x)).toThrow('only a variable or a generative constant can be bound');
  system.onSource(x, () => {}, 0);
  expect(() => system.quantify([x], x)).toThrow('a scheme cannot hold a hook unless');
});

test('a first pass spares the copies of a schema that always gets the same source', () => {
  const { u, a, b, x, system } = setUp();
  const fun = u.declare('fun', 'set', [contravariant('set'), covariant('set')]);
  const results = [
    [a, a, a],
    [a, b],
  ].flatMap((given, first) => {
    const identity = u.schema('identity', new ConstraintSystem(u).quantify([x], u.apply(fun, x, x)));
    return given.map((argument, site) => {
      const result = u.variable('set');
      system.include(identity, u.call(10 * first + site, u.apply(fun, argument, result)), 0);
      return result;
    });
  });
  const [full, guided] = [perCallSite, system.guide(perCallSite)].map((strategy) => system.copy({ strategy }));
  for (const one of [full, guided]) expect(results.map((result) => one.describe(result).join())).toEqual([...'aaaab']);
  expect([full, guided].map((one) => one.statistics().instances)).toEqual([5, 3]);
});

test.each([
  ['work', { maxWork: 1000 }],
  ['memory', { maxBytes: 10_000 }],
])('a limit on %s stops the solver, which says so', (exceeded, options) => {
  const { system } = setUp(options);
  SHAPES.chain(system, 5000);
  expect(system.solve()).toEqual({ complete: false, exceeded });
});

test('strict constructors and the extreme terms survive simplification and encoding', () => {
  const { u, a, x, y, system } = setUp();
  const box = u.declare('box', 'set', [covariant('set')], { strict: true });
  const [int, t] = [u.apply(u.declare('int', 'term', [])), u.variable('term')];
  system.include(u.apply(box, x), y, 0);
  system.include(t, u.zeroTerm, 0);
  const copy = new ConstraintSystem(u);
  copy.decode(system.simplify([x, y, t]).encode());
  expect([copy.describe(y), copy.inconsistencies()]).toEqual([[], []]);
  copy.include(a, x, 0);
  copy.include(int, t, 0);
  expect(copy.describe(y)).toEqual(['box(X)']);
  expect(copy.inconsistencies()).toMatchObject([{ lower: int, upper: u.zeroTerm }]);
});

test('names stay text in a graph', () => {
  const { u, x, system } = setUp();
  system.include(u.constant('say "\\N"\n'), x, 0);
  expect(system.toDot()).toContain('[label="say \\"\\\\N\\" ", shape=box]');
});

test('variables with equal solutions share one array, which does not change', () => {
  const { a, b, x, y, system } = setUp();
  system.include(a, x, 0);
  system.include(x, y, 0);
  const shared = system.sharedLowerBounds(x);
  expect(system.sharedLowerBounds(y)).toBe(shared);
  system.include(b, y, 0);
  expect([shared, system.sharedLowerBounds(y)]).toEqual([[a], [a, b]]);
});
