/** The rules of Figure 8.5 of Fähndrich's thesis, for the whole language. */
import type { SetVariable } from '../../../../solver/src/index.js';
import type { Span } from '../../analysis/findings.js';
import { basis } from '../basis/basis.js';
import type { Coverage, Handler, Lambda, Rule, Term } from '../core/terms.js';
import { arrowsIn, reveal } from '../types/type.js';
import { inferBinding } from './bindings.js';
import { inferCall, inferName, labelled } from './calls.js';
import { carries, isExn } from './carriers.js';
import { exceptionsOf } from './catching.js';
import { decideConfinement } from './confinement.js';
import { bindPattern, Remainder, type Bind } from './patterns.js';
import type { Inference, Enclosing } from './state.js';
import { UNKNOWN, type Annotated } from './vocabulary.js';

function binder(state: Inference): Bind {
  return (variable, type) => state.denote(variable, { kind: 'single', type });
}

function noteUnknown(state: Inference, term: Term, place: Enclosing): void {
  state.flow(state.words.marker(UNKNOWN), place.effect);
  state.pass(place, 'call', term, [state.words.marker(UNKNOWN)]);
}

export function noteFailure(
  state: Inference,
  coverage: Coverage,
  kind: 'match' | 'bind',
  term: Term,
  place: Enclosing,
  span: Span = term,
): void {
  if (coverage === 'unknown') noteUnknown(state, term, place);
  if (coverage !== 'partial') return;
  const exception = basis().exception(kind === 'match' ? 'Match' : 'Bind');
  state.raise(state.origin(place, kind, term, state.fromBasis(exception), span), place);
}

function resultFor(state: Inference, term: Term): Annotated | undefined {
  return carries(term.type) ? state.words.type() : undefined;
}

function inferRules(
  state: Inference,
  rules: readonly Rule[],
  subjects: readonly (Annotated | undefined)[],
  result: Annotated | undefined,
  place: Enclosing,
  source?: Term,
): void {
  const [subject] = subjects;
  const isOnExceptions =
    subjects.length === 1 && subject !== undefined && rules.length > 1 && isExn(rules[0].patterns[0].type);
  const remainder = isOnExceptions ? Remainder.ofValue(state, subject) : undefined;
  const bind = binder(state);
  // In an arm of `case e of …`, `e` is none of the exceptions that earlier arms have taken.
  const tested = remainder && source?.kind === 'variable' && !source.variable.key ? source.variable : undefined;
  const whole = tested && state.lookUp(tested);
  for (const rule of rules) {
    if (remainder && tested && whole)
      state.denoteWithin(tested, { kind: 'single', type: state.words.exn(state.setOf(remainder.set())) });
    if (remainder) remainder.pass(rule, bind);
    else rule.patterns.forEach((pattern, index) => bindPattern(state, pattern, subjects[index], bind));
    state.flow(infer(state, rule.body, place), result);
  }
  if (tested && whole) state.denoteWithin(tested, whole);
}

/** Without `parameters`, the function is plain. */
export function inferBody(
  state: Inference,
  lambda: Lambda,
  effect: SetVariable,
  parameters: readonly Annotated[] = [],
  result?: Annotated,
): void {
  const place = {
    effect,
    body: { file: state.result, term: lambda, name: lambda.name, sites: [] },
    guard: undefined,
    handling: undefined,
  };
  state.result.bodies.set(lambda, place.body);
  const outer = state.functionName;
  state.functionName = lambda.name?.name ?? outer;
  noteFailure(state, lambda.coverage, 'match', lambda, place);
  inferRules(state, lambda.rules, parameters, result, place);
  state.functionName = outer;
}

function inferLambda(state: Inference, lambda: Lambda): Annotated {
  const { words } = state;
  const parameters = lambda.rules[0].patterns.map(() => words.type());
  const [effect, result] = [words.set(), words.type()];
  inferBody(state, lambda, effect, parameters, result);
  if (!lambda.name && state.result.bodies.get(lambda)?.sites.length) state.flow(state.label(lambda), effect);
  const type = state.curried(parameters, words.sort === 'term' ? state.setOf(effect) : effect, result);
  state.result.observed.set(lambda, { kind: 'single', type });
  return type;
}

