/** Loads and stores along a path. Addresses are compared symbolically first, and by their targets only in doubt. */
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Access } from '../../program/accesses.js';
import { MOST_KEPT, MOST_SCANNED } from '../budgets.js';
import { Cause } from '../evidence.js';
import type { World } from '../world.js';
import { baseOf, offsetOf } from './arithmetic.js';
import { type Binding, type Path, type Reason, SURVIVAL, type Write } from './path.js';
import { between, contains, POSITIVE } from './ranges.js';
import { type Gap, rootOf, type Term, type Terms } from './terms.js';
import { bindingFor, partOf } from './zeros.js';

/** Bit-fields share bytes, so each gets its own fraction of one as an address. */
export const BIT_FIELD_SIZE = 1 / 4096;

/** The key of `errno`, which keeps a value only until the next call. */
export const ERRNO = '(errno)';

export interface Location {
  readonly address: Term;
  readonly size: number;
  readonly access: Access;
}

export class Memory {
  /** Stands for any number of the function's own writes. */
  readonly everything: Write;

  constructor(
    private readonly terms: Terms,
    private readonly world: World,
    private readonly clock: { readonly time: number },
  ) {
    this.everything = { access: world.access(0, 'routine'), address: undefined, size: 0 };
  }

  /** What is at a location. `at` and `time` tell which instruction asks. */
  peek(path: Path, location: Location, isPointer: boolean, at: number, time: number): Term {
    const { address, access } = location;
    const known = this.bound(path, location, isPointer);
    if (known) return known;
    const root = rootOf(address);
    const character = location.size === 1 ? baseOf(address).characters?.[offsetOf(address)] : undefined;
    if (character !== undefined) return this.terms.constant(character);
    if (root.name === ERRNO) return Object.assign(this.terms.read(address, false, time), { isFree: true });
    if (root.kind === 'global' && root === baseOf(address) && !root.characters) {
      const isConstant = this.world.isConstant(root.name, access);
      if (isConstant || (this.world.before && this.isUntouched(path, location))) {
        const first = this.world.firstValue(root.name, offsetOf(address));
        const origin = { kind: 'static', cause: Cause.Input, at, variable: root.name, isConstant } as const;
        if (first === 0 && isPointer) return this.terms.null({ ...origin, time: isConstant ? time : 0 });
        if (typeof first === 'number') return this.terms.constant(first);
        if (first !== undefined) return first === '' ? this.terms.opaque(true, POSITIVE) : this.terms.global(first);
      }
    }
    const gap = isPointer ? this.gapAt(path, location, at, time) : undefined;
    if (gap) return Object.assign(this.terms.opaque(true), { gap });
    return address.isInput && this.isUntouched(path, location)
      ? this.terms.initial(address, isPointer, access, location.size)
      : this.terms.read(address, isPointer, time, access);
  }

  /** As `peek`, and the location gives the same value until something may change it. */
  load(path: Path, location: Location, isPointer: boolean, at: number, time: number): Term {
    const { address, size, access } = location;
    const known = this.bound(path, location, isPointer);
    if (known) return known;
    const value = this.peek(path, location, isPointer, at, time);
    if (value.kind !== 'constant') this.bind(path, { address, size, access, value, written: false, isStretch: false });
    return value;
  }

  store(path: Path, location: Location, value: Term): void {
    this.change(path, location);
    this.put(path, location, value);
  }

  /** Records the content of a location whose change is already accounted for. */
  put(path: Path, { address, size, access }: Location, value: Term, isStretch = false): void {
    this.cutStretches(path, address, size);
    const stale = path.memory.findIndex((binding) => binding.address === address);
    if (stale >= 0) path.memory = path.memory.toSpliced(stale, 1);
    this.bind(path, { address, size, access, value, written: true, isStretch });
  }

  /** Forgets whatever a write may change. */
  change(path: Path, write: Write): void {
    if (write.address) this.cutStretches(path, write.address, write.size);
    const { memory, writes } = path;
    let kept: Binding[] | undefined;
    for (let index = 0; index < memory.length; index++) {
      if (this.mayChange(write, memory[index])) kept ??= memory.slice(0, index);
      else kept?.push(memory[index]);
    }
    if (kept) path.memory = kept;
    if (write.address && rootOf(write.address).kind === 'object') return;
    path.writes = this.withWrite(writes, write);
    path.writtenAt = this.clock.time;
  }

  forgetErrno(path: Path): void {
    const index = path.memory.findIndex(({ address }) => address.name === ERRNO);
    if (index >= 0) path.memory = path.memory.toSpliced(index, 1);
  }

  withWrite(writes: readonly Write[], write: Write): readonly Write[] {
    if (writes[0] === this.everything) return writes;
    for (const { access, address } of writes) if (access === write.access && address === write.address) return writes;
    return writes.length >= MOST_SCANNED || write.access === this.everything.access
      ? [this.everything]
      : [...writes, write];
  }

