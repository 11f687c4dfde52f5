import type { Pause } from '../../analysis/language.js';
import type { Binding, Term, ValueBinding, Variable } from '../core/terms.js';
import { variablesBoundBy, variablesOf } from '../core/walk.js';
import { isPlain } from './carriers.js';
import { begin, generalise } from './generalise.js';
import type { Denotation, Inferred, TopLevel } from './inferred.js';
import { bindPattern } from './patterns.js';
import { Inference, type Enclosing } from './state.js';
import { infer, inferBody, noteFailure } from './terms.js';
import type { Annotated, Vocabulary } from './vocabulary.js';

type Plain = Denotation & { kind: 'plain' };

/** To be made before a declaration begins, so that no scheme binds the effect. */
function plainFor({ words }: Inference, { key, type }: Variable, arity: number): Plain | undefined {
  if (!isPlain(type, arity)) return undefined;
  return { kind: 'plain', arity, effect: key ? words.global(`effect ${key}`, 'set') : words.set() };
}

function inferFunctions(
  state: Inference,
  functions: readonly { variable: Variable; term: Term }[],
  place: Enclosing,
): void {
  const plains = functions.map(({ variable, term }) =>
    term.kind === 'fn' ? plainFor(state, variable, term.rules[0].patterns.length) : undefined,
  );
  const beginning = begin(state);
  const types = new Map<Variable, Annotated>();
  functions.forEach(({ variable, term }, index) => {
    const plain = plains[index];
    state.define(variable, term);
    if (plain) return state.denote(variable, plain);
    const type = state.words.type();
    types.set(variable, type);
    state.denoteWithin(variable, { kind: 'single', type });
  });
  functions.forEach(({ variable, term }, index) => {
    const plain = plains[index];
    if (plain && term.kind === 'fn') inferBody(state, term, plain.effect);
    else state.flow(infer(state, term, place), types.get(variable));
  });
  generalise(state, types, beginning);
}

function inferValue(state: Inference, { pattern, term, coverage, isGeneral }: ValueBinding, place: Enclosing): void {
  if (pattern.kind === 'bind' && !pattern.inner) {
    if (term.kind === 'fn') return inferFunctions(state, [{ variable: pattern.variable, term }], place);
    const alias =
      term.kind === 'variable' && !term.isDoubtful && term.variable.key ? state.lookUp(term.variable) : undefined;
    if (alias) {
      state.define(pattern.variable, term);
      return state.denote(pattern.variable, alias);
    }
  }
  if (pattern.kind === 'bind') state.define(pattern.variable, term);
  const { words } = state;
  const plains = new Map(variablesOf(pattern).map((variable) => [variable, plainFor(state, variable, 1)]));
  const beginning = isGeneral ? begin(state) : undefined;
  const types = new Map<Variable, Annotated>();
  bindPattern(state, pattern, infer(state, term, place), (variable, type) => {
    const plain = plains.get(variable);
    if (!plain) return void types.set(variable, type);
    const effect = words.set();
    state.flow(type, words.arrow(words.type(), effect, words.type()));
    state.flow(effect, plain.effect);
    state.denote(variable, plain);
  });
  generalise(state, types, beginning);
  noteFailure(state, coverage, 'bind', term, place, pattern);
}

export function inferBinding(state: Inference, binding: Binding, place: Enclosing): void {
  if (binding.kind === 'recursive') inferFunctions(state, binding.functions, place);
  else if (binding.kind === 'value') inferValue(state, binding, place);
}

/** `owner` is unique to these bindings. `earlier` has the top-level names of the files before this one. */
export function inferFile(
  words: Vocabulary,
  owner: string,
  bindings: readonly Binding[],
  earlier: TopLevel,
  pause?: Pause,
): Inferred {
  const state = new Inference(words, earlier);
  let unnamed = 0;
  for (const binding of bindings) {
    if (binding.kind === 'exception') continue;
    state.beginDeclaration(variablesBoundBy(binding).at(0)?.key ?? `${unnamed++} ${owner}`);
    state.guards.declare(binding);
    const place = {
      effect: words.set(),
      body: { file: state.result, sites: [] },
      guard: undefined,
      handling: undefined,
    };
    inferBinding(state, binding, place);
    if (binding.kind === 'value' && place.body.sites.length > 0) {
      state.result.statements.push({ binding, effect: place.effect, body: place.body });
      state.result.visible.add(place.effect);
    }
    pause?.();
  }
  state.result.size = state.size + state.probes.size;
  return state.result;
}
