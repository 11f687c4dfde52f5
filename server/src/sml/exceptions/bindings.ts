/** Declarations, and let-polymorphism by simplified constraint schemes. */
import { ConstraintSystem, type Mark, type Scheme, type SetVariable } from '../../../../solver/src/index.js';
import type { Pause, Precision } from '../../analysis/language.js';
import type { Binding, Term, ValueBinding, Variable } from '../core/terms.js';
import { variablesOf } from '../core/walk.js';
import { carries, hasVariables, isPlain } from './carriers.js';
import type { Denotation, Inferred } from './inferred.js';
import { bindPattern } from './patterns.js';
import { Inference, type Place } from './state.js';
import { infer, inferBody, noteFailure } from './terms.js';
import { PASSED_IN, type Annotated, type Vocabulary } from './vocabulary.js';

/** A function whose scheme has more constraints is analysed once for all its uses, if its type lets it be. */
const MAX_SCHEME: Record<Precision, number> = { fast: 40, balanced: 40, deep: 120 };

interface Definition {
  readonly variable: Variable;
  readonly term: Term;
}

/** A name that is being declared. Its variables are made before the mark, so that no scheme binds them. */
interface Slot {
  readonly variable: Variable;
  /** Its type, if that is not generalised. */
  readonly shared: Annotated;
  /** Its effect, if it is plain. */
  readonly plain?: Denotation & { kind: 'plain' };
}

function slotFor({ words }: Inference, variable: Variable, term?: Term): Slot {
  const { key } = variable;
  const arity = term?.kind === 'fn' ? term.rules[0].patterns.length : 1;
  const effect = (): SetVariable => (key ? words.global(`effect ${key}`, 'set') : words.set());
  const plain = isPlain(variable.type, arity) ? ({ kind: 'plain', arity, effect: effect() } as const) : undefined;
  return { variable, shared: key && !plain ? words.global(key, words.sort) : words.type(), plain };
}

/** Schemes for types that share their constraints, which are solved only once. */
function quantifyAll(state: Inference, mark: Mark, types: readonly Annotated[]): Scheme<'term' | 'flow' | 'set'>[] {
  if (types.length <= 1) return types.map((type) => state.system.quantify(mark, type));
  const { words } = state;
  const group = state.system.quantify(mark, words.record(types));
  const system = new ConstraintSystem(words.universe);
  const start = system.mark();
  const members = types.map(() => words.type());
  system.include(system.instantiate(group), words.record(members), 0);
  return members.map((member) => system.quantify(start, member));
}

/** Gives each name its denotation. With a mark, the names are generalised over what was made since. */
function conclude(state: Inference, types: ReadonlyMap<Slot, Annotated>, mark: Mark | undefined): void {
  const { words, probes } = state;
  const others = [...types].filter(([{ plain }]) => !plain);
  for (const [{ variable, plain }, type] of types) {
    if (!plain) continue;
    const effect = words.set();
    state.flow(
      type,
      state.curried(
        Array.from({ length: plain.arity }, () => words.type()),
        effect,
        words.type(),
      ),
    );
    state.flow(effect, plain.effect);
    state.denote(variable, plain);
  }
  const schemes = mark
    ? quantifyAll(
        state,
        mark,
        others.map(([, type]) => type),
      )
    : [];
  others.forEach(([{ variable, shared }, type], index) => {
    const scheme = schemes.at(index);
    state.result.observed.set(variable, { kind: 'single', type });
    if (scheme || variable.key) probes.flow(type, probes.caller(variable.type, PASSED_IN));
    if (scheme && (scheme.constraints.length <= MAX_SCHEME[words.precision] || hasVariables(variable.type))) {
      state.denote(variable, { kind: 'scheme', scheme });
    } else {
      state.flow(type, shared);
      state.denote(variable, { kind: 'single', type: shared });
    }
  });
}

function inferFunctions(state: Inference, functions: readonly Definition[], place: Place): void {
  const slots = functions.map(({ variable, term }) => slotFor(state, variable, term));
  const mark = state.system.mark();
  const types = new Map<Slot, Annotated>();
  for (const [index, slot] of slots.entries()) {
    const { variable, plain } = slot;
    state.define(variable, functions[index].term);
    const type = plain && functions[index].term.kind === 'fn' ? undefined : state.words.type();
    if (type !== undefined) types.set(slot, type);
    state.denoteWithin(variable, plain ?? { kind: 'single', type: type ?? slot.shared });
  }
  for (const [index, slot] of slots.entries()) {
    const { term } = functions[index];
    if (slot.plain && term.kind === 'fn') {
      inferBody(state, term, slot.plain.effect);
      state.denote(slot.variable, slot.plain);
    } else {
      state.flow(infer(state, term, place), types.get(slot));
    }
  }
  conclude(state, types, mark);
}

function inferValue(state: Inference, { pattern, term, coverage, isGeneral }: ValueBinding, place: Place): void {
  if (pattern.kind === 'bind' && !pattern.inner) {
    if (term.kind === 'fn') return inferFunctions(state, [{ variable: pattern.variable, term }], place);
    const alias =
      term.kind === 'variable' && !term.isDoubtful && term.variable.key ? state.lookUp(term.variable) : undefined;
    if (alias) {
      state.define(pattern.variable, term);
      return state.denote(pattern.variable, alias);
    }
  }
  const carriers = variablesOf(pattern).filter(({ type }) => carries(type));
  const slots = new Map(carriers.map((variable) => [variable, slotFor(state, variable)]));
  const mark = isGeneral ? state.system.mark() : undefined;
  const types = new Map<Slot, Annotated>();
  bindPattern(state, pattern, infer(state, term, place), (variable, type) => {
    const slot = slots.get(variable);
    if (slot) types.set(slot, type);
    state.define(variable, term);
  });
  conclude(state, types, mark);
  noteFailure(state, coverage, 'bind', term, place, pattern);
}

export function inferBinding(state: Inference, binding: Binding, place: Place): void {
  if (binding.kind === 'recursive') inferFunctions(state, binding.functions, place);
  else if (binding.kind === 'value') inferValue(state, binding, place);
}

/** `earlier` has the top-level names of the files before this one. */
export function inferFile(
  words: Vocabulary,
  bindings: readonly Binding[],
  earlier: ReadonlyMap<string, Denotation>,
  pause?: Pause,
): Inferred {
  const state = new Inference(words, earlier);
  for (const binding of bindings) {
    const place = { effect: words.set(), body: { sites: [] }, guard: undefined, handling: undefined };
    inferBinding(state, binding, place);
    if (binding.kind === 'value' && place.body.sites.length > 0) {
      state.result.statements.push({ binding, effect: place.effect, body: place.body });
      state.result.visible.add(place.effect);
    }
    pause?.();
  }
  return state.result;
}
