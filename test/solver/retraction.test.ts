import { expect, test } from 'vitest';
import { ConstraintSystem, Universe } from '../../solver/src/index.js';
import { randomConstraints, Translator, VARIABLES } from './mixed.js';
import { seeded } from '../support/random.js';

const SEEDS = Number(process.env.SOLVER_SEEDS ?? 60);

/** Pointers, as a C analysis states them. Hooks link shared systems, which have hooks of their own. */
function pointerWorld(random) {
  const u = new Universe();
  const variables = Array.from({ length: 10 + random(120) }, () => u.variable('set'));
  const cells = variables.slice(0, 3 + random((variables.length / 2) | 0)).map((_, at) => u.constant(`c${at}`));
  const content = (cell) => {
    const at = cells.indexOf(cell);
    return at % 7 === 6 ? undefined : at % 7 === 5 ? u.union(variables[at], variables[at - 1]) : variables[at];
  };
  const selectors = [
    u.selector('load', 'covariant', content),
    u.selector('store', 'contravariant', content),
    u.selector('field', 'covariant', (cell) => (cell % 3 === 0 ? cell : cells[cells.indexOf(cell) + 1])),
  ];
  const shared = Array.from({ length: 4 }, () => new ConstraintSystem(u));
  const statement = (depth) => {
    const [x, y] = [0, 1].map(() => variables[random(variables.length)]);
    const [cell, other] = [0, 1].map(() => cells[random(cells.length)]);
    const lower = [x, x, x, x, u.union(cell, x), cell][random(6)];
    const choice = random(depth > 1 ? 7 : 9);
    if (choice < 2) return (system, origin) => system.include(u.union(cell, other), x, origin);
    if (choice < 4) return (system, origin) => system.include(lower, y, origin);
    if (choice < 7) return (system, origin) => system.include(lower, u.select(selectors[choice - 4], y), origin);
    const [inner, callee] = [statement(depth + 1), shared[random(shared.length)]];
    const hookAt = (origin) => (source, into) => {
      if (source % 2 === cell % 2) inner(into, origin);
      if (source % 3 === cell % 3) into.link(callee);
    };
    return (system, origin) => system.onSource(lower, hookAt(origin), origin);
  };
  for (const system of shared) for (let count = 0; count < 3; count++) statement(0)(system, 0);
  return { u, variables, shared, statement: () => statement(0) };
}

test('after any series of replacements the solution is that of a fresh solve', () => {
  let [edits, restarts] = [0, 0];
  for (let seed = 0; seed < 2 * SEEDS; seed++) {
    const random = seeded(seed);
    const { u, variables, shared, statement } = pointerWorld(random);
    const options = { cycleElimination: seed % 7 > 0, projectionMerging: seed % 5 > 0 };
    const root = new ConstraintSystem(u, options);
    let versions = 0;
    const part = (statements, callee) => {
      const [system, origin] = [new ConstraintSystem(u), ++versions];
      for (const add of statements) add(system, origin);
      if (callee) system.link(callee);
      root.link(system);
      return { statements, system, origin };
    };
    const parts = Array.from({ length: 2 + (variables.length >> 2) }, () =>
      part(Array.from({ length: random(9) }, statement)),
    );
    for (let round = 0; round < 15; round++, edits++) {
      for (let count = 1 + random(2); count > 0; count--) {
        const at = random(parts.length);
        root.unlink(parts[at].system);
        if (random(5) === 0) root.solve();
        if (random(8) === 0) root.link(parts[at].system);
        else {
          const kept = parts[at].statements.filter(() => random(4) > 0);
          parts[at] = part([...kept, ...Array.from({ length: random(3) }, statement)], shared[random(20)]);
        }
      }
      const fresh = root.copy();
      const view = (system) => variables.map((variable) => system.lowerBounds(variable).sort().join());
      expect(view(root), `seed ${seed}, round ${round}`).toEqual(view(fresh));
      const live = [0, ...parts.map(({ origin }) => origin)];
      const variable = variables[random(variables.length)];
      for (const source of root.lowerBounds(variable).slice(0, 2)) {
        const origins = root.chain(source, variable).map(({ origin }) => origin);
        expect(origins.length > 0 && origins.every((origin) => live.includes(origin)), `seed ${seed}`).toBe(true);
      }
    }
    restarts += root.statistics().restarts;
  }
  expect(restarts).toBeLessThan(edits / 10);
});

