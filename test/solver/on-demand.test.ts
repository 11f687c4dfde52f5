/** On-demand constants, and systems that are simplified, encoded and linked elsewhere. */
import { expect, test } from 'vitest';
import { ConstraintSystem, covariant, contravariant, SortError, Universe } from '../../solver/src/index.js';
import { onDemandBelow } from '../support/on-demand.js';
import { Random } from '../support/random.js';

const [VISIBLE, HIDDEN, CONSTANTS] = [5, 8, 3];

/** A universe with the same parts as any other that this makes. With `onDemand` false, objects are solved for. */
function vocabulary(onDemand = true) {
  const u = new Universe();
  const variables = Array.from({ length: VISIBLE + 2 * HIDDEN }, (_, n) => u.variable('set', `X${n}`));
  const cells = Array.from({ length: CONSTANTS }, (_, n) => u.constant(`c${n}`));
  const objects = Array.from({ length: CONSTANTS }, (_, n) => u.constant(`o${n}`, { onDemand }));
  const cellOf = (source) => variables[cells.indexOf(source)];
  const selectors = [
    u.selector('load', 'covariant', cellOf),
    u.selector('store', 'contravariant', cellOf),
    u.selector(
      'next',
      'covariant',
      (source) => (objects.includes(source) ? source : cells[cells.indexOf(source) + 1]),
      { transparent: true },
    ),
  ];
  return { u, variables, cells, objects, selectors };
}

/** Part 0 and part 1 have hidden variables of their own. A constraint's origin is 100 times its part, and its index. */
function randomPart({ u, variables, cells, objects, selectors }, seed: number, part: number) {
  const random = new Random(2 * seed + part);
  const own = [...variables.slice(0, VISIBLE), ...variables.slice(VISIBLE + part * HIDDEN).slice(0, HIDDEN)];
  const system = new ConstraintSystem(u);
  for (let index = 1; index <= 16; index++) {
    const [from, to, origin] = [random.pick(own), random.pick(own), 100 * part + index];
    if (random.oneIn(4))
      system.include(u.union(random.pick([...cells, ...objects]), random.pick([u.zero, from])), to, origin);
    else system.include(from, random.oneIn(4) ? u.select(random.pick(selectors), to) : to, origin);
  }
  return system;
}

function linked(u: Universe, parts: ConstraintSystem[]) {
  const root = new ConstraintSystem(u);
  for (const part of parts) root.link(part);
  return root;
}

const sourcesOf = (root: ConstraintSystem, variable) => [
  ...root.lowerBounds(variable),
  ...onDemandBelow(root, variable),
];
const solutions = (root: ConstraintSystem, variables) =>
  variables.map((variable) =>
    sourcesOf(root, variable)
      .map((source) => root.universe.show(source))
      .sort(),
  );

test('a search finds what solving would have', () => {
  for (let seed = 0; seed < 300; seed++) {
    const [searched, solved] = [true, false].map((onDemand) => {
      const words = vocabulary(onDemand);
      const root = linked(
        words.u,
        [0, 1].map((part) => randomPart(words, seed, part)),
      );
      if (onDemand)
        for (const variable of words.variables) expect(words.objects).not.toContain(root.lowerBounds(variable)[0]);
      return solutions(root, words.variables);
    });
    expect(searched, `seed ${seed}`).toEqual(solved);
  }
});

test('parts that are simplified and sent to another universe keep their solutions, and every origin of their chains', () => {
  let [before, after, chains] = [0, 0, 0];
  for (let seed = 0; seed < 300; seed++) {
    const [there, here] = [vocabulary(), vocabulary()];
    const visible = here.variables.slice(0, VISIBLE);
    const originals = [0, 1].map((part) => randomPart(here, seed, part));
    const decoded = [0, 1].map((part) => {
      const { code, parts } = randomPart(there, seed, part).simplify(there.variables.slice(0, VISIBLE)).encode();
      const system = new ConstraintSystem(here.u);
      // The two universes were filled in the same order.
      system.decode(
        { code, parts: parts.map((each) => (typeof each === 'number' ? each : here.selectors[each.id])) },
        () => originals[part],
      );
      before += originals[part].size;
      after += system.size;
      return system;
    });
    const [whole, root] = [linked(here.u, originals), linked(here.u, seed % 2 === 0 ? decoded : decoded.toReversed())];
    expect(solutions(root, visible), `seed ${seed}`).toEqual(solutions(whole, visible));

    const given = new Map(whole.constraints().map((constraint) => [constraint.origin, constraint]));
    for (const source of sourcesOf(root, visible[0])) {
      const steps = root.chain(source, visible[0]) ?? [];
      expect(steps.at(-1)?.to, `seed ${seed}`).toBe(visible[0]);
      steps.slice(1).forEach((step, at) => expect(step.from).toBe(steps[at].to));
      for (const { origin, to } of steps) {
        const upper = given.get(origin)?.upper;
        if (here.u.isVariable(upper)) expect(to, `seed ${seed}`).toBe(upper);
      }
      chains++;
    }
  }
  expect(after).toBeLessThan(0.8 * before);
  expect(chains).toBeGreaterThan(300);
});

