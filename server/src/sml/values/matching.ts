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

/** The tag whose every value the rule takes, if there is one. */
function takenBy({ patterns }: Rule): string | undefined {
  const [first] = patterns;
  if (patterns.length > 1 || (first.kind === 'exception' && first.exception.isGenerative)) return undefined;
  return isIrrefutable('payload' in first ? first.payload : undefined) ? tagOf(first) : undefined;
}

/** Runs each rule that some value can reach. */
export function matchRules(
  flows: Flows,
  rules: readonly Rule[],
  sets: readonly SetExpr[],
  bind: Bind,
  run: (rule: Rule) => void,
): void {
  const taken = new Set<string | undefined>();
  for (const rule of rules) {
    if (taken.size > 0 && isIrrefutable(rule.patterns[0])) {
      const tags = new Set(taken);
      const rest = flows.select(sets[0], `not ${JSON.stringify([...tags])}`, (value, source) =>
        tags.has(tagOfValue(value)) ? undefined : source,
      );
      match(flows, rule.patterns, [rest], bind, () =>
        flows.when(
          rest,
          'any',
          () => true,
          () => run(rule),
        ),
      );
    } else {
      match(flows, rule.patterns, sets, bind, () => run(rule));
    }
    const tag = takenBy(rule);
    if (tag !== undefined) taken.add(tag);
  }
}
