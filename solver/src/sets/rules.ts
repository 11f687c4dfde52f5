/** The rules that state a constraint in terms of filters and conditions. The sections are those of Fähndrich's thesis. */
import { Kind, ONE, Trait } from '../expressions/kinds.js';
import { closureOf, patternOf } from '../expressions/patterns.js';
import type { Store } from '../expressions/store.js';
import type { Universe } from '../expressions/universe.js';

type Sides = [lower: number, upper: number];

/** 5.2.1: each member of a disjoint union gets the sources of its constructors, and there may be no others. */
export function partsOfUnion({ store, builder }: Universe, union: number): number[] {
  const closed = (expr: number): number => patternOf(store, closureOf(store, expr));
  const members = store.operands(union).filter((member) => !store.is(member, Trait.Pattern));
  return [...members.map((member) => builder.filter(member, closed(member))), closed(union)];
}

/** 5.2.3: `E & M <= U` is `E <= Pat(U, M)`. */
export function unmasked({ store, builder }: Universe, intersection: number, upper: number): Sides {
  const members = store.operands(intersection);
  const lower = members.find((member) => !store.is(member, Trait.Mask)) ?? members[0];
  return [lower, members.reduce((inner, member) => (member === lower ? inner : builder.filter(inner, member)), upper)];
}

/** 6.1: an application of a strict constructor counts on the condition that each of its arguments has a source. */
export function onceInhabited(store: Store, application: number, upper: number): Sides {
  let sides: Sides = [store.intern(Kind.Inhabited, 'set', 0, [application]), upper];
  store.constructorOf(application).parameters.forEach(({ sort, variance }, index) => {
    if (sort === 'set' && variance === 'covariant')
      sides = [store.operand(application, index), store.intern(Kind.When, 'set', 0, [ONE, ...sides])];
  });
  return sides;
}
