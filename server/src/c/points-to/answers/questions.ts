/** What the user asks of one program's pointers. It remembers the objects that it names, so it lasts until the text changes. */
import type { SetVariable } from '../../../../../solver/src/index.js';
import { remembered } from '../../../analysis/collections.js';
import {
  OUTSIDE,
  type Boundary,
  type Cell,
  type Span,
  type Target,
  type TraceStep,
} from '../../../analysis/findings.js';
import type { Pause } from '../../../analysis/language.js';
import type { LayoutType } from '../../ir/layout-type.js';
import type { PointsToAnalysis } from '../analysis.js';
import { callAt, type Point } from '../refine/program/callers.js';
import type { ProgramIndex } from '../refine/program/index.js';
import { layoutTypeOf, type Referent } from '../refine/referents.js';
import { NO_BUDGET, Refinement } from '../refine/refinement.js';
import { includesKind, type Source } from '../refine/sources.js';
import { boundariesOf } from './boundaries.js';
import { isGuarded } from './guards.js';
import type { Mention, Pointer } from './mentions.js';
import { nullReasonOf } from './null-reason.js';
import { keyOfSpan } from './order.js';
import { pointersIn } from './pointers-in.js';
import { pointedBy, type Pointed } from './referents-of.js';
import { targetOf } from './targets.js';
import { traceOfBoundary, traceOfTarget } from './traces.js';

export interface Wanted {
  readonly name: string;
  /** Tells apart targets of one name. */
  readonly span?: Span;
}

interface Reach {
  readonly targets: readonly Target[];
  readonly boundaries: readonly Boundary[];
  readonly isReachable: boolean;
  readonly mayBeNull: boolean;
  readonly nullReason: TraceStep | undefined;
}

/** A solved question. */
export interface Refined {
  readonly refinement: Refinement;
  readonly set: SetVariable;
  readonly sources: readonly Source[];
}

export class Questions {
  readonly #index: ProgramIndex;
  /** By `Target.object`. */
  readonly #named = new Map<string, Referent>();
  readonly #cells = new Map<string, Cell[]>();
  /** By the key of a type. */
  readonly #hasPointers = new Map<string, boolean>();

  constructor(private readonly analysis: PointsToAnalysis) {
    this.#index = analysis.index;
  }

