/** The run of one top-level declaration: its budget, its names, and the ways in which it ends. */
import type { Exception, Term, Variable } from '../core/terms.js';
import { is, literal, OPAQUE, type Datum, type Packet, type Scope } from './data.js';
import type { Call } from './models/model.js';
import type { Ending, Outcome } from './outcome.js';
import { wordsToTry } from './samples.js';
import type { Store } from './store.js';

const MAX_STEPS = 100_000;
/** Of terms that wait for the value of another. A call in tail position does not count. */
const MAX_DEPTH = 600;

/** Made once, since a stack trace would cost more than most declarations. The outcome says why it was thrown. */
export const UNWINDING = new Error('a dry run is unwinding');

/** What the declarations of one run share. */
export interface Run {
  readonly store: Store;
  readonly input: ReturnType<Call['input']>;
  /** By their text. */
  readonly literals: Map<string, Datum>;
}

export function operandsIn(given: readonly Datum[]): Datum[] {
  return given.flatMap((value) => (is(value, 'record') ? value.items : [value]));
}

export class Attempt {
  /** The term that last had to choose. */
  choice?: Term = undefined;
  depth = 0;
  handlers = 0;
  steps = 0;

  constructor(
    readonly run: Run,
    readonly outcome: Outcome,
  ) {}

  end(ending: Ending, raised?: Packet): never {
    if (ending === 'stuck' && this.choice) this.outcome.leaveUndecided(this.choice);
    this.outcome.ending = ending;
    this.outcome.raised = raised;
    throw UNWINDING;
  }

  fail(key: string, maker: Term): never {
    this.end('raised', { kind: 'exception', key, stamp: undefined, maker, payload: OPAQUE });
  }

  charge(steps: number): void {
    if ((this.steps += steps) > MAX_STEPS) this.end('too long');
  }

  descend(frames: number): void {
    if ((this.depth += frames) > MAX_DEPTH) this.end('too long');
  }

  skip(): Datum {
    this.outcome.hasSkipped = true;
    this.run.store.forgetAll();
    return OPAQUE;
  }

  /** Code that is not followed gets these values, and may call them. */
  skipOver(given: readonly Datum[]): Datum {
    for (const part of operandsIn(given)) this.leaveUncalled(part);
    return this.skip();
  }

  leaveUncalled(value: Datum): void {
    if (is(value, 'closure')) this.outcome.leaveUndecided(value.lambda);
    if (is(value, 'built-in')) this.outcome.leaveUndecided(value.term);
  }

  noteComparison(first: Datum, second: Datum): void {
    wordsToTry(first, second)?.forEach((word) => (this.outcome.words ??= new Set()).add(word));
  }

  define(variable: Variable, value: Datum, outer: Scope | undefined): Scope | undefined {
    if (!variable.key) return { outer, name: variable, value };
    this.run.store.define(variable.key, value);
    return outer;
  }

  lookUp(variable: Variable, scope: Scope | undefined): Datum {
    return variable.key ? this.run.store.lookUp(variable.key) : (this.#find(variable, scope) ?? OPAQUE);
  }

  stampOf(exception: Exception, scope: Scope | undefined): Datum | undefined {
    return exception.isGenerative ? this.#find(exception, scope) : undefined;
  }

  literal(text: string): Datum {
    const { literals } = this.run;
    let value = literals.get(text);
    if (value === undefined) literals.set(text, (value = literal(text)));
    return value;
  }

  #find(name: object, innermost: Scope | undefined): Datum | undefined {
    for (let scope = innermost; scope; scope = scope.outer) {
      if (scope.name === name) return scope.value;
      this.steps += 1 / 32;
    }
    return undefined;
  }
}
