/** Collects the ways in which a function may dereference null: its own nulls, and those that a caller may supply. */
import type { Value } from '../../../ir/instructions.js';
import type { Link, Origin, Use } from '../evidence.js';
import { type Fact, type Path, SURVIVAL } from '../symbolic/path.js';
import { areEqual, contains, isWithin, isZero, NOT_ZERO, unite } from '../symbolic/ranges.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import type { Frame } from './frame.js';

const MOST_VARIANTS = 4;
const MOST_POINTERS = 16;
const MOST_CONDITIONS = 8;
const DEEPEST_POINTER = 4;
/** A path that needs more luck than this to reach a dereference is more likely impossible than faulty. */
const MOST_GUESSES = 2;
/** Addresses this low are null plus an offset. */
const FIRST_PAGE = 4096;

/** Where a pointer is needed. */
export interface Need {
  readonly at: Value;
  readonly pointer?: Value;
  readonly refusedBy?: string;
  /** If it is needed inside the callee: its fault, and how far in and how unsure that is. */
  readonly inner?: Link;
  readonly distance?: number;
  readonly guesses?: number;
  readonly isDecisive?: boolean;
}

export interface Candidate {
  /** Absent if the null is not the caller's. */
  readonly pointer: Term | undefined;
  readonly conditions: readonly Fact[];
  readonly distance: number;
  readonly use: Use;
}

export class Faults {
  /** By the pointer that a caller must supply, or else by where the fault is. */
  private readonly variants = new Map<Term | string, Candidate[]>();
  private pointers = 0;
  private readonly succeeding = new Set<Value>();

  constructor(private readonly frame: Frame) {}

  all(): Candidate[] {
    const candidates = [...this.variants.values()].flat();
    return candidates.map((found) => ({
      ...found,
      use: { ...found.use, canSucceed: this.succeeding.has(found.use.at) },
    }));
  }

  /** False if the path ends here. */
  dereference(path: Path, address: Term, need: Need): boolean {
    const pointer = rootOf(address);
    if (pointer.kind === 'constant') return Math.abs(pointer.number) >= FIRST_PAGE;
    this.require(path, pointer, need);
    const survives = pointer.range.low > 0 || path.assume(pointer, NOT_ZERO, SURVIVAL);
    if (survives) this.succeeding.add(need.at);
    return survives;
  }

  succeed(at: Value): void {
    this.succeeding.add(at);
  }

  /** Whether `require` could record anything. It saves working out a callee's conditions. */
  isOfInterest(path: Path, pointer: Term): boolean {
    if (pointer.kind === 'constant' || !contains(path.rangeOf(pointer), 0)) return false;
    return this.originOf(path, pointer) !== undefined || this.hasRoomFor(pointer);
  }

  require(path: Path, pointer: Term, need: Need): void {
    if (!this.isOfInterest(path, pointer)) return;
    const origin = this.originOf(path, pointer);
    if (origin && origin.time > path.doubtedAt) this.add(path, undefined, origin, need, pointer);
    if (this.hasRoomFor(pointer) && path.doubtedAt < 0) this.add(path, pointer, undefined, need, pointer);
  }

  /** The callee dereferences a null of its own on this path. */
  inherit(path: Path, need: Need): void {
    if (path.doubtedAt < 0) this.add(path, undefined, undefined, need, undefined);
  }

  private originOf(path: Path, pointer: Term): Origin | undefined {
    if (pointer.kind === 'null') return pointer.origin;
    const fact = path.factOn(pointer);
    if (!fact) return pointer.origin;
    return isZero(fact.range) ? fact.reason.origin : undefined;
  }

  private hasRoomFor(pointer: Term): boolean {
    if (pointer.kind !== 'parameter' && (pointer.kind !== 'initial' || !pointer.isInput)) return false;
    const known = this.variants.get(pointer);
    if (known) return known[0].conditions.length > 0 || known[0].use.guesses > 0;
    return pointer.kind === 'parameter' || (this.pointers < MOST_POINTERS && pointer.depth <= DEEPEST_POINTER);
  }

