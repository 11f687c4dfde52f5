/** Collects the ways in which a function may dereference null: its own nulls, and those that a caller may supply. */
import type { BlockId, Value } from '../../../ir/instructions.js';
import type { BareBody } from '../../../ir/unit.js';
import { operandOf } from '../../program/flow.js';
import { DEEPEST_STATED, MOST_STATED, MOST_VARIANTS } from '../budgets.js';
import { ASSERTION, Cause, type Link, type Origin, type Use } from '../evidence.js';
import { baseOf } from '../symbolic/arithmetic.js';
import { type Fact, type Path, SURVIVAL } from '../symbolic/path.js';
import { areEqual, contains, isWithin, isZero, NOT_ZERO, unite } from '../symbolic/ranges.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import type { Frame } from './frame.js';
import { LaterTests } from './later-tests.js';
import { stepsOf } from './steps.js';
import { examinesArgument, supposedBy, Weight, weightOf } from './suppositions.js';

/** Addresses this low are null plus an offset. */
const FIRST_PAGE = 4096;

/** Where a pointer is needed. */
interface Need {
  readonly at: Value;
  readonly pointer?: Value;
  readonly refusedBy?: string;
  readonly isOffset?: boolean;
  /** If it is needed inside the callee: its fault, and how far in and how unsure that is. */
  readonly inner?: Link;
  readonly distance?: number;
  readonly supposed?: number;
  readonly isDecisive?: boolean;
  /** The callee dereferences it only in some cases. */
  readonly isConditional?: boolean;
}

type Assumption = Fact & { readonly weight: number };

export interface Candidate {
  /** Absent if the null is not the caller's. */
  readonly pointer: Term | undefined;
  readonly conditions: readonly Assumption[];
  readonly distance: number;
  readonly use: Use;
}

/** Its steps are picked only if it is kept. */
interface Draft extends Candidate {
  readonly trace: () => Use['steps'];
}

export class Faults {
  /** By the pointer that a caller must supply, or else by where the fault is. */
  private readonly variants = new Map<Term | string, Draft[]>();
  /** The instructions that some path reached with a pointer that might be null. */
  readonly unproven = new Set<Value>();
  private pointers = 0;
  private readonly succeeding: Uint8Array;
  private laterTests: LaterTests | undefined;

  constructor(private readonly frame: Frame) {
    this.succeeding = new Uint8Array(frame.body.instructions.length);
  }

  all(): Candidate[] {
    const candidates = [...this.variants.values()].flat();
    return candidates.map(({ trace, ...found }) => ({
      ...found,
      use: { ...found.use, steps: trace(), canSucceed: this.succeeding[found.use.at] === 1 },
    }));
  }

  /** False if the path ends here. */
  dereference(path: Path, address: Term, need: Need): boolean {
    const pointer = rootOf(address);
    if (pointer.range.low > 0 && pointer.kind !== 'constant') return this.succeed(need.at);
    if (pointer.kind === 'constant') return Math.abs(pointer.number) >= FIRST_PAGE;
    if (!pointer.origin && contains(path.rangeOf(pointer), 0)) this.addUnproven(path, pointer, need);
    this.require(path, pointer, need);
    const survives = path.assume(pointer, NOT_ZERO, SURVIVAL);
    return survives && this.succeed(need.at);
  }

  /** The branch that ends `block` asserts that a parameter is not null. */
  assert(path: Path, parameter: Value, block: BlockId): void {
    const { blocks } = this.frame.body;
    const at = operandOf(blocks.exitOf(block)) as Value;
    const pointer = this.frame.valueOf(path, parameter);
    // A test of the function's own is no news to its assertion.
    if (!path.factOn(pointer)) this.require(path, pointer, { at, pointer: parameter, refusedBy: ASSERTION });
    this.succeed(at);
  }

  succeed(at: Value): true {
    this.succeeding[at] = 1;
    return true;
  }

