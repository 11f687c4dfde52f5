import { append } from '../collections/interner.js';
import { Kind, ZERO } from '../expressions/kinds.js';
import type { RowShape, Store } from '../expressions/store.js';

import type { Resolver } from '../resolver.js';

export interface RowConstraint {
  readonly lower: number;
  readonly upper: number;
  readonly reason: number;
  /** Only the labels and the shapes of the fields are related, not their sets. */
  readonly shapeOnly: boolean;
}

/** A variable is a closed row whose labels are not all known yet. */
const HEIGHTS = { minimal: 0, closed: 1, variable: 1, maximal: 2 };
const BARE_VARIABLE: RowShape = { labels: [], ending: 'variable' };

/**
 * Resolves Row constraints label by label. A row variable gets a field variable for each label that it must have, and
 * the constraints that it stands in are then applied to that label. Labels are finite, so this ends.
 */
export class RowSolver {
  readonly all: RowConstraint[] = [];
  /** By the variables at their ends. */
  readonly constraints = new Map<number, RowConstraint[]>();
  private readonly fields = new Map<number, Map<string, number>>();
  /** For each field variable: the reason of the constraint that made it, and the field on the other side. */
  private readonly makers = new Map<number, [reason: number, opposite: number]>();
  private readonly pending: [RowConstraint, string][] = [];
  private readonly store: Store;

  constructor(private readonly resolver: Resolver) {
    this.store = resolver.universe.store;
  }

  resolve(lower: number, bound: number, reason: number): void {
    const shapeOnly = this.store.kind(bound) === Kind.SameShape;
    const upper = shapeOnly ? this.store.operand(bound, 0) : bound;
    const [low, high] = [lower, upper].map((row) => HEIGHTS[this.shapeOf(row).ending]);
    if (shapeOnly && (low !== HEIGHTS.closed || high !== HEIGHTS.closed)) return;
    if (low > high) return void this.resolver.clashes.push({ kind: 'mismatch', lower, upper, reason });
    const constraint = { lower, upper, reason, shapeOnly };
    this.all.push(constraint);
    for (const tail of new Set([this.tailOf(lower), this.tailOf(upper)])) {
      if (tail !== undefined) append(this.constraints, tail, constraint);
    }
    for (const label of new Set([...this.labelsOf(lower), ...this.labelsOf(upper)])) {
      this.pending.push([constraint, label]);
    }
    for (const [next, label] of this.pending) this.resolveLabel(next, label);
    this.pending.length = 0;
  }

  /** The fields that `variable` is known to have. */
  fieldsOf(variable: number): ReadonlyMap<string, number> {
    return this.fields.get(variable) ?? new Map();
  }

  tailOf(row: number): number | undefined {
    if (this.store.kind(row) === Kind.Variable) return row;
    const { labels, ending } = this.shapeOf(row);
    return ending === 'variable' ? this.store.operand(row, labels.length) : undefined;
  }

  private shapeOf(row: number): RowShape {
    const { store } = this;
    return store.kind(row) === Kind.Variable ? BARE_VARIABLE : store.rowShapes.values[store.head(row)];
  }

  private labelsOf(row: number): string[] {
    const tail = this.tailOf(row);
    return [...this.shapeOf(row).labels, ...(tail === undefined ? [] : this.fieldsOf(tail).keys())];
  }

  private resolveLabel({ lower, upper, reason, shapeOnly }: RowConstraint, label: string): void {
    const { store, resolver } = this;

    resolver.sets.graph.steps++;
    const [lowListed, lowInTail] = this.lookUp(lower, label);
    const [highListed, highInTail] = this.lookUp(upper, label);
    const clash = (): void => {
      const causes = [...this.causesOf(lowInTail), ...this.causesOf(highInTail)];
      resolver.clashes.push({ kind: 'label', lower, upper, reason, label, causes });
    };
    if (
      (lowListed !== undefined && lowInTail !== undefined) ||
      (highListed !== undefined && highInTail !== undefined)
    ) {
      return clash();
    }
    const known = lowListed ?? lowInTail ?? highListed ?? highInTail ?? ZERO;
    const sort = store.sort(known);
    const low = lowListed ?? lowInTail ?? this.addField(lower, label, known, reason);
    const high = highListed ?? highInTail ?? this.addField(upper, label, known, reason);
    if (low === undefined) return this.shapeOf(lower).ending === 'minimal' ? undefined : clash();
    if (high === undefined) return this.shapeOf(upper).ending === 'maximal' ? undefined : clash();
    if (!store.sameSort(low, high)) return clash();
    if (!shapeOnly || sort === 'term') resolver.push(low, high, reason);
    else if (sort === 'flow') resolver.push(low, store.intern(Kind.SameShape, 'flow', 0, [high]), reason);
  }

  private lookUp(row: number, label: string): [listed: number | undefined, inTail: number | undefined] {
    const index = this.shapeOf(row).labels.indexOf(label);
    const tail = this.tailOf(row);
    return [
      index < 0 ? undefined : this.store.operand(row, index),
      tail === undefined ? undefined : this.fields.get(tail)?.get(label),
    ];
  }

  private causesOf(field: number | undefined): number[] {
    const causes: number[] = [];
    for (let maker = this.makers.get(field ?? ZERO); maker !== undefined; maker = this.makers.get(maker[1]))
      causes.push(maker[0]);
    return causes.reverse();
  }

  private addField(row: number, label: string, opposite: number, reason: number): number | undefined {
    const tail = this.tailOf(row);
    if (tail === undefined) return undefined;
    const field = this.resolver.universe.variable(this.store.sort(opposite));
    this.makers.set(field, [reason, opposite]);
    this.fields.set(tail, (this.fields.get(tail) ?? new Map<string, number>()).set(label, field));
    for (const constraint of this.constraints.get(tail) ?? []) this.pending.push([constraint, label]);
    return field;
  }
}