  /** The path on which the index picks the null, unless what was read with the same index says otherwise. */
  choose(path: Path, { at, index, position }: Gap, reason: Reason): Path | undefined {
    const chosen = path.fork();
    if (!chosen.assume(index, between(position, position), reason)) return undefined;
    for (const { address, size, access, value } of path.memory) {
      const { kind, left: array, right, number: stride } = baseOf(address);
      if (kind !== 'element' || right !== index) continue;
      const exact = this.terms.offset(array, position * stride + offsetOf(address));
      const known = this.peek(path, { address: exact, size, access }, value.isPointer, at, reason.time);
      if (!chosen.assume(value, path.rangeOf(known), SURVIVAL)) return undefined;
    }
    return chosen;
  }

  /** The null that an array holds at a position which an index from outside the program may choose. */
  private gapAt(path: Path, location: Location, at: number, time: number): Gap | undefined {
    const { kind, left: array, right: index, number: stride } = baseOf(location.address);
    if (kind !== 'element' || !index.isFree || stride <= 0) return undefined;
    const range = path.rangeOf(index);
    // A loop that counts up to a constant gets to its last index.
    const isLast = index.countsToEnd && array.kind === 'global' && range.high < Infinity;
    if (!index.isExternal && !isLast) return undefined;
    const first = Math.max(
      index.isExternal ? range.low : range.high,
      0 - Math.floor(offsetOf(location.address) / stride),
    );
    for (let position = first; position < first + MOST_KEPT && position <= range.high; position++) {
      if (!contains(range, position)) continue;
      const address = this.terms.offset(array, position * stride + offsetOf(location.address));
      const value = this.peek(path, { address, size: location.size, access: location.access }, true, at, time);
      if (value.kind === 'null') return { at, index, position, value };
      if (value.kind === 'read' || value.kind === 'initial') break;
    }
    return undefined;
  }

  private bound({ memory }: Path, { address, size }: Location, isPointer: boolean): Term | undefined {
    const binding = bindingFor(memory, address, size);
    return binding?.isStretch && !isPointer ? this.terms.constant(0) : binding?.value;
  }

  /** Leaves of each stretch of zeros what lies before and after a location. */
  private cutStretches(path: Path, address: Term, size: number): void {
    const [start, end] = [offsetOf(address), offsetOf(address) + size];
    const isCut = (binding: Binding): boolean =>
      binding.isStretch &&
      baseOf(binding.address) === baseOf(address) &&
      offsetOf(binding.address) < end &&
      start < offsetOf(binding.address) + binding.size;
    if (!path.memory.some(isCut)) return;
    path.memory = path.memory.flatMap((binding) =>
      isCut(binding)
        ? [...partOf(this.terms, binding, -Infinity, start), ...partOf(this.terms, binding, end, Infinity)]
        : binding,
    );
  }

  /** What is left of a stretch of zeros may be too short for one. */
  holdsPointer({ value, size }: Binding): boolean {
    return value.isPointer && size >= this.world.pointerSize;
  }

  isUntouched({ writes }: Path, location: Location): boolean {
    for (const write of writes) if (this.mayChange(write, location)) return false;
    return true;
  }

  private bind(path: Path, binding: Binding): void {
    let { memory } = path;
    while (memory.length >= MOST_KEPT) {
      const dull = memory.findIndex((known) => !known.written || !this.holdsPointer(known));
      memory = memory.toSpliced(Math.max(dull, 0), 1);
    }
    path.memory = [...memory, binding];
  }

  private mayChange(write: Write, location: Location): boolean {
    if (write.address) {
      const a = write.address;
      const b = location.address;
      if (baseOf(a) === baseOf(b))
        return offsetOf(a) < offsetOf(b) + location.size && offsetOf(b) < offsetOf(a) + write.size;
      if (areApart(rootOf(a), rootOf(b))) return false;
    }
    return this.world.mayChange(write.access, location.access);
  }
}

/** What the function allocates is apart from all that existed before, and each variable from the others. */
function areApart(a: Term, b: Term): boolean {
  if (a === b) return false;
  if (a.kind === 'object') return b.kind === 'object' || b.isInput;
  return b.kind === 'object' ? a.isInput : a.kind === 'global' && b.kind === 'global';
}

interface Scalar {
  readonly offset: number;
  readonly size: number;
  readonly isPointer: boolean;
}

/** The first few scalars in an object, pointers before numbers. */
export function scalarsOf(layout: LayoutType): readonly Scalar[] {
  const found = new Map<number, Scalar>();
  const parts: [LayoutType, number][] = [[layout, 0]];
  for (let next = 0; next < parts.length && next < 8 * MOST_SCANNED; next++) {
    const [part, offset] = parts[next];
    if (part.kind === 'pointer' || (part.kind === 'integer' && !found.has(offset)))
      found.set(offset, { offset, size: part.size, isPointer: part.kind === 'pointer' });
    else if (part.kind === 'record')
      for (const member of part.members.filter(({ bitField }) => !bitField))
        parts.push([member.layout, offset + member.offset]);
    else if (part.kind === 'array' && part.element.size > 1)
      for (let index = 0; index < Math.min(part.length, MOST_SCANNED); index++)
        parts.push([part.element, offset + index * part.element.size]);
  }
  return [...found.values()].sort((a, b) => Number(b.isPointer) - Number(a.isPointer)).slice(0, MOST_SCANNED);
}