  /** Whether `require` could record anything. It saves working out a callee's conditions. */
  isOfInterest(path: Path, pointer: Term): boolean {
    if (pointer.kind === 'constant' || !contains(path.rangeOf(pointer), 0)) return false;
    return pointer.gap !== undefined || this.originOf(path, pointer) !== undefined || this.hasRoomFor(pointer);
  }

  require(path: Path, pointer: Term, need: Need): void {
    if (!this.isOfInterest(path, pointer)) return;
    if (pointer.gap && !path.factOn(pointer)) {
      const chosen = this.frame.memory.choose(path, pointer.gap, this.frame.assumption(Weight.None));
      if (chosen) this.require(chosen, pointer.gap.value, need);
      return;
    }
    const origin = this.originOf(path, pointer);
    if (origin && origin.time > path.contradictedAt) this.add(path, undefined, origin, need, pointer);
    if (origin?.kind === 'callee' && !need.inner) this.addIfTestedLater(without(path, origin), pointer, need);
    if (this.hasRoomFor(pointer) && path.contradictedAt < 0) this.add(path, pointer, undefined, need, pointer);
  }

  /** The callee dereferences a null of its own on this path. */
  inherit(path: Path, need: Need): void {
    if (path.contradictedAt < 0) this.add(path, undefined, undefined, need, undefined);
  }

  private addUnproven(path: Path, pointer: Term, need: Need): void {
    if (this.unproven.size < this.unproven.add(need.at).size) this.addIfTestedLater(path, pointer, need);
  }

  private addIfTestedLater(path: Path, pointer: Term, need: Need): void {
    if (need.pointer === undefined) return;
    const block = (this.laterTests ??= new LaterTests(this.frame.body)).after(need.at, need.pointer);
    if (block !== undefined)
      this.add(path, undefined, { kind: 'tested-later', time: 0, cause: Cause.Input, block }, need, pointer);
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
    if (known) return known[0].conditions.length > 0 || known[0].use.supposed > 0;
    return pointer.kind === 'parameter' || (this.pointers < MOST_STATED && pointer.depth <= DEEPEST_STATED);
  }

  private add(path: Path, pointer: Term | undefined, origin: Origin | undefined, need: Need, used?: Term): void {
    const { frame } = this;
    const owner = origin ?? (pointer ? 'caller' : 'callee');
    const isUntested = origin !== undefined && origin === used?.origin && used.kind !== 'null';
    const isOnlyTested = origin?.kind === 'tested' && origin.isOnlySign;
    const inner = isOnlyTested && need.isConditional ? Weight.Crucial : (need.supposed ?? 0);
    const supposed = inner + (isUntested ? 0 : supposedBy(frame, path, owner));
    // A summary has room for one such use of a parameter that nothing tests.
    const isGuarded = pointer !== undefined && supposed >= Weight.Crucial;
    if (isGuarded && !isUntestedParameter(pointer)) return;
    const key =
      pointer ?? `${need.at} ${origin?.kind ?? need.inner?.routine} ${origin ? originId(origin) : need.inner?.index}`;
    const known = this.variants.get(key);
    if (known?.some((other) => other.use.supposed <= supposed && holdOn(path, other.conditions))) return;
    if (isGuarded && (known || path.facts.some(({ term }) => examinesArgument(term)))) return;
    const conditions: Assumption[] = [];
    for (const fact of path.facts) {
      const { term, range, reason } = fact;
      if (!term.isInput || term.isFree || term === used || reason.kind === 'survival') continue;
      const weight = isUntested
        ? Weight.None
        : areNeighbours(term, pointer)
          ? Weight.Crucial
          : weightOf(frame, path, fact, owner);
      conditions.push({ term, range, reason, weight });
    }
    if (conditions.length > MOST_STATED && pointer) return;
    const { at, refusedBy, isOffset, isDecisive = false, distance = 0 } = need;
    const isChosenByCaller = conditions.some(({ reason }) => reason.time === origin?.time);
    const { inner: link } = need;
    const use = {
      at,
      pointer: need.pointer,
      origin,
      inner: link,
      refusedBy,
      isOffset,
      isDecisive,
      isChosenByCaller,
      supposed,
    };
    const [{ trail, memory }, { position }] = [path, frame];
    const trace = (): Use['steps'] => stepsOf({ trail, memory }, used, origin, position);
    const draft = { pointer, conditions, distance, use: { ...use, steps: [], canSucceed: false }, trace };
    if (!known && pointer) this.pointers++;
    this.variants.set(key, withVariant(known ?? [], draft));
  }
}

