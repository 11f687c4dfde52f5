/** Random programs of schemas, with constants of their own, hooks and calls, against the naive solver. */
import { expect, test } from 'vitest';
import {
  callStrings,
  ConstraintSystem,
  contravariant,
  covariant,
  perArguments,
  Universe,
} from '../../solver/src/index.js';
import { seeded } from '../support/random.js';
import { solveNaively } from './naive.js';

const SEEDS = Number(process.env.SOLVER_SEEDS ?? 60);
const variable = (name) => ['var', 'set', name];
const GLOBALS = ['G0', 'G1', 'G2', 'G3', 'G4', 'G5'];
const CALLEES = ['F0', 'F1'];

function randomProgram(random, depth) {
  const pick = (choices) => choices[random(choices.length)];
  let count = 0;

  function constraintsOver(variables, constants, depth, length) {
    const set = () => variable(pick(variables));
    const callee = () => (random(4) === 0 ? set() : variable(pick(CALLEES)));
    const call = () => [
      callee(),
      [pick(['call', 'callEach']), count++, ['fn', random(2) ? set() : [pick(constants)], set()]],
    ];
    const makers = [
      call,
      call,
      () => [[pick(constants)], set()],
      () => [set(), set()],
      () => [['&', set(), [pick(['only', 'except']), pick(constants)]], set()],
      () => [set(), ['hook', random(2) ? set() : [pick(constants)], set()]],
      ...(depth > 0 ? [() => [schema(variables, constants, depth - 1), callee()]] : []),
    ];
    return Array.from({ length }, () => pick(makers)());
  }

  function schema(variables, constants, depth) {
    const name = count++;
    const own = [`X${name}`, `R${name}`, `T${name}`];
    const made = random(2) ? [`k${name}`] : [];
    const constraints = constraintsOver(
      [...own, ...own, pick(variables)],
      [...made, ...made, pick(constants)],
      depth,
      3,
    );
    const [argument, result, inner] = own.map(variable);
    if (made.length > 0 && random(2)) {
      // An instance tells its own constant from those of the others.
      const pattern = [pick(['only', 'except']), ...made];
      constraints.push([made, inner], [argument, inner]);
      constraints.push(random(2) ? [inner, ['pat', result, pattern]] : [['&', inner, pattern], result]);
    }
    return [
      'schema',
      `S${name}`,
      [...own, ...made],
      ['fn', argument, result],
      [[argument, result], ...constraints].slice(random(2)),
    ];
  }

  const schemas = CALLEES.map((name) => [schema(GLOBALS, ['a', 'b'], depth), variable(name)]);
  return [...schemas, ...constraintsOver(GLOBALS, ['a', 'b', 'c'], 0, 12)];
}

function translate(program, options, simplify) {
  const u = new Universe(options);
  const fn = u.declare('fn', 'set', [contravariant('set'), covariant('set')]);
  const parts = new Map();
  const named = (name) => {
    const make = () => (/^[A-Z]/.test(name) ? u.variable('set') : u.constant(name, { generative: name[0] === 'k' }));
    return parts.get(name) ?? parts.set(name, make()).get(name);
  };
  const expr = ([operator, ...rest]) => {
    if (operator === 'var') return named(rest[1]);
    if (operator === 'fn') return u.apply(fn, ...rest.map(expr));
    if (operator === '&') return u.intersection(...rest.map(expr));
    if (operator === 'pat') return u.pat(...rest.map(expr));
    if (operator === 'only' || operator === 'except') return u[operator](named(rest[0]));
    if (operator.startsWith('call')) return u[operator](rest[0], expr(rest[1]));
    if (operator !== 'schema') return named(operator);
    const [name, bound, body, constraints] = rest;
    return u.schema(name, systemOf(constraints).quantify(bound.map(named), expr(body), { simplify }));
  };
  const systemOf = (constraints) => {
    const system = new ConstraintSystem(u);
    for (const [lower, upper] of constraints) {
      if (upper[0] !== 'hook') system.include(expr(lower), expr(upper), 0);
      else
        system.onSource(expr(lower), (_, into, [from, to]) => into.include(from, to, 0), 0, upper.slice(1).map(expr));
    }
    return system;
  };
  return { u, named, system: systemOf(program) };
}

const nameOf = (source) => (source[0] === 'schema' ? source[1] : source[0].split('#')[0]);

function naivelyGuided(program, strategy) {
  const calls = new Map();
  const first = solveNaively(program, (call) => (calls.set(JSON.stringify([call.schema, call.args]), call), []));
  const mixes = (name) => {
    const given = [...calls.values()].filter(({ schema }) => schema[1] === name).map(({ args }) => args[0]);
    return (
      new Set(given.flatMap((tree) => (tree[0] === 'var' ? first.lowerBounds(tree) : [tree])).map(String)).size > 1
    );
  };
  const makesConstant = ([, name, , , constraints]) => constraints.flat(Infinity).includes(`k${name.slice(1)}`);
  return (call) => (mixes(call.schema[1]) || makesConstant(call.schema) ? strategy(call) : []);
}

/** Each for the solver, and for the oracle. */
const STRATEGIES = {
  monovariant: [() => callStrings(0), () => callStrings(0)],
  'per call site': [() => callStrings(1), () => callStrings(1)],
  'call strings': [() => callStrings(2), () => callStrings(2)],
  'per arguments': [
    ({ universe }) => perArguments(universe),
    () =>
      ({ args }) =>
        args.map(nameOf),
  ],
  guided: [(system) => system.guide(callStrings(1)), (program) => naivelyGuided(program, callStrings(1))],
};

test.each(Object.keys(STRATEGIES))(
  '%s: every copy of a schema and of a constant is as the naive solver has it',
  (name) => {
    let differing = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      // Simplification can make closures equal, and then they share their instances.
      const simplify = seed % 2 === 0;
      const program = randomProgram(seeded(seed), simplify ? 0 : 1);
      const [real, naive] = STRATEGIES[name];
      const solutionsUnder = (strategy) => {
        const { lowerBounds } = solveNaively(program, strategy);
        return GLOBALS.map((global) => lowerBounds(variable(global)).map(nameOf).sort());
      };
      const expected = solutionsUnder(naive(program));
      const options = { form: seed % 3 === 0 ? 'inductive' : 'forward', hashConsing: simplify ? seed % 4 === 0 : true };
      const { u, named, system } = translate(program, options, simplify);
      const solved = system.copy({ ...options, strategy: real(system) });
      const found = GLOBALS.map((global) =>
        solved
          .lowerBounds(named(global))
          .map((source) => u.nameOf(source))
          .sort(),
      );
      expect(found, `seed ${seed}`).toEqual(expected);
      if (String(expected) !== String(solutionsUnder(callStrings(name === 'monovariant' ? 1 : 0)))) differing++;
    }
    expect(differing).toBeGreaterThan(SEEDS / 5);
  },
);
