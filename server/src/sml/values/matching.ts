/** What the variables of patterns stand for. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { isIrrefutable } from '../core/coverage.js';
import type { Pattern, Rule, Variable } from '../core/terms.js';
import { variablesOf } from '../core/walk.js';
import type { Flows } from './flows.js';
import { only, tagOf, without } from './tags.js';

/** Each looks at all the rules before it. */
const MAX_NARROWED_RULES = 100;

type Bind = (variable: Variable, set: SetExpr) => void;

export function bindPattern(flows: Flows, pattern: Pattern | undefined, set: SetExpr, bind: Bind): void {
  switch (pattern?.kind) {
    case 'bind': {
      const tag = pattern.inner && tagOf(pattern.inner);
      bind(pattern.variable, tag === undefined ? set : only(flows, set, tag));
      return bindPattern(flows, pattern.inner, set, bind);
    }
    case 'record':
      for (const { label, value } of pattern.fields)
        if (value.kind !== 'any') bindPattern(flows, value, flows.field(set, label), bind);
      return;
    case 'construct':
    case 'exception': {
      if (!pattern.payload) return;
      const tag = tagOf(pattern);
      const payload = tag === undefined ? flows.contents(set) : flows.payload(set, tag);
      return bindPattern(flows, pattern.payload, payload, bind);
    }
    case 'vector':
      return pattern.items.forEach((item) => bindPattern(flows, item, flows.contents(set), bind));
    case 'unknown':
      flows.flow(set, flows.escaped);
      return bindPattern(flows, pattern.payload, flows.unknown, bind);
    case 'or': {
      const merged = new Map(variablesOf(pattern).map((variable) => [variable, flows.variable()]));
      for (const [variable, union] of merged) bind(variable, union);
      const merge: Bind = (variable, part) => flows.flow(part, merged.get(variable) ?? flows.escaped);
      return pattern.items.forEach((item) => bindPattern(flows, item, set, merge));
    }
  }
}

/** The tags whose every value the pattern takes. */
function takenBy(pattern: Pattern): string[] {
  if (pattern.kind === 'or') return pattern.items.flatMap(takenBy);
  if (pattern.kind === 'bind') return pattern.inner ? takenBy(pattern.inner) : [];
  if (pattern.kind === 'exception' && pattern.exception.isGenerative) return [];
  const tag = tagOf(pattern);
  return tag !== undefined && isIrrefutable('payload' in pattern ? pattern.payload : undefined) ? [tag] : [];
}

/** The values of one curried argument that may get past all these rules. */
export function unmatched(flows: Flows, rules: readonly Rule[], set: SetExpr, column = 0): SetExpr {
  const decided = rules.flatMap(({ patterns }) =>
    patterns.every((pattern, index) => index === column || isIrrefutable(pattern)) ? patterns[column] : [],
  );
  return decided.some(isIrrefutable) ? flows.universe.zero : without(flows, set, decided.flatMap(takenBy));
}

/** A variable for a whole argument has none of the values that earlier rules have taken. */
export function bindRule(
  flows: Flows,
  rules: readonly Rule[],
  index: number,
  sets: readonly SetExpr[],
  bind: Bind,
): void {
  const isAffordable = index < MAX_NARROWED_RULES || index === rules.length - 1;
  rules[index].patterns.forEach((pattern, column) => {
    const isNarrowed = index > 0 && isAffordable && pattern.kind === 'bind' && !pattern.inner;
    const set = isNarrowed ? unmatched(flows, rules.slice(0, index), sets[column], column) : sets[column];
    bindPattern(flows, pattern, set, bind);
  });
}