  private add(path: Path, pointer: Term | undefined, origin: Origin | undefined, need: Need, used?: Term): void {
    const isCallersNull = !origin && pointer !== undefined;
    const guesses = (need.guesses ?? 0) + this.guessesSince(path, origin, isCallersNull);
    if (
      guesses > (origin?.kind === 'tested' ? 0 : MOST_GUESSES) &&
      !(origin && used?.kind !== 'null' && origin.kind !== 'tested')
    )
      return;
    const conditions = path.facts.filter(
      ({ term, reason }) => term.isInput && term !== used && reason.kind !== 'survival',
    );
    if (conditions.length > MOST_CONDITIONS && !origin) return;
    const { at, inner, refusedBy, isDecisive = false, distance = 0 } = need;
    const { trail } = path;
    const use = { at, pointer: need.pointer, origin, trail, inner, refusedBy, isDecisive, canSucceed: false, guesses };
    const key = pointer ?? `${at} ${origin?.kind ?? inner?.routine} ${origin ? originId(origin) : inner?.index}`;
    const known = this.variants.get(key);
    if (!known && pointer) this.pointers++;
    this.variants.set(key, withVariant(known ?? [], { pointer, conditions, distance, use }));
  }

  /** A branch counts while it still matters which side was taken. A caller can judge those on its own values. */
  private guessesSince(path: Path, origin: Origin | undefined, isCallersNull: boolean): number {
    const since = origin?.time ?? 0;
    const times = new Set<number>();
    for (const { term, reason } of path.facts) {
      if (reason.kind !== 'branch' || reason.time <= since || reason.until <= this.frame.position) continue;
      if (!term.isInput || origin?.kind === 'tested') times.add(reason.time);
    }
    return times.size + (path.blurredAt >= since && (isCallersNull || !origin) ? 1 : 0);
  }
}

function originId(origin: Origin): number {
  return origin.kind === 'tested' ? origin.block : origin.at;
}

/** Keeps the few variants that assume least. Two that differ in one condition become one. */
function withVariant(known: Candidate[], added: Candidate): Candidate[] {
  if (known.some((other) => covers(other, added))) return known;
  for (const other of known) {
    const merged = other.use.guesses === added.use.guesses ? merge(other, added) : undefined;
    if (merged)
      return withVariant(
        known.filter((variant) => variant !== other),
        merged,
      );
  }
  const cost = ({ conditions, use }: Candidate): number => conditions.length + 4 * use.guesses;
  const variants = [...known.filter((other) => !covers(added, other)), added];
  return variants.sort((a, b) => cost(a) - cost(b)).slice(0, MOST_VARIANTS);
}

function covers(wider: Candidate, narrower: Candidate): boolean {
  const isImplied = ({ term, range }: Fact): boolean =>
    narrower.conditions.some((fact) => fact.term === term && isWithin(fact.range, range));
  return wider.use.guesses <= narrower.use.guesses && wider.conditions.every(isImplied);
}

function merge(a: Candidate, b: Candidate): Candidate | undefined {
  const [first, second] = [a.conditions, b.conditions];
  if (first.length !== second.length || first.some(({ term }, index) => term !== second[index].term)) return undefined;
  const differing = first.flatMap(({ range }, index) => (areEqual(range, second[index].range) ? [] : [index]));
  if (differing.length !== 1) return undefined;
  const [index] = differing;
  const [x, y] = [first[index].range, second[index].range];
  if (Math.max(x.low, y.low) - Math.min(x.high, y.high) > 2) return undefined;
  const fact = { ...first[index], range: unite(x, y) };
  return {
    ...a,
    conditions: isWithin(fact.term.range, fact.range) ? first.toSpliced(index, 1) : first.with(index, fact),
  };
}