function inferHandler(state: Inference, term: Handler, place: Enclosing): Annotated | undefined {
  const result = resultFor(state, term);
  const remainder = new Remainder(state, state.words.set());
  const { arriving, catcher } = remainder;
  const guard = { outer: place.guard, catcher, span: term, handling: place.handling };
  state.flow(infer(state, term.body, { ...place, effect: arriving, guard }), result);
  state.result.visible.add(arriving);
  for (const rule of term.rules) {
    const [pattern] = rule.patterns;
    const caughtEarlier = catcher.catchesAll ? 'all' : [...catcher.caught];
    if (pattern.kind !== 'unknown')
      state.result.arms.push({ span: pattern, arriving, wanted: exceptionsOf(pattern), caughtEarlier });
    remainder.pass(rule, binder(state));
    state.flow(infer(state, rule.body, { ...place, handling: guard }), result);
  }
  state.flow(remainder.set(), place.effect);
  return result;
}

function inferRaise(state: Inference, term: Term & { kind: 'raise' }, place: Enclosing): void {
  const { exception } = term;
  const head = exception.kind === 'apply' ? exception.callee : exception;
  if (head.kind === 'exception') {
    const payload = exception.kind === 'apply' ? infer(state, exception.argument, place) : undefined;
    return state.raise(state.origin(place, 'raise', term, state.exception(head.exception, payload)), place);
  }
  const raised = state.words.set();
  state.flow(infer(state, exception, place), state.words.exn(raised));
  state.flow(raised, place.effect);
  state.pass(place, 'raise', term, raised);
  state.result.raisedValues.push(raised);
}

function inferCollection(
  state: Inference,
  term: Term & { kind: 'record' | 'list' | 'vector' },
  place: Enclosing,
): Annotated | undefined {
  const { words } = state;
  const parts = (term.kind === 'record' ? term.fields.map(({ value }) => value) : term.items).map((part) =>
    infer(state, part, place),
  );
  const type = reveal(term.type);
  if (parts.every((part) => part === undefined)) return undefined;
  if (term.kind === 'record' && type.kind === 'record')
    return words.record(
      type.labels.map((name) => parts[term.fields.findIndex(({ label }) => label === name)] ?? words.type()),
    );
  const element = words.type();
  for (const part of parts) state.flow(part, element);
  return type.kind === 'constructed' ? words.data(type.tycon, [element], () => words.set()) : undefined;
}

/** Gives the term's type, or undefined if no exception can be in its value. Its effect goes to `place`. */
export function infer(state: Inference, term: Term, place: Enclosing): Annotated | undefined {
  switch (term.kind) {
    case 'literal':
      return undefined;
    case 'apply':
      return inferCall(state, term, place);
    case 'fn':
      return inferLambda(state, term);
    case 'handle':
      return inferHandler(state, term, place);
    case 'raise':
      return void inferRaise(state, term, place);
    case 'record':
    case 'list':
    case 'vector':
      return inferCollection(state, term, place);
    case 'sequence':
      return term.items.map((item) => infer(state, item, place)).at(-1);
    case 'while':
      infer(state, term.test, place);
      return void infer(state, term.body, place);
    case 'if': {
      const result = resultFor(state, term);
      for (const { test, body } of term.branches) {
        infer(state, test, place);
        state.flow(infer(state, body, place), result);
      }
      state.flow(infer(state, term.otherwise, place), result);
      return result;
    }
    case 'case': {
      const result = resultFor(state, term);
      noteFailure(state, term.coverage, 'match', term, place);
      inferRules(state, term.rules, [infer(state, term.subject, place)], result, place, term.subject);
      return result;
    }
    case 'let':
      decideConfinement(state, term);
      for (const binding of term.bindings) inferBinding(state, binding, place);
      return infer(state, term.body, place);
    case 'unknown': {
      if (term.runs) noteUnknown(state, term, place);
      for (const variable of term.reaches ?? []) {
        // It may store into them. What it passes to a function shows only in that call.
        const denotation = arrowsIn(variable.type) === 0 ? state.lookUp(variable) : undefined;
        if (denotation) state.flow(state.instantiate(denotation), state.arbitrary(variable.type));
      }
      if (!carries(term.type)) return undefined;
      const type = state.arbitrary(term.type);
      state.result.observed.set(term, { kind: 'single', type });
      return type;
    }
    case 'variable':
      return labelled(state, term, inferName(state, term, place), 0);
    default:
      return inferName(state, term, place);
  }
}
