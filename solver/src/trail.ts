import { IntList } from './collections/int-list.js';
import type { Origin } from './expressions/types.js';

/** The reason of a constraint that only names a part of another. It is left out of chains. */
export const SILENT = 0;

const [UNCONDITIONAL, CONDITIONAL, RETRACTED] = [0, 1, 2];

/**
 * Why constraints hold. A reason is the origin of one of the client's constraints and, for a derived constraint, the
 * two expressions whose meeting derived it. No reason is kept for a source's reaching a variable: that is searched for.
 */
export class Reasons {
  /** Three integers a reason. Given: its origin, 0, its standing. Derived: a given reason, and the two. */
  private readonly fields = new IntList();

  constructor() {
    this.fields.extend(3);
  }

  given(origin: Origin): number {
    const reason = this.fields.extend(3);
    this.fields.items[reason] = origin;
    return reason;
  }

  /** The reason of what follows because `lower` met `upper`, which stood in a constraint with `reason`. */
  derived(reason: number, lower: number, upper: number): number {
    const derived = this.given(this.givenBehind(reason));
    this.fields.items[derived + 1] = lower;
    this.fields.items[derived + 2] = upper;
    return derived;
  }

  origin(reason: number): Origin {
    return this.fields.items[this.givenBehind(reason)];
  }

  isSilent(reason: number): boolean {
    return this.givenBehind(reason) === SILENT;
  }

  setOrigin(given: number, origin: Origin): void {
    this.fields.items[given] = origin;
  }

  retract(given: number): void {
    this.fields.items[given + 2] = RETRACTED;
  }

  /** Says whether the constraint holds only because some hook has fired. */
  setConditional(given: number, isConditional: boolean): void {
    this.fields.items[given + 2] = isConditional ? CONDITIONAL : UNCONDITIONAL;
  }

  /** Whether it is that of a constraint that the client has given, and that holds whatever the solution is. */
  isUnconditional(reason: number): boolean {
    return reason !== SILENT && this.fields.items[reason + 1] === 0 && this.fields.items[reason + 2] === UNCONDITIONAL;
  }

  isRetracted(reason: number): boolean {
    return this.fields.items[reason + 1] === 0 && this.fields.items[reason + 2] === RETRACTED;
  }

  meeting(reason: number): [lower: number, upper: number] | undefined {
    const { items } = this.fields;
    return items[reason + 1] === 0 ? undefined : [items[reason + 1], items[reason + 2]];
  }

  get bytes(): number {
    return this.fields.bytes;
  }

  private givenBehind(reason: number): number {
    return this.fields.items[reason + 1] === 0 ? reason : this.fields.items[reason];
  }
}

/** A list of constraints with their reasons. */
export class Trail {
  readonly fields = new IntList();

  add(lower: number, upper: number, reason: number): void {
    const at = this.fields.extend(3);
    const { items } = this.fields;
    items[at] = lower;
    items[at + 1] = upper;
    items[at + 2] = reason;
  }

  keep(isKept: (lower: number, upper: number, reason: number) => boolean): void {
    const { items, length } = this.fields;
    let end = 0;
    for (let at = 0; at < length; at += 3) {
      if (!isKept(items[at], items[at + 1], items[at + 2])) continue;
      for (let field = 0; field < 3; field++) items[end++] = items[at + field];
    }
    this.fields.length = end;
  }

  forEach(visit: (lower: number, upper: number, reason: number) => void): void {
    const { fields } = this;
    for (let at = 0; at < fields.length; at += 3) visit(fields.items[at], fields.items[at + 1], fields.items[at + 2]);
  }
}

/** Two expressions that cannot be related as the constraints demand. */
export interface Clash {
  readonly kind: 'mismatch' | 'cycle' | 'label';
  readonly lower: number;
  readonly upper: number;
  readonly reason: number;
  /** For terms: the two sides of the constraint that would have joined `lower` to `upper`. */
  readonly sides?: readonly [number, number];
  readonly label?: string;
  /** For rows: the reasons of the constraints that brought the label here. */
  readonly causes?: readonly number[];
}
