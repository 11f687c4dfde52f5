import { expect, test } from 'vitest';
import { randomConstraints, Translator, VARIABLES } from './mixed.js';
import { solveNaively } from './naive.js';
import { seeded } from '../support/random.js';

const SEEDS = Number(process.env.SOLVER_SEEDS ?? 60);

const SWITCHES = Array.from({ length: 16 }, (_, bits) => ({
  form: bits & 1 ? 'inductive' : 'forward',
  cycleElimination: (bits & 2) === 0,
  projectionMerging: (bits & 4) === 0,
  hashConsing: (bits & 8) === 0,
}));

const distinct = (items) => [...new Set(items)].sort();
const ofSort = (sort, variables = VARIABLES) => variables.filter((variable) => variable[1] === sort);

function shuffled(items, random) {
  return items
    .map((item) => [random(1000), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** After a clash of terms or rows, what is unified depends on the order of the constraints. */
function hasOrderedClash(system) {
  return system.inconsistencies().some(({ lower }) => system.universe.sortOf(lower) !== 'set');
}

test('the solver agrees with the naive one, under all switches and in any order', () => {
  let compared = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed);
    const constraints = randomConstraints(random, 10 + random(45));
    const naive = solveNaively(constraints);
    for (const options of SWITCHES) {
      const context = `seed ${seed}, ${JSON.stringify(options)}`;
      const translator = new Translator(options);
      const { universe } = translator;
      const system = translator.system([], options);
      for (const constraint of shuffled(constraints, random)) {
        translator.system([constraint], options, system);
        if (random(8) === 0) system.solve();
      }
      expect(system.inconsistencies().length > 0, context).toBe(naive.clashes.size > 0);
      if ([...naive.clashes].some((sort) => sort !== 'set')) continue;
      compared++;
      const rejected = system.inconsistencies().map(({ lower }) => universe.inspect(lower).name);
      expect(distinct(rejected), context).toEqual(distinct(naive.rejected));
      const text = (sources) => distinct(sources.map((source) => [...universe.show(source)].sort().join('')));
      const sets = ofSort('set');
      expect(
        sets.map((variable) => text(system.lowerBounds(translator.expr(variable)))),
        context,
      ).toEqual(sets.map((variable) => text(naive.lowerBounds(variable).map((tree) => translator.expr(tree)))));
      const terms = [...ofSort('term'), ...ofSort('flow')];
      expect(
        terms.map((variable) => universe.inspect(system.solutionOf(translator.expr(variable)))?.name),
        context,
      ).toEqual(terms.map((variable) => naive.lowerBounds(variable)[0]?.[0]));
    }
  }
  expect(compared).toBeGreaterThan((SEEDS * SWITCHES.length) / 2);
});

/** All that can be seen of `expr` down to `depth`, by reading it through fresh variables. */
function observe(system, expr, depth) {
  const u = system.universe;
  const sort = u.sortOf(expr);
  const variable = u.variable(sort);
  system.include(expr, variable, -1);
  if (sort === 'row') {
    return [...u.fieldsOf(system.solutionOf(expr))]
      .map(([label, field]) => label + observe(system, field, depth))
      .join();
  }
  const values = sort === 'set' ? system.lowerBounds(variable) : [system.solutionOf(variable)];
  const heads = values.map((value) => u.inspect(value)).filter((parts) => parts !== undefined);
  return distinct(heads.map(({ name }) => name))
    .map((name) => {
      const { constructor, args } = heads.find((parts) => parts.name === name);
      const inner = constructor.parameters.map(({ sort: innerSort, variance }, at) => {
        if (depth === 0 || variance === 'contravariant') return '';
        if (sort !== 'set') return observe(system, args[at], depth - 1);
        if (innerSort !== 'set') return '';
        const target = u.variable('set');
        system.include(variable, u.projection(constructor, at, target), -1);
        return observe(system, target, depth - 1);
      });
      return `${name}(${inner.join()})`;
    })
    .join('|');
}

function splitAtRandom(random) {
  const visible = VARIABLES.filter(([, , name]) => name.endsWith('0') || random(4) === 0);
  const hidden = (suffix) =>
    VARIABLES.map((variable) => (visible.includes(variable) ? variable : ['var', variable[1], variable[2] + suffix]));
  return { visible, hidden };
}

function compareVisible(translator, visible, first, second, context) {
  expect(second.inconsistencies().length > 0, context).toBe(first.inconsistencies().length > 0);
  if (hasOrderedClash(first)) return 0;
  const view = (system) => visible.map((variable) => observe(system, translator.expr(variable), 3));
  expect(view(second), context).toEqual(view(first));
  return 1;
}

test('simplifying and then linking gives visible variables the solutions of the whole', () => {
  let [compared, before, after] = [0, 0, 0];
  for (let seed = 0; seed < 5 * SEEDS; seed++) {
    const random = seeded(seed);
    const translator = new Translator();
    const { visible, hidden } = splitAtRandom(random);
    const [whole, linked] = [translator.system([]), translator.system([])];
    for (const suffix of ['p', 'q']) {
      const part = translator.system(randomConstraints(random, 5 + random(30), hidden(suffix)));
      const simple = part.simplify(visible.map((variable) => translator.expr(variable)));
      whole.link(part);
      linked.link(simple);
      before += part.constraints().length;
      after += simple.constraints().length;
    }
    compared += compareVisible(translator, visible, whole, linked, `seed ${seed}`);
  }
  expect(compared).toBeGreaterThan(2 * SEEDS);
  expect(after).toBeLessThan(2 * before);
});

test('instantiating a scheme is as good as writing its constraints again', () => {
  let compared = 0;
  for (let seed = 0; seed < 5 * SEEDS; seed++) {
    const random = seeded(seed);
    const translator = new Translator();
    const { visible, hidden } = splitAtRandom(random);
    const copyOf = (suffix) => randomConstraints(seeded(seed + 1e6), 25, hidden(suffix));
    const bodyOf = (suffix) => {
      const named = (name) => hidden(suffix).find((variable) => variable[2].startsWith(name));
      return translator.expr(['fun', named('L1'), named('L2'), named('S1')]);
    };
    visible.forEach((variable) => translator.expr(variable));
    const original = translator.system([]);
    const mark = original.mark();
    translator.system(copyOf('o'), {}, original);
    if (original.inconsistencies().length > 0) continue;
    const scheme = original.quantify(mark, bodyOf('o'));
    const outside = randomConstraints(random, 20, visible);
    const [written, instantiated] = [translator.system(outside), translator.system(outside)];
    for (const [suffix, use] of [
      ['p', ['var', 'flow', 'F0']],
      ['q', ['fun', ['var', 'flow', 'L0'], ['var', 'flow', 'L0'], ['var', 'set', 'S0']]],
    ]) {
      translator.system(copyOf(suffix), {}, written).include(bodyOf(suffix), translator.expr(use), 0);
      instantiated.include(instantiated.instantiate(scheme), translator.expr(use), 0);
    }
    compared += compareVisible(translator, visible, written, instantiated, `seed ${seed}`);
  }
  expect(compared).toBeGreaterThan(SEEDS);
});

test('merging variables changes no use of a scheme', () => {
  let merged = 0;
  for (let seed = 0; seed < 5 * SEEDS; seed++) {
    const random = seeded(seed);
    const pick = (choices) => choices[random(choices.length)];
    const own = ['P', 'Q', 'U', 'V'].map((name) => ['var', 'set', name]);
    const [first, second] = [own.slice(0, 2), own.slice(2)];
    const group = (operator, pair) => (random(3) === 0 ? pick(own) : [operator, ...pair]);
    const inner = Array.from({ length: random(4) }, () =>
      pick([
        [group('|', first), group('&', second)],
        [[pick(['a', 'b'])], group('&', pick([first, second]))],
        [group('|', first), ['when', ['only', 'c'], ['e'], pick(own)]],
      ]),
    );
    const side = (operator, pair) => (random(2) === 0 ? group(operator, pair) : pick(pair));
    const slots = [first, first, second].map((pair) => ['ref', side('|', pick([pair, second])), side('&', pair)]);
    const results = slots.map((_, at) => ['var', 'set', `S${at}`]);
    const body = ['array', ['box', slots[0]], ['pair', slots[1], slots[2]], ['except']];
    const uses = results.map((result, at) => ['ref', result, [pick(['a', 'c', 'd'].slice(at))]]);
    const use = ['array', ['box', uses[0]], ['pair', uses[1], uses[2]], ['b']];
    const naive = solveNaively([...inner, [body, use]]);

    const translator = new Translator();
    const bound = own.map((variable) => translator.expr(variable));
    const scheme = translator.system(inner).quantify(bound, translator.expr(body));
    const system = translator.system([]);
    system.include(system.instantiate(scheme), translator.expr(use), 0);
    expect(
      results.map((result) => system.describe(translator.expr(result))),
      `seed ${seed}`,
    ).toEqual(results.map((result) => naive.lowerBounds(result).flat().sort()));
    const shown = translator.universe.show(scheme.body);
    if (/P\|Q|U\|V/.test(translator.universe.show(translator.expr(body))) && !/[|&]/.test(shown)) merged++;
  }
  expect(merged).toBeGreaterThan(SEEDS / 4);
});

test('every lower bound has a chain that ends at its variable, and every inconsistency has one too', () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const translator = new Translator();
    const constraints = randomConstraints(seeded(seed), 40);
    const system = translator.system(constraints, { form: seed % 2 === 0 ? 'forward' : 'inductive' });
    for (const variable of ofSort('set').map((tree) => translator.expr(tree))) {
      for (const source of system.lowerBounds(variable)) {
        const steps = system.chain(source, variable);
        expect(steps.length, `seed ${seed}`).toBeGreaterThan(0);
        expect(translator.universe.isVariable(steps[0].from)).toBe(false);
        steps.slice(1).forEach((step, at) => expect(step.from).toBe(steps[at].to));
      }
    }
    for (const { chain } of system.inconsistencies()) expect(chain.length, `seed ${seed}`).toBeGreaterThan(0);
  }
});
