/** Applications, and the names that are applied. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { spineOf, type Application, type Exception, type Term } from '../core/terms.js';
import { arrowsIn, reveal } from '../types/type.js';
import { carries, isPlain } from './carriers.js';
import type { Origin } from './inferred.js';
import type { Inference, Enclosing } from './state.js';
import { infer } from './terms.js';
import type { Annotated } from './vocabulary.js';

type Form<Kind> = Extract<Term, { kind: Kind }>;

const UNBOUNDED_INTEGER = 'LargeInt.int';

function mayOverflow({ primitive, type }: Form<'primitive'>): boolean {
  const [declared, actual] = [reveal(primitive.type), reveal(type)];
  if (declared.kind !== 'arrow' || actual.kind !== 'arrow') return true;
  const result = reveal(actual.args[1]);
  if (result.kind !== 'constructed') return true;
  const isOverloaded = reveal(declared.args[1]).kind === 'variable';
  return result.tycon.name !== UNBOUNDED_INTEGER && (!isOverloaded || result.tycon.literals === 'int');
}

/** What the Basis function may raise at this use, as far as its types tell. */
export function raisedBy(term: Form<'primitive'>): readonly Exception[] {
  const all = term.primitive.raises();
  return all.length === 0 ? all : all.filter(({ name }) => name !== 'Overflow' || mayOverflow(term));
}

function originIn(state: Inference, term: Form<'primitive'>, place: Enclosing, argument?: Term): Origin | undefined {
  const ruledOut = state.guards.ruledOut.get(term);
  const raises = raisedBy(term).flatMap((exception) =>
    ruledOut?.includes(exception.key) ? [] : state.fromBasis(exception),
  );
  return raises.length > 0 ? state.origin(place, 'library', term, raises, term, argument) : undefined;
}

/** The parameter and result of a constructor or selector. */
function endsOf(
  state: Inference,
  term: Form<'constructor' | 'exception' | 'selector'>,
  place: Enclosing,
): [Annotated, Annotated] {
  const { words } = state;
  if (term.kind === 'constructor') {
    const { payload, result } = state.construction(term.constructor);
    return [payload, result];
  }
  if (term.kind === 'exception') {
    const payload = words.type();
    const { raises } = state.origin(place, 'value', term, state.exception(term.exception, payload));
    return [payload, words.exn(state.setOf(...raises))];
  }
  const type = reveal(term.type);
  const record = type.kind === 'arrow' ? reveal(type.args[0]) : type;
  if (record.kind !== 'record') return [words.type(), state.arbitrary(type.kind === 'arrow' ? type.args[1] : type)];
  const fields = record.labels.map(() => words.type());
  return [words.record(fields), fields[record.labels.indexOf(term.label)]];
}

/** A Basis function that may raise gets a body, and a label if it needs more arguments, as any other function does. */
function effectOf(
  state: Inference,
  term: Form<'primitive'>,
  place: Enclosing,
  given: readonly Application[],
): SetExpr[] {
  const origin = originIn(state, term, { ...place, guard: undefined, handling: undefined }, given.at(0)?.argument);
  if (!origin) return [];
  state.result.primitives.set(term, { file: state.result, term, sites: [origin] });
  if (given.length >= arrowsIn(term.primitive.type)) return [...origin.raises];
  // Labels serve traces only, and must not decide what is generalised.
  state.size--;
  return [...origin.raises, state.label(term)];
}

/** `given` are its applications here. */
export function inferName(
  state: Inference,
  term: Form<'variable' | 'primitive' | 'constructor' | 'exception' | 'selector'>,
  place: Enclosing,
  given: readonly Application[] = [],
): Annotated | undefined {
  if (!carries(term.type)) return undefined;
  const isFunction = reveal(term.type).kind === 'arrow';
  let type: Annotated;
  if (term.kind === 'variable') {
    const denotation = state.lookUp(term.variable);
    type = denotation ? state.instantiate(denotation) : state.words.type();
    if (term.isDoubtful) type = state.doubted(type, term.type, term.variable.arity);
  } else if (term.kind === 'primitive') {
    const raises = effectOf(state, term, place, given);
    type = state.primitive(term.primitive, raises, term.callbacks?.map((each) => infer(state, each, place)) ?? []);
  } else {
    const [parameter, result] = endsOf(state, term, place);
    return isFunction ? state.words.arrow(parameter, state.words.set(), result) : result;
  }
  if (isFunction) state.result.observed.set(term, { kind: 'single', type });
  return type;
}

/** The type of a function's name that has been `given` so many arguments, with a label if it needs more. */
export function labelled(
  state: Inference,
  name: Term,
  type: Annotated | undefined,
  given: number,
): Annotated | undefined {
  const { words } = state;
  const arity = name.kind === 'variable' ? name.variable.arity || (name.variable.key ? arrowsIn(name.type) : 0) : 0;
  if (type === undefined || arity <= given) return type;
  const [either, size] = [words.type(), state.size];
  state.flow(type, either);
  state.flow(state.plain(arity - given, state.label(name)), either);
  // Labels serve traces only, and must not decide what is generalised.
  state.size = size;
  return either;
}

/** Most calls pass nothing that carries, and need no types. False if this one does. */
function inferPlainCall(state: Inference, head: Term, applications: readonly Application[], place: Enclosing): boolean {
  const whole = applications[applications.length - 1];
  if (head.kind === 'primitive') {
    if (head.callbacks) return false;
    if (applications.length !== arrowsIn(head.primitive.type) || !isPlain(head.type, applications.length)) return false;
    const origin = originIn(state, head, place, applications[0].argument);
    if (origin) state.raise(origin, place);
    return true;
  }
  const denotation = head.kind === 'variable' && !head.isDoubtful ? state.lookUp(head.variable) : undefined;
  if (denotation?.kind !== 'plain' || denotation.arity !== applications.length) return false;
  state.flow(denotation.effect, place.effect);
  state.pass(place, 'call', whole, denotation.effect, head);
  return true;
}

export function inferCall(state: Inference, term: Application, place: Enclosing): Annotated | undefined {
  const { words } = state;
  const { callee } = term;
  if (callee.kind === 'constructor' || callee.kind === 'exception' || callee.kind === 'selector') {
    const argument = infer(state, term.argument, place);
    if (!carries(term.type)) return undefined;
    const [parameter, result] = endsOf(state, callee, place);
    state.flow(argument, parameter);
    return result;
  }

  const { head, applications } = spineOf(term);
  const args = applications.map(({ argument }) => infer(state, argument, place));
  if (inferPlainCall(state, head, applications, place)) return undefined;

  const [effect, result] = [words.set(), words.type()];
  // Under unification, one variable on all the arrows would move the effect of the last to the first.
  const wanted = args.reduceRight<Annotated>((to, argument) => {
    const own = words.sort === 'term' ? words.set() : effect;
    if (own !== effect) state.flow(own, effect);
    return words.arrow(argument ?? words.type(), own, to);
  }, result);
  const isName = head.kind === 'primitive' || head.kind === 'variable';
  state.flow(isName ? inferName(state, head, place, applications) : infer(state, head, place), wanted);
  state.flow(effect, place.effect);
  state.pass(place, 'call', term, effect, head);
  return carries(term.type) ? labelled(state, head, result, applications.length) : undefined;
}
