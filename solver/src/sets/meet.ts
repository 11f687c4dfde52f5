import { Kind, ONE, Trait, ZERO } from '../expressions/kinds.js';
import { complement, headSetOf, isWildcard, restrict } from '../expressions/patterns.js';
import type { Store } from '../expressions/store.js';
import type { Constructor } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { SILENT } from '../trail.js';

/** Resolves a source against an upper bound that is no variable, selection or hook. False if they clash. */
export function meet(resolver: Resolver, source: number, sink: number, sinkReason: number): boolean {
  const { store } = resolver.universe;
  const kind = store.kind(sink);

  const reason = resolver.reasons.derived(sinkReason, source, sink);
  if (kind === Kind.When) {
    const [trigger, lower, upper] = store.operands(sink);
    if (triggers(store, source, trigger)) resolver.push(lower, upper, sinkReason === SILENT ? SILENT : reason);
  } else if (kind === Kind.Call) {
    resolver.calls.meet(source, sink, reason);
  } else if (kind === Kind.Argument) {
    resolver.calls.meetArgument(source, sink, reason);
  } else if (kind === Kind.Projection) {
    const { projects } = store.selectors[store.head(sink)];
    if (projects !== undefined)
      meetArgument(resolver, source, projects.constructor, projects.index, store.operand(sink, 0), reason);
  } else if (store.is(sink, Trait.Pattern)) {
    return restrict(store, source, complement(headSetOf(store, sink))) === undefined;
  } else {
    const constructor = store.constructorOf(sink);
    if (restrict(store, source, { negated: true, heads: new Set([constructor.id]) }) !== undefined) return false;
    store.operands(sink).forEach((target, index) => meetArgument(resolver, source, constructor, index, target, reason));
  }
  return true;
}

function triggers(store: Store, source: number, trigger: number): boolean {
  if (!store.is(trigger, Trait.Pattern) && !isWildcard(store, source)) return store.areEqual(source, trigger);
  return restrict(store, source, headSetOf(store, trigger)) !== undefined;
}

function meetArgument(
  resolver: Resolver,
  source: number,
  constructor: Constructor,
  index: number,
  target: number,
  reason: number,
): void {
  const { store, builder } = resolver.universe;
  const argument = builder.argument(source, constructor, index);
  if (argument === undefined) return;
  const { variance } = constructor.parameters[index];
  if (variance === 'invariant' && isWildcard(store, source)) {
    // The target would have to equal every set at once.
    resolver.push(ONE, target, reason);
    resolver.push(target, ZERO, reason);
  } else resolver.relate(argument, target, variance, reason);
}
