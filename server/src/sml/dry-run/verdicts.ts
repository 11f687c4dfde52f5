/** What dry runs of a program show of each top-level declaration. They rank exceptions, and rule none out. */
import type { Pause } from '../../analysis/language.js';
import { mentionsOf } from '../core/mentions.js';
import { contains, identityOf, type Binding, type Identity, type Term } from '../core/terms.js';
import { variablesBoundBy } from '../core/walk.js';
import type { Run } from './attempt.js';
import { Dependence } from './data.js';
import { runDeclaration } from './interpreter.js';
import { isInput } from './models/system.js';
import type { Outcome } from './outcome.js';
import { Samples, type Sample } from './samples.js';
import { Store } from './store.js';

export type Verdict =
  /** A run raises it: every run, if there is no sample. */
  | { readonly kind: 'raised'; readonly sample?: Sample }
  /** The declaration reads no input, and its run does not raise it. */
  | { readonly kind: 'not raised' }
  /** The declaration reads no input. For want of a library's work, its run lost track at the very place, or before it. */
  | { readonly kind: 'reached' | 'not reached' }
  /** The declaration reads no input. Its run did not raise it, but took too long or lost track. */
  | { readonly kind: 'not seen' }
  /** The declaration reads input, and no sample raises it. */
  | { readonly kind: 'needs other input' };

/** Tells whether a declaration names some input, or one that does. It reads no more of the program than it must. */
function inputFinder(bindings: readonly Binding[]): (binding: Binding) => boolean {
  const declarations = new Map<Identity, Binding>();
  for (const binding of bindings)
    for (const variable of variablesBoundBy(binding)) declarations.set(identityOf(variable), binding);
  const known = new Map<Binding, boolean>();
  return (root) => {
    const reached = new Map<Binding, Binding | undefined>([[root, undefined]]);
    for (const binding of reached.keys()) {
      if (known.get(binding) === false) continue;
      const { names, primitives } = mentionsOf(binding);
      if (known.has(binding) || primitives.some(({ name }) => isInput(name))) {
        for (let user: Binding | undefined = binding; user; user = reached.get(user)) known.set(user, true);
        return true;
      }
      for (const name of names) {
        const named = declarations.get(name);
        if (named && !reached.has(named)) reached.set(named, binding);
      }
    }
    for (const binding of reached.keys()) known.set(binding, false);
    return false;
  };
}

/** What the runs have shown of one declaration. */
interface History {
  readonly binding: Binding;
  /** The first is that of the first run. */
  readonly outcomes: Outcome[];
  /** Those before the last edit. */
  earlier: readonly Outcome[] | undefined;
  raised?: { maker: Term; key: string; sample?: Sample }[];
  readsInput: boolean;
}

/** A declaration is run again, for another sample or after an edit, only if something that it has read is different. */
export class Verdicts {
  /** How many declarations had to be run. */
  runCount = 0;
  readonly #store: Store;
  readonly #histories = new Map<Binding, History>();
  readonly #namesInput: (binding: Binding) => boolean;
  #usesSample = false;

  /** It spends `earlier`, which are of the program before an edit. */
  constructor(bindings: readonly Binding[], earlier?: Verdicts, pause?: Pause) {
    const store = (this.#store = earlier ? earlier.#store : new Store());
    let finder: ReturnType<typeof inputFinder> | undefined;
    this.#namesInput = (binding) => (finder ??= inputFinder(bindings))(binding);
    for (const binding of bindings) {
      const outcomes = earlier && earlier.#histories.get(binding)?.outcomes;
      this.#histories.set(binding, { binding, outcomes: [], earlier: outcomes, raised: undefined, readsInput: false });
    }
    const [samples, literals] = [new Samples(), new Map()];
    for (const sample of samples.all) {
      const input = { ...sample, standardInput: { kind: 'stream', rest: sample.text ?? '' } } as const;
      this.#run({ store, input, literals }, sample, samples, pause);
      if (!this.#usesSample) break;
    }
    for (const history of this.#histories.values()) history.earlier = undefined;
  }

  of(binding: Binding, maker: Term, key: string): Verdict {
    const history = this.#histories.get(binding);
    const raised = history?.raised?.find((each) => each.maker === maker && each.key === key);
    if (raised) return { kind: 'raised', sample: raised.sample };
    if (history?.readsInput) return { kind: 'needs other input' };
    const outcome = history?.outcomes[0];
    if (outcome?.unmodelled?.has(maker)) return { kind: 'reached' };
    if (!outcome || outcome.ending === 'too long') return { kind: 'not seen' };
    const isReached = [...(outcome.undecided ?? [])].some((term) => contains(term, maker));
    if (!isReached && !outcome.hasSkipped) return { kind: outcome.hasSkippedCallbacks ? 'not seen' : 'not raised' };
    if (outcome.footprint.dependence === Dependence.Constants) return { kind: 'not seen' };
    return { kind: isReached ? 'reached' : 'not reached' };
  }

  #run(run: Run, sample: Sample, samples: Samples, pause?: Pause): void {
    /** The sample has ended the program, so it says nothing of the declarations that follow. */
    let isOver = false;
    run.store.beginRun();
    for (const history of this.#histories.values()) {
      const { footprint, raised, ending, words } = this.#outcomeOf(history, run, pause);
      const [readsInput, usesSample] = [
        footprint.dependence >= Dependence.Input,
        footprint.dependence === Dependence.Sample,
      ];
      words?.forEach((word) => samples.add(word));
      this.#usesSample ||= usesSample;
      history.readsInput ||= readsInput;
      if (raised && !(readsInput && isOver))
        (history.raised ??= []).push({ maker: raised.maker, key: raised.key, sample: usesSample ? sample : undefined });
      isOver ||= readsInput && (ending === 'raised' || ending === 'exited');
    }
  }

  #outcomeOf({ binding, outcomes, earlier }: History, run: Run, pause?: Pause): Outcome {
    const first = outcomes.at(0);
    // What took too long once is not tried for each sample.
    const isHopeless = first?.ending === 'too long' && first.footprint.dependence !== Dependence.Sample;
    const known = isHopeless ? first : this.#repeatable(outcomes, binding);
    let outcome = known ?? (earlier && this.#repeatable(earlier, binding));
    if (outcome) run.store.replay(outcome.footprint);
    else {
      outcome = runDeclaration(run, binding, this.#namesInput);
      this.runCount++;
      pause?.();
    }
    if (!known && (!first || outcome.footprint.dependence !== Dependence.Sample)) outcomes.push(outcome);
    return outcome;
  }

  #repeatable(outcomes: readonly Outcome[], binding: Binding): Outcome | undefined {
    for (const outcome of outcomes) {
      const { footprint, hasSkipped, namesInput } = outcome;
      if (footprint.dependence === Dependence.Sample || !this.#store.isAsRead(footprint)) continue;
      if (!hasSkipped || namesInput === this.#namesInput(binding)) return outcome;
    }
    return undefined;
  }
}