test('the same holds of mixed systems, in both forms', () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed);
    const translator = new Translator();
    const root = translator.system([], { form: seed % 4 === 0 ? 'inductive' : 'forward' });
    const part = () => translator.system(randomConstraints(random, 1 + random(2)));
    const parts = Array.from({ length: 20 }, part);
    parts.forEach((system) => root.link(system));
    for (let round = 0; round < 12; round++) {
      root.solve();
      const at = random(parts.length);
      root.unlink(parts[at]);
      root.link((parts[at] = part()));
      const fresh = root.copy();
      expect(root.inconsistencies().length > 0, `seed ${seed}`).toBe(fresh.inconsistencies().length > 0);
      if (fresh.inconsistencies().length > 0) continue;
      const view = (system) => VARIABLES.slice(0, 14).map((tree) => system.lowerBounds(translator.expr(tree)).sort());
      expect(view(root), `seed ${seed}, round ${round}`).toEqual(view(fresh));
    }
  }
});

test('the work follows what an edit affects, not the size of the system', () => {
  const u = new Universe();
  const [a, b] = [u.constant('a'), u.constant('b')];
  const chain = Array.from({ length: 20_000 }, () => u.variable('set'));
  const leaf = u.variable('set');
  const root = new ConstraintSystem(u);
  chain.slice(1).forEach((variable, at) => root.include(chain[at], variable, 0));
  root.include(a, chain[0], 0);
  const version = (extra) => {
    const system = new ConstraintSystem(u);
    system.onSource(chain[0], (_, into) => into.include(b, chain[1], 1), 1);
    if (extra) system.include(chain[9], leaf, 2);
    root.link(system);
    return system;
  };
  const first = version(true);
  expect(root.lowerBounds(leaf)).toEqual([a, b]);
  const before = root.statistics().work;
  root.unlink(first);
  version(false);
  expect(root.lowerBounds(leaf)).toEqual([]);
  expect(root.lowerBounds(chain.at(-1))).toEqual([a, b]);
  expect(root.statistics().work - before).toBeLessThan(50);
});

test.each([
  ['brought nothing that was not there', (leaf, chain) => [leaf, chain[0]]],
  ['another repeats', (leaf, chain) => [chain[0], chain[1]]],
  ['is a short cut in a cycle', (leaf, chain) => [chain[700], chain[300]]],
])('taking back a constraint that %s solves nothing again', (_, sidesOf) => {
  const u = new Universe();
  const a = u.constant('a');
  const ring = Array.from({ length: 5000 }, () => u.variable('set'));
  const leaf = u.variable('set');
  const [root, extra] = [new ConstraintSystem(u), new ConstraintSystem(u)];
  ring.forEach((variable, at) => root.include(variable, ring[(at + 1) % ring.length], 0));
  for (const variable of [leaf, ring[0]]) root.include(a, variable, 0);
  root.solve();
  extra.include(...sidesOf(leaf, ring), 1);
  root.link(extra);
  root.solve();
  const before = root.statistics().work;
  root.unlink(extra);
  expect(root.lowerBounds(ring.at(-1))).toEqual([a]);
  expect(root.statistics()).toMatchObject({ work: before, restarts: 0 });
});

test('a constraint that was taken back carries nothing later', () => {
  const u = new Universe();
  const [a, b] = [u.constant('a'), u.constant('b')];
  const [x, y] = [u.variable('set'), u.variable('set')];
  const [root, extra] = [new ConstraintSystem(u), new ConstraintSystem(u)];
  for (const variable of [x, y]) root.include(a, variable, 0);
  root.solve();
  extra.include(x, y, 1);
  root.link(extra);
  root.solve();
  root.unlink(extra);
  root.solve();
  root.include(b, x, 2);
  expect([root.lowerBounds(x), root.lowerBounds(y)]).toEqual([[a, b], [a]]);
});

test('a snapshot keeps its sets while the system changes', () => {
  const u = new Universe();
  const [a, b, x] = [u.constant('a'), u.constant('b'), u.variable('set')];
  const [root, part] = [new ConstraintSystem(u), new ConstraintSystem(u)];
  part.include(a, x, 0);
  root.link(part);
  const before = root.snapshot();
  root.unlink(part);
  root.include(b, x, 1);
  expect([root.lowerBounds(x), before(x)]).toEqual([[b], [a]]);
});
