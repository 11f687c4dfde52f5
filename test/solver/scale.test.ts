import { expect, test } from 'vitest';
import { ConstraintSystem, covariant, Universe } from '../../solver/src/index.js';
import { SHAPES } from './shapes.js';

const DEEP = 50_000;

function solved(shape, size, options = {}) {
  const system = new ConstraintSystem(new Universe(), options);
  const last = SHAPES[shape](system, size);
  expect(system.describe(last)).toEqual(['seed']);
  return { system, last };
}

test.each(Object.keys(SHAPES))('a %s of a million variables takes work in proportion', (shape) => {
  const [small, large] = [100_000, 1_000_000].map((size) => solved(shape, size).system.statistics().work);
  expect(large / small).toBeLessThan(11);
});

test.each(Object.keys(SHAPES))('a long %s solves in inductive form', (shape) => {
  expect(solved(shape, DEEP, { form: 'inductive' }).system.statistics().work).toBeLessThan(50 * DEEP);
});

test('a long chain can be traced and simplified', () => {
  const { system, last } = solved('chain', DEEP);
  expect(system.chain(system.lowerBounds(last)[0], last)).toHaveLength(DEEP);
  expect(system.simplify([last]).constraints()).toHaveLength(1);
});

test.each(['set', 'term', 'flow'])('deeply nested expressions of sort %s do not overflow the stack', (sort) => {
  const u = new Universe();
  const box = u.declare('box', sort, [covariant(sort)]);
  const tag = u.declare('tag', sort, [covariant('set')]);
  const nested = (inner) => Array.from({ length: DEEP }).reduce((expr) => u.apply(box, expr), u.apply(tag, inner));
  const system = new ConstraintSystem(u, { occursCheck: true });
  const [result, middle] = [u.variable('set'), u.variable(sort)];
  const mark = system.mark();
  const labels = u.variable('set');
  system.include(u.constant('a'), labels, 0);
  system.include(system.instantiate(system.quantify(mark, nested(labels))), middle, 1);
  system.include(middle, nested(result), 2);
  expect(system.describe(result)).toEqual(['a']);
  expect(system.describe(middle)[0]).toMatch(/^(box\()+…$/);
});

test('sets that are no longer used are collected', () => {
  const u = new Universe();
  const system = new ConstraintSystem(u);
  const [all, copy, idle] = [u.variable('set'), u.variable('set'), u.variable('set')];
  const even = u.selector('even', 'covariant', (source) => (source % 2 === 0 ? source : undefined));
  system.include(all, u.select(even, copy), 0);
  const constants = Array.from({ length: 64_000 }, () => u.constant('c'));
  for (const constant of constants) system.include(constant, idle, 0);
  system.solve();
  const chosen = constants.filter((_, index) => index % 32 < 2);
  for (const constant of chosen) {
    system.include(constant, all, 0);
    system.solve();
  }
  expect(system.lowerBounds(copy)).toEqual(chosen.filter((constant) => constant % 2 === 0));
  expect(system.statistics().bytes).toBeLessThan(45e6);
});