/** The function's own test admits the null, whatever makes the callee give it. */
function without(path: Path, { time }: Origin): Path {
  const bare = path.fork(path.registers);
  bare.facts = path.facts.filter(({ reason }) => reason.time !== time);
  return bare;
}

export function isUntestedParameter(pointer: Term | undefined): boolean {
  return pointer?.kind === 'parameter' && !pointer.isTested;
}

/** Whether `at` is `*parameter = …`. */
export function isOutput({ instructions }: BareBody, at: Value): boolean {
  const store = instructions.at(at);
  return store.op === 'store' && instructions.opOf(store.address) === 'parameter';
}

/** Another member of the same struct, such as a size, often records whether a pointer is set. */
function areNeighbours(tested: Term, pointer: Term | undefined): boolean {
  if (pointer?.kind !== 'initial') return false;
  if (tested.kind === 'binary' || tested.kind === 'offset')
    return areNeighbours(tested.left, pointer) || areNeighbours(tested.right, pointer);
  return tested.kind === 'initial' && baseOf(tested.left) === baseOf(pointer.left);
}

function holdOn(path: Path, conditions: readonly Fact[]): boolean {
  for (const { term, range } of conditions) {
    const fact = path.factOn(term);
    if (!fact || fact.reason.kind === 'survival' || !isWithin(fact.range, range)) return false;
  }
  return true;
}

/** A weak reason for a null must not crowd out a strong one. */
function originId(origin: Origin): string {
  return 'block' in origin
    ? `${origin.block} ${origin.kind === 'tested' && origin.endsList}`
    : `${origin.at} ${origin.cause}`;
}

/** Keeps the few variants that assume least. Two that differ in one condition become one. */
function withVariant(known: Draft[], added: Draft): Draft[] {
  if (known.some((other) => covers(other, added))) return known;
  for (const other of known) {
    const merged = other.use.supposed === added.use.supposed ? merge(other, added) : undefined;
    if (merged)
      return withVariant(
        known.filter((variant) => variant !== other),
        merged,
      );
  }
  const cost = ({ conditions, use }: Draft): number =>
    conditions.length + 4 * use.supposed + conditions.reduce((sum, { weight }) => sum + weight, 0);
  const variants = [...known.filter((other) => !covers(added, other)), added];
  return variants.sort((a, b) => cost(a) - cost(b)).slice(0, MOST_VARIANTS);
}

function covers(wider: Draft, narrower: Draft): boolean {
  const isImplied = ({ term, range }: Fact): boolean =>
    narrower.conditions.some((fact) => fact.term === term && isWithin(fact.range, range));
  return wider.use.supposed <= narrower.use.supposed && wider.conditions.every(isImplied);
}

function merge(a: Draft, b: Draft): Draft | undefined {
  const [first, second] = [a.conditions, b.conditions];
  if (first.length !== second.length || first.some(({ term }, index) => term !== second[index].term)) return undefined;
  const differing = first.flatMap(({ range }, index) => (areEqual(range, second[index].range) ? [] : [index]));
  if (differing.length !== 1) return undefined;
  const [index] = differing;
  const fact = { ...first[index], range: unite(first[index].range, second[index].range) };
  return {
    ...a,
    conditions: isWithin(fact.term.range, fact.range) ? first.toSpliced(index, 1) : first.with(index, fact),
  };
}
