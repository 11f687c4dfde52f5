import type { Head, SetExpr, SetVariable } from '../../../../solver/src/index.js';
import { basis } from '../basis/basis.js';
import { spanOf, type Exception, type Pattern, type Rule, type Variable } from '../core/terms.js';
import { partsOf, variablesOf } from '../core/walk.js';
import { reveal } from '../types/type.js';
import { carries } from './carriers.js';
import { Catcher, exceptionsOf } from './catching.js';
import type { Inference } from './state.js';
import { PASSED_IN, UNKNOWN, type Annotated } from './vocabulary.js';

export type Bind = (variable: Variable, type: Annotated) => void;

/** What the Basis itself puts in the `cause` of an `Io`. */
const IO_CAUSES = ['OS.SysErr', 'IO.ClosedStream'];

function bindsCarrier(pattern: Pattern): boolean {
  return (pattern.kind === 'bind' && carries(pattern.variable.type)) || partsOf(pattern).some(bindsCarrier);
}

function exceptionsIn(state: Inference, value: Annotated): SetVariable {
  const set = state.words.set();
  state.flow(value, state.words.exn(set));
  return set;
}

function payloadOfException(state: Inference, exception: Exception, payload: Pattern, value: Annotated): Annotated {
  const { words } = state;
  const head = words.argumentHeadOf(exception);
  const markers = [words.marker(UNKNOWN), words.marker(PASSED_IN)];
  const [set, type] = [exceptionsIn(state, value), words.type()];
  // A projection or a condition meets each source by itself, and a pattern takes a whole set at once.
  const only = (...heads: Head[]): SetExpr =>
    state.setOf(words.universe.intersection(set, words.universe.only(...heads)));
  if (head) state.flow(only(head), words.universe.projection(head, 0, type));
  if (exception.key === basis().exception('IO.Io').key) {
    const causes = IO_CAUSES.flatMap((name) => state.fromBasis(basis().exception(name)));
    const term = { kind: 'unknown', ...spanOf(payload), type: payload.type, runs: false } as const;
    state.origin(
      { effect: set, body: { file: state.result, sites: [] }, guard: undefined, handling: undefined },
      'value',
      term,
      causes,
    );
    for (const cause of causes) state.flow(state.arbitrary(payload.type, cause), type);
  }
  // An exception that is not known may be this one, with any argument.
  const marked = only(...markers);
  for (const marker of markers)
    state.flow(marked, words.universe.when(marker, state.arbitrary(payload.type, marker), type));
  return type;
}

function headsOf(state: Inference, exceptions: readonly Exception[]): Head[] {
  return exceptions.flatMap((exception) => state.words.headsOf(exception));
}

/** In `e as Fail _`, `e` can only be a `Fail`. */
function narrowed(state: Inference, inner: Pattern | undefined, value: Annotated): Annotated {
  const { words } = state;
  const exceptions = inner && exceptionsOf(inner);
  if (!exceptions) return value;
  const pattern = words.universe.only(
    ...headsOf(state, exceptions),
    words.marker(UNKNOWN),
    words.marker(PASSED_IN),
    words.label,
  );
  return words.exn(state.setOf(words.universe.intersection(exceptionsIn(state, value), pattern)));
}

export function bindPattern(state: Inference, pattern: Pattern, given: Annotated | undefined, bind: Bind): void {
  if (!bindsCarrier(pattern)) return;
  const { words } = state;
  const value = given ?? words.type();
  const type = reveal(pattern.type);
  switch (pattern.kind) {
    case 'bind':
      bind(pattern.variable, narrowed(state, pattern.inner, value));
      return pattern.inner && bindPattern(state, pattern.inner, value, bind);
    case 'record': {
      const fields = type.kind === 'record' ? type.labels.map(() => words.type()) : [];
      if (type.kind === 'record') state.flow(value, words.record(fields));
      for (const { label, value: part } of pattern.fields)
        bindPattern(
          state,
          part,
          type.kind === 'record' ? fields[type.labels.indexOf(label)] : state.arbitrary(part.type),
          bind,
        );
      return;
    }
    case 'construct':
    case 'exception': {
      if (!pattern.payload) return;
      const payload =
        pattern.kind === 'construct'
          ? state.payloadOf(pattern.constructor, value)
          : payloadOfException(state, pattern.exception, pattern.payload, value);
      return bindPattern(
        state,
        pattern.payload,
        pattern.isDoubtful ? state.doubted(payload, pattern.payload.type) : payload,
        bind,
      );
    }
    case 'vector': {
      const element = words.type();
      if (type.kind === 'constructed')
        state.flow(
          value,
          words.data(type.tycon, [element], () => words.set()),
        );
      return pattern.items.forEach((item) => bindPattern(state, item, element, bind));
    }
    case 'or': {
      const merged = new Map(variablesOf(pattern).map((variable) => [variable, words.type() as Annotated]));
      for (const item of pattern.items)
        bindPattern(state, item, value, (variable, part) => state.flow(part, merged.get(variable)));
      return merged.forEach((union, variable) => carries(variable.type) && bind(variable, union));
    }
    case 'unknown':
      return pattern.payload && bindPattern(state, pattern.payload, state.arbitrary(pattern.payload.type), bind);
  }
}

/** The exceptions of a set that have got past the arms of a match so far. */
export class Remainder {
  readonly catcher: Catcher;

  constructor(
    readonly state: Inference,
    readonly arriving: SetVariable,
  ) {
    this.catcher = new Catcher((exception) => !exception.isGenerative || state.confined.get(exception) === true);
  }

  static ofValue(state: Inference, value: Annotated): Remainder {
    return new Remainder(state, exceptionsIn(state, value));
  }

  set(): SetExpr {
    const { universe } = this.state.words;
    const { catchesAll, caught } = this.catcher;
    if (catchesAll) return universe.zero;
    return caught.length === 0
      ? this.arriving
      : universe.intersection(this.arriving, universe.except(...headsOf(this.state, caught)));
  }

  pass(rule: Rule, bind: Bind): void {
    const { state } = this;
    if (bindsCarrier(rule.patterns[0]))
      bindPattern(state, rule.patterns[0], state.words.exn(state.setOf(this.set())), bind);
    this.catcher.add(rule);
  }
}