test('a chain through a simplified system with constructors has every origin', () => {
  const u = new Universe();
  const box = u.declare('box', 'set', [covariant('set')]);
  const [a, [x, y, p, q, r]] = [u.constant('a'), [0, 1, 2, 3, 4].map(() => u.variable('set'))];
  const part = new ConstraintSystem(u);
  part.include(x, p, 2);
  part.include(u.apply(box, p), q, 3);
  part.include(q, u.projection(box, 0, r), 4);
  part.include(r, y, 5);
  const root = linked(u, [part.simplify([x, y])]);
  root.include(a, x, 1);
  expect(root.constraints()).toHaveLength(2);
  expect(root.chain(a, y)?.map(({ origin }) => origin)).toEqual([1, 2, 4, 5]);
});

test('constructors, projections and conditions are encoded too', () => {
  const words = (u: Universe) => ({
    fun: u.declare('fun', 'set', [contravariant('set'), covariant('set')]),
    leaves: [u.constant('a'), u.variable('set', 'X'), u.variable('set', 'Y')],
  });
  const [first, second] = [new Universe(), new Universe()];
  second.variable('set');
  const [there, here] = [words(first), words(second)];
  const [a, x, y] = there.leaves;
  const system = new ConstraintSystem(first);
  system.include(first.union(a, first.apply(there.fun, y, a)), x, 1);
  system.include(x, first.intersection(first.projection(there.fun, 1, y), first.when(a, a, y)), 2);
  const { code, parts } = system.encode();
  const copy = new ConstraintSystem(second);
  copy.decode({
    code,
    parts: parts.map((part) => (part === there.fun ? here.fun : here.leaves[there.leaves.indexOf(part)])),
  });
  const shown = (each: ConstraintSystem) =>
    each
      .constraints()
      .map(({ lower, upper, origin }) => [each.universe.show(lower), each.universe.show(upper), origin]);
  expect(shown(copy)).toEqual(shown(system));
});

test('what cannot be encoded, or be transparent, is refused by name', () => {
  const u = new Universe();
  const system = new ConstraintSystem(u);
  system.onSource(u.variable('set'), () => undefined, 0);
  expect(() => system.encode()).toThrow(/cannot be encoded.*hook/);
  expect(() => u.selector('store', 'contravariant', () => undefined, { transparent: true })).toThrow(SortError);
});

test('a watcher is told of each solution and each inflow that a replaced system changes', () => {
  let quiet = 0;
  for (let seed = 0; seed < 200; seed++) {
    const words = vocabulary();
    const { u, variables } = words;
    const parts = [0, 1].map((part) => randomPart(words, seed, part));
    const root = linked(u, parts);
    const [told, solved] = [new Set(), new Set()];
    let isAll: boolean;
    root.watch({
      solutionChanged: (variable) => solved.add(variable),
      follows: () => true,
      inflowChanged: (variable) => told.add(variable),
      allChanged: () => (isAll = true),
    });
    const stateOf = (system: ConstraintSystem) =>
      variables.map((variable) => {
        const inflows = new Set<number>();
        system.searchBackwards()(variable, undefined, (from) => variables.includes(from) && inflows.add(from));
        return { sources: system.lowerBounds(variable).sort().join(), inflows: [...inflows].sort().join() };
      });
    for (let turn = 1; turn <= 4; turn++) {
      const before = stateOf(root);
      for (const set of [told, solved]) set.clear();
      isAll = false;
      root.unlink(parts[turn % 2]);
      root.link((parts[turn % 2] = randomPart(words, seed + 1000 * turn, turn % 2)));
      const after = stateOf(root);
      expect(solutions(root, variables), `seed ${seed}`).toEqual(solutions(linked(u, parts), variables));
      if (isAll) continue;
      variables.forEach((variable, at) => {
        expect(solved.has(variable)).toBe(before[at].sources !== after[at].sources);
        if (!told.has(variable)) expect(after[at].inflows, `seed ${seed}`).toBe(before[at].inflows);
        quiet += Number(!told.has(variable));
      });
    }
  }
  expect(quiet).toBeGreaterThan(1000);
});
