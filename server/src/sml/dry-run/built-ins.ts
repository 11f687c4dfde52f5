/** Applies constructors, selectors and Basis functions in a dry run. */
import type { Term } from '../core/terms.js';
import { MAKE_REF } from '../types/primitives.js';
import { arrowsIn, reveal, someType, type Type } from '../types/type.js';
import { operandsIn, type Attempt } from './attempt.js';
import { construct, Dependence, fieldOf, is, NOT_KNOWN, OPAQUE, type Datum, type Form, type Scope } from './data.js';
import { isInBasis, modelOf } from './models/index.js';
import type { Call } from './models/model.js';
import { isInput } from './models/system.js';

type Primitive = Term & { kind: 'primitive' };

/** The interpreter, which a Basis function may call back. */
interface Caller {
  readonly attempt: Attempt;
  apply(callee: Datum, argument: Datum): Datum;
  evaluate(term: Term, scope: Scope | undefined): Datum;
}

function takesFunctions(type: Type): boolean {
  const form = reveal(type);
  return (
    form.kind === 'arrow' && (someType(form.args[0], ({ kind }) => kind === 'arrow') || takesFunctions(form.args[1]))
  );
}

export function arityOf(term: Term): number {
  if (term.kind === 'primitive') return arrowsIn(term.primitive.type);
  const payload =
    term.kind === 'constructor' ? term.constructor.payload : term.kind === 'exception' ? term.exception.payload : true;
  return payload ? 1 : 0;
}

export function applyBuiltIn(caller: Caller, { term, stamp }: Form<'built-in'>, given: readonly Datum[]): Datum {
  const { attempt } = caller;
  const payload = given.at(0);
  switch (term.kind) {
    case 'primitive':
      return callBasis(caller, term, given);
    case 'selector':
      return fieldOf(given[0], term.label);
    case 'exception':
      return { kind: 'exception', key: term.exception.key, stamp, maker: term, payload };
    case 'constructor':
      return term.constructor === MAKE_REF
        ? attempt.run.store.allocate([given[0]])
        : construct(term.constructor.name, payload);
    default:
      return OPAQUE;
  }
}

function callBasis(caller: Caller, term: Primitive, given: readonly Datum[]): Datum {
  const { attempt } = caller;
  const { primitive, type } = term;
  const store = attempt.run.store;
  const call: Call = {
    store,
    name: primitive.name,
    type,
    apply: (callee, argument) => caller.apply(callee, argument),
    fail: (name) => {
      const exception = primitive.raises().find((each) => `.${each.name}`.endsWith(`.${name}`));
      if (!exception) throw NOT_KNOWN;
      return attempt.fail(exception.key, term);
    },
    charge: (steps) => attempt.charge(steps),
    noteComparison: (first, second) => attempt.noteComparison(first, second),
    input: () => (store.dependOn(Dependence.Sample), attempt.run.input),
    exit: () => attempt.end('exited'),
  };
  try {
    const model = primitive.callbacks.length === 0 ? modelOf(primitive) : undefined;
    if (model) return model(call, ...given);
  } catch (error) {
    if (error !== NOT_KNOWN) throw error;
  }
  return passOver(caller, term, given);
}

function passOver(caller: Caller, term: Primitive, given: readonly Datum[]): Datum {
  const { attempt } = caller;
  const { name, type, access, rethrows } = term.primitive;
  const outcome = attempt.outcome;
  if (!isInBasis(name)) attempt.run.store.dependOn(Dependence.Library);
  if (isInput(name)) attempt.run.store.dependOn(Dependence.Input);
  leaveUndecided(attempt, term, given);
  outcome.hasSkipped ||= rethrows;
  for (const callback of term.callbacks ?? []) {
    outcome.hasSkippedCallbacks = true;
    attempt.leaveUncalled(caller.evaluate(callback, undefined));
  }
  // What it takes at a type variable, it can only keep.
  if (takesFunctions(type)) attempt.skipOver(given);
  for (const part of operandsIn(given)) if (is(part, 'cell') && access !== 'reads') attempt.run.store.forget(part);
  return OPAQUE;
}

export function leaveUndecided(attempt: Attempt, term: Primitive, given: readonly Datum[]): void {
  if (term.primitive.raises().length === 0) return;
  if (operandsIn(given).every((part) => !is(part, 'opaque'))) (attempt.outcome.unmodelled ??= new Set()).add(term);
  attempt.outcome.leaveUndecided(term);
  attempt.outcome.hasSkipped ||= attempt.handlers > 0;
}
