/** What one body does through its addresses. */
import type { AccessKind } from '../../../../analysis/accesses.js';
import type { Boundary } from '../../../../analysis/findings.js';
import type { CallInstruction, Place, Store, Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { isSharedWithOutside, type Entity, type Routine } from '../../../link/program.js';
import { addressesOf } from '../../field/access-cells.js';
import { Kind } from '../../field/name-table.js';
import type { ProgramIndex } from '../../refine/program/index.js';
import { returnsOf } from '../../refine/program/origins.js';
import { Escape } from '../../refine/program/writes.js';
import { boundariesOf, boundaryAt, searchBoundaries } from '../boundaries.js';
import { NO_BUDGET, Refinement } from '../../refine/refinement.js';
import { spanOfValue } from '../wording.js';
import { bytes, FORWARD, BLOCK, type Extent } from './extents.js';
import { effectsOfLibrary, isOnlyHeld } from './library-effects.js';

interface UseOfAddress {
  readonly routine: Routine;
  readonly address: Value;
  readonly extent: Extent;
  readonly place: Place;
  /** The call that does it, and the callee that it takes. With no callee, that is an unknown one. */
  readonly call?: Value;
  readonly callee?: Entity;
}

export interface Accessing extends UseOfAddress {
  readonly kind: AccessKind;
  /** For a call of a wrapper of `free`: what frees it in there. */
  readonly inner?: Accessing;
}

/** Code that was not analysed gets the address. */
export interface Escaping extends UseOfAddress {
  readonly kind: 'escape';
  boundaries(): Boundary[];
}

export type Use = Accessing | Escaping;

export function forEachUse(index: ProgramIndex, routine: Routine, visit: (use: Use) => void): void {
  const { instructions: code, signature, blocks } = routine.body;
  const access = (kind: AccessKind, address: Value, place: Place, { size }: LayoutType): void =>
    visit({ kind, routine, address, place, extent: bytes(size) });
  code.forEachOf('load', ({ address, place, layout }) => access('read', address, place, layout));
  code.forEachOf('zero', ({ address, place, layout }) => access('write', address, place, layout));
  code.forEachOf('store', (store) => {
    access('write', store.address, store.place, store.layout);
    const boundaries = code.kindOf(store.value) === 'pointer' ? watchersOf(index, routine, store) : undefined;
    if (boundaries)
      visit({ kind: 'escape', routine, address: store.value, place: store.place, extent: FORWARD, boundaries });
  });
  code.forEachOf('copy', ({ to, from, place, layout }) => {
    access('write', to, place, layout);
    if (!isPassedByValue(routine, from)) access('read', from, place, layout);
  });
  code.forEachOf('escape', ({ operand: address, place }, value) => {
    const boundaries = (): Boundary[] => [boundaryAt({ routine, value }, 'unread')];
    visit({ kind: 'escape', routine, address, place, extent: FORWARD, boundaries });
  });
  code.forEachOf('call', (call, value) => readCall(index, routine, call, value, visit));

  const result = signature?.result;
  const isSeenOutside = result?.kind === 'pointer' && !isHandle(index, result) && index.callers.isOpen(routine.entity);
  for (const { block, value: address } of result?.kind === 'record' || isSeenOutside ? returnsOf(routine.body) : []) {
    const { place } = blocks.exitOf(block);
    const boundaries = (): Boundary[] =>
      searchBoundaries(index, [index.world.names.variable(Kind.Callers, routine.entity.key)]);
    if (result?.kind === 'record') access('read', address, place, result);
    else visit({ kind: 'escape', routine, address, place, extent: FORWARD, boundaries });
  }
}

/** A record that is an argument or a result is read where it is given, and not where it arrives. */
function isPassedByValue({ body: { instructions, signature } }: Routine, address: Value): boolean {
  const step = instructions.at(address);
  if (step.op === 'call') return step.signature.result.kind === 'record';
  return step.op === 'parameter' && signature?.parameters[step.index]?.kind === 'record';
}

/** Rule *handle*. */
function isHandle({ types }: ProgramIndex, pointer: LayoutType | undefined): boolean {
  const pointee = pointer?.kind === 'pointer' ? types.layoutOf(pointer.pointee) : undefined;
  return pointee?.kind === 'record' && pointee.isPrivate;
}

/** Undefined unless outside code can read the cell that a pointer is stored in. */
function watchersOf(index: ProgramIndex, routine: Routine, { address, layout }: Store): (() => Boundary[]) | undefined {
  const { solution, world, writes } = index;
  if (layout.kind !== 'pointer' || layout.to === 'function' || isHandle(index, layout)) return undefined;
  const root = addressesOf(routine).named(address)?.root;
  const variable = root?.op === 'symbol' ? routine.entities.get(root.symbol) : undefined;
  if (variable && isSharedWithOutside(variable)) return () => [boundaryOfShared(variable)];
  const escape = root?.op === 'slot' ? writes.escapeIn(routine, root.slot) : variable && writes.escapeOf(variable);
  if (escape === Escape.None) return undefined;
  const marks =
    root?.op === 'member'
      ? world.names.ofMembers(Kind.Shown, root.record)
      : world.names.variable(Kind.Filled, layout.id);
  return solution.holds(marks, Kind.Mark) ? (): Boundary[] => searchBoundaries(index, [marks]) : undefined;
}

export function boundaryOfShared({ name, symbol }: Entity): Boundary {
  return { kind: symbol.defined ? 'export' : 'variable', name, span: symbol.span };
}

function readCall(
  index: ProgramIndex,
  routine: Routine,
  step: CallInstruction,
  call: Value,
  visit: (use: Use) => void,
): void {
  const { instructions: code } = routine.body;
  const { place, signature, arguments: given } = step;
  const { items, complete } = index.callers.calleesAt({ routine, value: call });
  const escape = (callee: Entity | undefined, boundaries: () => Boundary[]): void =>
    given.forEach((address, argument) => {
      const declared = signature.parameters.at(argument);
      const isOpened = declared?.kind !== 'record' && !isHandle(index, declared);
      if (!isOpened || !carriesAddress(routine, address) || (callee && isOnlyHeld(callee, argument, declared))) return;
      visit({ kind: 'escape', routine, address, place, extent: FORWARD, call, callee, boundaries });
    });

  given.forEach((address, argument) => {
    const type = signature.parameters.at(argument);
    if (type?.kind === 'record') visit({ kind: 'read', routine, address, place, extent: bytes(type.size) });
  });
  for (const callee of items) {
    const { provider, name, symbol } = callee;
    if (provider === 'source') continue;
    if (provider === 'unknown' && !name.startsWith('__whither_')) {
      escape(callee, () => [{ kind: 'function', name, span: symbol.span ?? spanOfValue(routine, call) }]);
      continue;
    }
    for (const { argument, kind, size } of effectsOfLibrary(routine, step, callee)) {
      const extent = kind === 'free' ? BLOCK : bytes(size);
      if (code.opOf(given[argument]) !== 'constant')
        visit({ kind, routine, address: given[argument], place, extent, call, callee });
    }
  }
  if (complete) return;
  escape(undefined, () => {
    const refinement = new Refinement(index, NO_BUDGET);
    const sources = refinement.sourcesOf(refinement.valueOf(routine, step.callee));
    return boundariesOf(index, sources, { routine, value: call });
  });
}

/** A pointer, or one that is cast to an integer in sight. */
function carriesAddress({ body: { instructions } }: Routine, value: Value): boolean {
  const step = instructions.at(value);
  return step.kind === 'pointer' || (step.op === 'convert' && instructions.kindOf(step.operand) === 'pointer');
}
