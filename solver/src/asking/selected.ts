import { Kind, ONE, ZERO } from '../expressions/kinds.js';
import type { Resolver } from '../resolver.js';
import { isSource, takesUnionsApart } from '../sets/images.js';

/** What a selector made of `source` in a finished solve: variables, and, if it is covariant, sources. */
export function selectedFrom({ universe, sets }: Resolver, selector: number, source: number): number[] {
  const { store, selections } = universe;
  const result = selections.select(selector, source);
  if (result === undefined) return [];
  const covariant = store.selectors[selector].variance === 'covariant';
  const members =
    store.kind(result) === Kind.Union && takesUnionsApart(store, selector) ? store.operands(result) : [result];
  return members
    .filter((member) => member !== (covariant ? ZERO : ONE))
    .map((member) =>
      covariant && (result === source || isSource(store, member)) ? member : sets.standIn(member, covariant),
    );
}

/** `variable <= select(selector, target)`, with variables on both sides. */
export interface Selection {
  readonly variable: number;
  readonly selector: number;
  readonly covariant: boolean;
  readonly target: number;
  readonly reason: number;
}

/** The selections that the atom `lower <= upper` stands for. */
export function selectionsOf({ universe, sets }: Resolver, lower: number, upper: number, reason: number): Selection[] {
  const { store } = universe;
  if (store.kind(lower) !== Kind.Variable || store.kind(upper) === Kind.Variable) return [];
  return sets
    .sinksOf(upper)
    .filter((sink) => store.kind(sink) === Kind.Select)
    .map((sink) => {
      const selector = store.head(sink);
      const covariant = store.selectors[selector].variance === 'covariant';
      return { variable: lower, selector, covariant, target: sets.targetOf(sink), reason };
    });
}