  /** The mentions are one expression, which a macro or a header has repeated. They share one budget. */
  about(mentions: readonly Mention[]): Reach {
    const refinement = new Refinement(
      this.#index,
      this.analysis.budget,
      mentions.map(({ routine }) => routine),
    );
    const answers = mentions.map((mention) => ({ mention, ...this.#refine(mention, refinement) }));
    const sources = [...new Set(answers.flatMap((answer) => answer.sources))];
    const [{ pointee }] = mentions;
    const { targets, isCut } = this.#targetsOf(sources, pointee);
    const boundaries = this.#isComplete(sources, targets) ? [] : boundariesOf(this.#index, sources, mentions[0]);
    if (isCut) boundaries.push({ kind: 'limit', name: mentions[0].routine.entity.name, span: mentions[0].span });
    const nullable = answers.find((answer) => this.#hasNull(answer.sources) && !isGuarded(answer.mention));
    return {
      targets,
      boundaries,
      isReachable: mentions.some(({ routine }) => this.#index.reachability.isReachable(routine.entity)),
      mayBeNull: nullable !== undefined,
      nullReason: nullable && nullReasonOf(nullable.mention.routine, nullable),
    };
  }

  boundariesOfCall(call: Point): Boundary[] {
    const callee = { routine: call.routine, value: callAt(call).callee };
    const refinement = new Refinement(this.#index, NO_BUDGET);
    return boundariesOf(this.#index, refinement.sourcesOf(refinement.valueOf(callee.routine, callee.value)), callee);
  }

  /** `object` is a `Target.object`. */
  cellsOf(object: string, pause?: Pause): Cell[] {
    const referent = this.#named.get(object);
    return referent ? remembered(this.#cells, object, () => this.#cellsIn(referent, pause)) : [];
  }

  #cellsIn(referent: Referent, pause: Pause | undefined): Cell[] {
    const layout = layoutTypeOf(referent) as LayoutType;
    const refinement = new Refinement(this.#index, this.analysis.budget);
    const scalars = pointersIn(this.#index.wholeOf(layout, referent.kind === 'heap'));
    const sets = scalars.map((scalar) => refinement.contentsOf(referent, scalar));
    return scalars.map(({ path, type, isArray, parent }, at) => {
      pause?.();
      const sources = refinement.sourcesOf(sets[at]);
      const { targets, isCut } = this.#targetsOf(sources, type.kind === 'pointer' ? type.pointee : undefined);
      const field = path.replace(/^(\[\])?\./, '') + (isArray && parent ? '[]' : '');
      return { field, targets, complete: !isCut && this.#isComplete(sources, targets) };
    });
  }

  /** How the target gets to the pointer. `arrival` is the last step; with no message, it names the target. */
  explain(pointer: Pointer, wanted: Wanted, arrival: TraceStep): TraceStep[] | undefined {
    const isWanted = ({ referent, at }: Pointed): boolean => {
      const { name, span } = targetOf(referent, at, pointer.pointee);
      return name === wanted.name && (!wanted.span || keyOfSpan(span) === keyOfSpan(wanted.span));
    };
    // A call's callees are refined less than a pointer is, so one may be missing from the finer answer.
    for (const budget of [this.analysis.budget, NO_BUDGET]) {
      const refined = this.#refine(pointer, new Refinement(this.#index, budget, [pointer.routine]));
      const pointed = pointedBy(this.#index, refined.sources, pointer.pointee).pointed.find(isWanted);
      const target = pointed && targetOf(pointed.referent, pointed.at, pointer.pointee);
      if (target) return traceOfTarget(this.#index, refined, pointed, target, arrival);
      const trace = wanted.name === OUTSIDE ? traceOfBoundary(this.#index, refined, arrival) : undefined;
      if (trace || pointer.pointee.kind !== 'function') return trace;
    }
    return undefined;
  }

  #refine({ routine, value, inMemory }: Pointer, refinement: Refinement): Refined {
    const ask = (asked: Refinement): Refined => {
      const set = inMemory ? asked.contentsAt(routine, value) : asked.valueOf(routine, value);
      return { refinement: asked, set, sources: asked.sourcesOf(set) };
    };
    const refined = ask(refinement);
    // Memory that no store is seen to fill, not even with null, was filled in a way that refining does not follow.
    return refined.sources.length > 0 ? refined : ask(new Refinement(this.#index, NO_BUDGET));
  }

  #targetsOf(sources: readonly Source[], pointee: LayoutType | undefined): { targets: Target[]; isCut: boolean } {
    const { pointed, isCut } = pointedBy(this.#index, sources, pointee);
    const targets = pointed.map(({ referent, at }) => {
      const target = targetOf(referent, at, pointee);
      const layout = layoutTypeOf(referent);
      if (target.object === undefined || !layout) return target;
      this.#named.set(target.object, referent);
      const hasPointers = remembered(
        this.#hasPointers,
        layout.key,
        () => pointersIn(this.#index.wholeOf(layout, false)).length > 0,
      );
      return { ...target, hasPointers };
    });
    return { targets, isCut };
  }

  #hasNull(sources: readonly Source[]): boolean {
    return includesKind(this.#index.solution, sources, 'null');
  }

  #isComplete(sources: readonly Source[], targets: readonly Target[]): boolean {
    const { solution } = this.#index;
    if (solution.isInterim && sources.some(({ kind }) => kind === 'unrefined')) return false;
    // A number that a union or a copy has put in a pointer is all that is known of it.
    const isNumber = targets.length === 0 && includesKind(solution, sources, 'number');
    return !isNumber && !includesKind(solution, sources, 'mark');
  }
}
