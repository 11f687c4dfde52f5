import { expect, test } from 'vitest';
import { ConstraintSystem, Universe } from '../../solver/src/index.js';
import { seeded } from '../support/random.js';

test('loads, stores, fields and hooks agree with iteration to a fixed point', () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const u = new Universe();
    const variables = Array.from({ length: 20 + random(100) }, () => u.variable('set'));
    const cells = variables.slice(0, 5 + random(70)).map((_, at) => u.constant(`c${at}`));
    const content = (cell) => (cells.indexOf(cell) % 7 === 6 ? undefined : variables[cells.indexOf(cell)]);
    const field = (cell) => (cell % 3 === 0 ? cell : cells[cells.indexOf(cell) + 1]);
    const load = u.selector('load', 'covariant', content);
    const store = u.selector('store', 'contravariant', content);
    const offset = u.selector('field', 'covariant', field);
    const system = new ConstraintSystem(u, { cycleElimination: seed % 4 > 0, projectionMerging: seed % 5 > 0 });
    const sets = new Map(variables.map((variable) => [variable, new Set()]));
    const flow = (from, to) => sets.get(from)?.forEach((cell) => sets.get(to)?.add(cell));
    const rules = [];
    for (let count = random(3 * variables.length); count > 0; count--) {
      const [x, y] = [variables[random(variables.length)], variables[random(variables.length)]];
      const cell = cells[random(cells.length)];
      const each = (rule) => () => [...sets.get(x)].forEach(rule);
      const [add, rule] = [
        [() => system.include(cell, x, 0), () => sets.get(x).add(cell)],
        [() => system.include(u.union(cell, y), x, 0), () => (sets.get(x).add(cell), flow(y, x))],
        [() => system.include(x, y, 0), () => flow(x, y)],
        [() => system.include(x, u.select(load, y), 0), each((c) => flow(content(c), y))],
        [() => system.include(x, u.select(store, y), 0), each((c) => flow(y, content(c)))],
        [() => system.include(x, u.select(offset, y), 0), each((c) => field(c) && sets.get(y).add(field(c)))],
        [
          () => system.onSource(x, (c, into) => c === cell && into.include(x, y, 0), 0),
          each((c) => c === cell && flow(x, y)),
        ],
      ][random(7)];
      add();
      rules.push(rule);
      if (random(30) === 0) system.solve();
    }
    const size = () => [...sets.values()].reduce((sum, set) => sum + set.size, 0);
    for (let before = -1; before !== size(); rules.forEach((rule) => rule())) before = size();
    const solved = variables.map((variable) => system.lowerBounds(variable).sort().join());
    expect(solved, `seed ${seed}`).toEqual(variables.map((variable) => [...sets.get(variable)].sort().join()));
  }
});
