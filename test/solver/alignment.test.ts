import { expect, test } from 'vitest';
import { align, Universe, type Constraint, type SetExpr } from '../../solver/src/index.js';

test('a new version differs from the last only where it has changed, and keeps its own variables apart', () => {
  const u = new Universe();
  const [shared, extra] = [u.variable('set'), u.constant('extra')];
  const constants = Array.from({ length: 40 }, (_, at) => u.constant(`c${at}`));
  const version = (inserted: readonly number[]): Constraint[] => {
    let last: SetExpr = shared;
    return constants.flatMap((constant, at) => {
      const next = u.variable('set');
      const added = inserted.includes(at) ? [{ lower: extra, upper: u.variable('set'), origin: 0 }] : [];
      const link = { lower: u.intersection(last, u.except(extra)), upper: next, origin: 0 };
      last = next;
      return [...added, { lower: constant, upper: next, origin: 0 }, link];
    });
  };
  const [earlier, later] = [version([5]), version([12, 30])];
  const { constraints, renaming } = align(u, earlier, later, (variable) => variable !== shared);
  const isIn = (list: Constraint[]) => (one: Constraint) =>
    list.some(({ lower, upper }) => lower === one.lower && upper === one.upper);
  expect(constraints.filter((each) => !isIn(earlier)(each)).map(({ lower }) => lower)).toEqual([extra, extra]);
  expect(earlier.filter((each) => !isIn(constraints)(each)).map(({ lower }) => lower)).toEqual([extra]);
  expect(new Set(renaming.values()).size).toBe(renaming.size);
});
