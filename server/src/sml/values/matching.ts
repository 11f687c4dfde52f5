import type { SetExpr } from '../../../../solver/src/index.js';
import { isIrrefutable } from '../core/coverage.js';
import type { Pattern, Rule, Variable } from '../core/terms.js';
import { variablesOf } from '../core/walk.js';
import { MAKE_REF } from '../types/primitives.js';
import type { Flows } from './flows.js';
import type { Value } from './value.js';

type Bind = (variable: Variable, set: SetExpr) => void;

function tagOf(pattern: Pattern): string | undefined {
  if (pattern.kind === 'literal') return pattern.text;
  if (pattern.kind === 'exception') return pattern.exception.key;
  return pattern.kind === 'construct' && pattern.constructor !== MAKE_REF ? pattern.constructor.name : undefined;
}

/** Undefined for a value that may be anything of its type. */
function tagOfValue(value: Value): string | undefined {
  return value.kind === 'literal' ? value.text : value.kind === 'construct' ? value.tag : undefined;
}

export function whenTagged(flows: Flows, set: SetExpr, tag: string, then: () => void): void {
  flows.when(set, `is ${tag}`, (value) => (tagOfValue(value) ?? tag) === tag, then);
}

/** Binds the patterns' variables, and runs `then` once each of their tests can pass. */
export function match(
  flows: Flows,
  patterns: readonly Pattern[],
  sets: readonly SetExpr[],
  bind: Bind,
  then: () => void,
): void {
  let waiting = 1;
  const pass = (): void => void (--waiting === 0 && then());
  const visit = (pattern: Pattern, set: SetExpr): void => {
    const tag = tagOf(pattern);
    if (tag !== undefined) {
      waiting++;
      whenTagged(flows, set, tag, pass);
    }
    switch (pattern.kind) {
      case 'bind':
        bind(pattern.variable, set);
        return pattern.inner && visit(pattern.inner, set);
      case 'record':
        return pattern.fields.forEach(
          ({ label, value }) => value.kind === 'any' || visit(value, flows.field(set, label)),
        );
      case 'construct':
      case 'exception':
        return (
          pattern.payload && visit(pattern.payload, tag === undefined ? flows.contents(set) : flows.payload(set, tag))
        );
      case 'vector':
        return pattern.items.forEach((item) => visit(item, flows.contents(set)));
      case 'unknown':
        flows.flow(set, flows.escaped);
        return pattern.payload && visit(pattern.payload, flows.unknown);
      case 'or': {
        const merged = new Map(variablesOf(pattern).map((variable) => [variable, flows.variable()]));
        for (const [variable, union] of merged) bind(variable, union);
        const merge: Bind = (variable, part) => flows.flow(part, merged.get(variable) ?? flows.escaped);
        let alternatives = 0;
        waiting++;
        return pattern.items.forEach((item) =>
          match(flows, [item], [set], merge, () => alternatives++ === 0 && pass()),
        );
      }
    }
  };
  patterns.forEach((pattern, index) => visit(pattern, sets[index]));
  flows.later(pass);
}

/** A part of a rule's arguments: which one, and the fields that lead into it. */
type Path = readonly [number, ...string[]];

/** The outermost parts of the pattern that a value may fail to match. */
function testsOf(pattern: Pattern | undefined, path: Path): { path: Path; pattern: Pattern }[] {
  if (!pattern || pattern.kind === 'any') return [];
  if (pattern.kind === 'bind') return testsOf(pattern.inner, path);
  if (pattern.kind !== 'record') return [{ path, pattern }];
  return pattern.fields.flatMap(({ label, value }) => testsOf(value, [...path, label]));
}

/** The tag whose every value the pattern takes, if there is one. */
function takenBy(pattern: Pattern): string | undefined {
  if (pattern.kind === 'exception' && pattern.exception.isGenerative) return undefined;
  return isIrrefutable('payload' in pattern ? pattern.payload : undefined) ? tagOf(pattern) : undefined;
}

function without(flows: Flows, set: SetExpr, taken: Iterable<string | undefined>): SetExpr {
  const tags = new Set(taken);
  tags.delete(undefined);
  if (tags.size === 0) return set;
  return flows.select(set, `not ${JSON.stringify([...tags])}`, (value, source) =>
    tags.has(tagOfValue(value)) ? undefined : source,
  );
}

/** The values that may get past all the rules, each of which has one pattern. */
export function unmatched(flows: Flows, rules: readonly Rule[], set: SetExpr): SetExpr {
  const tests = rules.map(({ patterns }) => testsOf(patterns[0], [0]).at(0));
  if (tests.includes(undefined)) return flows.universe.zero;
  return without(
    flows,
    set,
    tests.map((test) => test && takenBy(test.pattern)),
  );
}

/** Runs each rule that some value can reach. A rule that tests only one part keeps that part's tag from later rules. */
export function matchRules(
  flows: Flows,
  rules: readonly Rule[],
  sets: readonly SetExpr[],
  bind: Bind,
  run: (rule: Rule) => void,
): void {
  const taken = new Map<string, { path: Path; tags: (string | undefined)[] }>();
  for (const rule of rules) {
    const tests = rule.patterns.flatMap((pattern, index) => testsOf(pattern, [index]));
    const subjects = [...sets];
    let then = (): void => run(rule);
    for (const [
      key,
      {
        path: [index, ...labels],
        tags,
      },
    ] of taken) {
      if (tests.some(({ path }) => path.join() === key)) continue;
      const rest = without(
        flows,
        labels.reduce((set, label) => flows.field(set, label), sets[index]),
        tags,
      );
      if (labels.length === 0) subjects[index] = rest;
      const next = then;
      then = () => flows.when(rest, 'any', () => true, next);
    }
    match(flows, rule.patterns, subjects, bind, then);
    if (tests.length !== 1) continue;
    const [{ path, pattern }] = tests;
    const entry = taken.get(path.join()) ?? { path, tags: [] };
    taken.set(path.join(), entry);
    entry.tags.push(takenBy(pattern));
  }
}
