/** Solves values for one question at a time: near it first, and further only if that leaves the answer incomplete. */
import { groupBy } from '../../analysis/collections.js';
import type { Precision } from '../../analysis/language.js';
import { sizeOf } from '../core/mentions.js';
import type { Binding } from '../core/terms.js';
import { termsOf } from '../core/walk.js';
import { ValueAnalysis, type Program } from './analysis.js';
import { Slicer } from './slices.js';

/** How many terms an attempt may take in. Each costs some twenty steps, and more the more there are. */
export interface Budgets {
  /** Around a question, at first. */
  readonly near: number;
  /** For an attempt that leaves out nothing that matters. */
  readonly whole: number;
  /** For a second attempt that does. */
  readonly far: number;
}

const BUDGETS: Budgets = { near: 8000, whole: 250_000, far: 60_000 };
/** The analyses that are kept have about so many terms in all. */
const KEPT_TERMS = 300_000;
const KEPT_ANALYSES = 64;

function areSame(first: readonly unknown[], second: readonly unknown[]): boolean {
  return first.length === second.length && first.every((each, index) => each === second[index]);
}

function fileOf(binding: Binding): string | undefined {
  return termsOf(binding).at(0)?.file;
}

/** The latest analyses. One serves again, after any edit, if it is of the same declarations. */
export class KeptAnalyses {
  /** The one that was used last comes first. */
  #kept: { readonly program: Program; readonly analysis: ValueAnalysis; readonly size: number }[] = [];

  constructor(readonly precision: Precision) {}

  of(program: Program, onSolved: (analysis: ValueAnalysis) => void): ValueAnalysis {
    const { bindings, open, exposed } = program;
    const known = this.#kept.find(
      ({ program: other }) =>
        areSame(other.bindings, bindings) &&
        areSame(other.open, open) &&
        areSame(other.exposed, exposed) &&
        other.maxCopied === program.maxCopied,
    );
    const size = known?.size ?? sizeOf(bindings);
    let total = size;
    this.#kept = this.#kept.filter(
      (each, index) => each !== known && (total += each.size) <= KEPT_TERMS && index < KEPT_ANALYSES,
    );
    const analysis = known?.analysis ?? new ValueAnalysis(program, this.precision);
    this.#kept.unshift({ program, analysis, size });
    if (!known) onSolved(analysis);
    return analysis;
  }
}

/** The values of files that use each other. */
export class ClusterValues {
  #slicer?: Slicer;

  constructor(
    readonly bindings: readonly Binding[],
    readonly analyse: (program: Program) => ValueAnalysis,
    readonly budgets = BUDGETS,
  ) {}

  get slicer(): Slicer {
    return (this.#slicer ??= new Slicer(this.bindings));
  }

  /** `seeds` are the declarations that the question is in. */
  answer<Answer>(
    seeds: readonly Binding[],
    ask: (analysis: ValueAnalysis) => Answer,
    isComplete: (answer: Answer) => boolean,
  ): Answer {
    const { near } = this.budgets;
    const slice = this.slicer.sliceOf(seeds, near);
    const first = ask(this.analyse(slice.isWhole ? slice : { ...slice, maxCopied: near }));
    if (slice.isWhole || isComplete(first)) return first;
    const wider = this.analyse(this.#widened(seeds));
    return wider.isComplete ? ask(wider) : first;
  }

  /** Analyses that together answer for every file. Each takes as many files as the budget has room for. */
  *batches(): Generator<{ files: ReadonlySet<string | undefined>; analysis: ValueAnalysis }> {
    const all = [...groupBy(this.bindings, fileOf)];
    const pending = [all];
    for (let batch; (batch = pending.pop());) {
      const seeds = batch.flatMap(([, bindings]) => bindings);
      const isAffordable =
        batch.length === 1 || sizeOf(seeds) <= (batch === all ? this.budgets.whole : this.budgets.far);
      const analysis = isAffordable ? this.analyse(this.slicer.sliceOf(seeds, this.budgets.near)) : undefined;
      if (analysis && (analysis.isComplete || batch.length === 1))
        yield { files: new Set(batch.map(([file]) => file)), analysis };
      else pending.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1));
    }
  }

  /** All the questions in a file share it, and those in the cluster do if there is room for all of that. */
  #widened(seeds: readonly Binding[]): Program {
    const { bindings, budgets, slicer } = this;
    if (sizeOf(bindings) <= budgets.whole) return { bindings, open: bindings, exposed: [] };
    const files = new Set(seeds.map(fileOf));
    const around = bindings.filter((binding) => files.has(fileOf(binding)));
    const whole = slicer.sliceOf(around, budgets.whole);
    return whole.isWhole ? whole : slicer.sliceOf(around, budgets.far);
  }
}
