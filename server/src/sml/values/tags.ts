/** A tag is what one test of a pattern looks at: a constructor, an exception or a literal. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Pattern } from '../core/terms.js';
import { MAKE_REF } from '../types/primitives.js';
import type { Flows } from './flows.js';
import type { Value } from './value.js';

export function tagOf(pattern: Pattern): string | undefined {
  if (pattern.kind === 'literal') return pattern.text;
  if (pattern.kind === 'exception') return pattern.exception.key;
  return pattern.kind === 'construct' && pattern.constructor !== MAKE_REF ? pattern.constructor.name : undefined;
}

/** Undefined for a value that may be anything of its type. */
function tagOfValue(value: Value): string | undefined {
  return value.kind === 'literal' ? value.text : value.kind === 'construct' ? value.tag : undefined;
}

function mayHave(value: Value, tag: string): boolean {
  return (tagOfValue(value) ?? tag) === tag;
}

export function whenTagged(flows: Flows, set: SetExpr, tag: string, then: () => void): void {
  flows.when(set, `is ${tag}`, (value) => mayHave(value, tag), then);
}

export function only(flows: Flows, set: SetExpr, tag: string): SetExpr {
  return flows.select(set, `only ${tag}`, (value, source) => (mayHave(value, tag) ? source : undefined));
}

export function without(flows: Flows, set: SetExpr, taken: Iterable<string>): SetExpr {
  const tags = new Set<string | undefined>(taken);
  if (tags.size === 0) return set;
  return flows.select(set, `not ${JSON.stringify([...tags])}`, (value, source) =>
    tags.has(tagOfValue(value)) ? undefined : source,
  );
}
