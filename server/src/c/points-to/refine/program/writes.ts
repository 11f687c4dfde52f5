/** Each instruction that can put a pointer in memory, by what a load would look for. */
import type { CallInstruction, Instruction, Value } from '../../../ir/instructions.js';
import type { Shape } from '../../../ir/shape.js';
import type { Body, CSymbol } from '../../../ir/unit.js';
import type { Entity, Routine } from '../../../link/program.js';
import { Addresses } from '../../field/file/addresses.js';
import { isInSight, sourceOfPiece } from '../../field/file/copies.js';
import { symbolsOf } from '../../field/file/system.js';
import { namedCallee } from '../../field/link/sites.js';
import { cellIdOf, elementOf, memberOf, scalarOf, type Layouts } from '../../field/memory/parts.js';
import { blockOperation } from './callers.js';

/** A variable of static storage, by its symbol, or a slot. */
type Root = string | number;

/** `bytes` is a copy whose two sides are not seen to be of one type. A store straight to a variable has no `cell`. */
export type Effect = { readonly value: Value; readonly address: Value } & (
  | { readonly kind: 'store'; readonly stored: Value; readonly cell: string | undefined }
  | { readonly kind: 'copy'; readonly from: Value; readonly shape: Shape }
  | { readonly kind: 'bytes'; readonly shape: Shape | undefined }
  | { readonly kind: 'zero' }
);

export interface Write {
  readonly routine: Routine;
  readonly effect: Effect;
}

/** How far a variable's address gets: nowhere, only to outside code that takes it as `const`, or anywhere. */
export const Escape = { None: 0, Shown: 1, Open: 2 } as const;
export type Escape = (typeof Escape)[keyof typeof Escape];

/** What one body's own code shows. */
export class BodyWrites {
  readonly addresses: Addresses;
  /** By the variable that they are seen to be in. */
  readonly rooted = new Map<Root, Effect[]>();
  readonly unrooted: Effect[] = [];
  readonly escapes = new Set<Root>();
  /** The calls by name that are given a variable as a pointer to `const`. */
  readonly shown: [Root, CallInstruction][] = [];
  readonly #roots: (Root | undefined)[] = [];

  constructor(
    routine: Routine,
    symbols: ReadonlyMap<string, CSymbol>,
    private readonly layouts: Layouts,
  ) {
    const { body } = routine;
    this.addresses = new Addresses(body, symbols, layouts);
    for (const step of body.instructions) this.#roots.push(this.#rootIn(step));
    body.instructions.forEach((step, value) => {
      this.#readEscapes(step, body, symbols);
      for (const effect of this.#effectsOf(routine, step, value)) {
        const root = this.#roots[effect.address];
        const effects = root === undefined ? this.unrooted : this.rooted.get(root);
        if (effects) effects.push(effect);
        else this.rooted.set(root as Root, [effect]);
      }
    });
    if (body.signature?.result.kind === 'record') return;
    for (const { exit } of body.blocks) if (exit.op === 'return' && exit.value !== undefined) this.#escape(exit.value);
  }

  #rootIn(step: Instruction): Root | undefined {
    if (step.op === 'symbol' || step.op === 'slot') return step.op === 'slot' ? step.slot : step.symbol;
    if (step.op === 'member' || step.op === 'element') return this.#roots[step.base];
    return step.op === 'convert' && step.kind === 'pointer' ? this.#roots[step.operand] : undefined;
  }

  #escape(value: Value): void {
    const root = this.#roots[value];
    if (root !== undefined) this.escapes.add(root);
  }

  #readEscapes(step: Instruction, { instructions }: Body, symbols: ReadonlyMap<string, CSymbol>): void {
    if (step.op === 'store') this.#escape(step.value);
    else if (step.op === 'phi') for (const operand of step.operands) this.#escape(operand);
    else if (step.op === 'escape' || (step.op === 'convert' && step.kind !== 'pointer')) this.#escape(step.operand);
    else if (step.op === 'binary' && step.operator === '-') this.#escape(step.left);
    if (step.op !== 'call') return;
    const callee = instructions[step.callee];
    const isConst = callee.op === 'symbol' ? (symbols.get(callee.symbol)?.constParameters ?? []) : [];
    step.arguments.forEach((argument, index) => {
      const root = this.#roots[argument];
      if (root === undefined || step.signature.parameters[index]?.kind === 'record') return;
      if (isConst[index]) this.shown.push([root, step]);
      else this.escapes.add(root);
    });
  }

  #effectsOf(routine: Routine, step: Instruction, value: Value): Effect[] {
    const code = routine.body.instructions;
    if (step.op === 'zero') return [{ kind: 'zero', value, address: step.address }];
    if (step.op === 'copy') return [{ kind: 'copy', value, address: step.to, from: step.from, shape: step.shape }];
    if (step.op === 'call') return this.#blockEffects(routine, step, value);
    if (step.op !== 'store') return [];
    const { address, shape } = step;
    const isPiece = sourceOfPiece(code, this.addresses, step) !== undefined;
    const effects: Effect[] = isPiece ? [{ kind: 'bytes', value, address, shape: undefined }] : [];
    if (!this.layouts.isCarrier(shape)) return effects;
    const root = this.addresses.named(address)?.root;
    const part = root?.op === 'member' ? scalarOf(memberOf(root.record, root.member)) : { shape };
    const cell = root && root.op !== 'member' ? undefined : cellIdOf(part);
    return [...effects, { kind: 'store', value, address, stored: step.value, cell }];
  }

  #blockEffects(routine: Routine, call: CallInstruction, value: Value): Effect[] {
    const operation = blockOperation(routine, call);
    if (operation === undefined) return [];
    const [address, from] = call.arguments;
    if (operation === 'memset') return [{ kind: 'zero', value, address }];
    const code = routine.body.instructions;
    const [shape, source] = [0, 1].map((side) =>
      isInSight(code, this.addresses, call, side) ? this.addresses.pointeeOf(call.arguments[side]) : undefined,
    );
    // `sizeof` may be of the record that a member is in.
    const isAlike = shape !== undefined && shape.id === source?.id && call.measured?.id === shape.id;
    if (isAlike) return [{ kind: 'copy', value, address, from, shape }];
    const bases = shape && this.addresses.basesOf(address, undefined);
    if (!bases) return [{ kind: 'bytes', value, address, shape: undefined }];
    const types = new Set([shape, ...bases.map((base) => base.shape)]);
    return [...types].map((type) => ({ kind: 'bytes', value, address, shape: type }));
  }
}

/** A body that an edit leaves as it was keeps its instructions. */
const byCode = new WeakMap<Body['instructions'], BodyWrites>();

export class Writes {
  /** The copies of bytes whose target has no type in sight. */
  readonly untyped: Write[] = [];
  readonly #byKey = new Map<string | Entity, Write[]>();
  readonly #escapes = new Map<Entity, Escape>();
  #symbols: [Routine['unit'], ReadonlyMap<string, CSymbol>] | undefined;

  constructor(
    routines: readonly Routine[],
    private readonly layouts: Layouts,
  ) {
    for (const routine of routines) {
      const { rooted, unrooted, escapes, shown } = this.in(routine);
      const entityOf = (root: Root): Entity | undefined =>
        typeof root === 'string' ? routine.entities.get(root) : undefined;
      for (const [root, effects] of rooted) {
        const entity = entityOf(root);
        if (entity) for (const effect of effects) this.#add(entity, { routine, effect });
      }
      for (const effect of unrooted) this.#addUnrooted({ routine, effect });
      for (const root of [...escapes, ...shown.map(([variable]) => variable)]) {
        const entity = entityOf(root);
        if (entity && this.#escapes.get(entity) !== Escape.Open)
          this.#escapes.set(entity, this.escapeIn(routine, root));
      }
    }
  }

  in(routine: Routine): BodyWrites {
    let writes = byCode.get(routine.body.instructions);
    if (writes) return writes;
    if (this.#symbols?.[0] !== routine.unit) this.#symbols = [routine.unit, symbolsOf(routine.unit)];
    byCode.set(routine.body.instructions, (writes = new BodyWrites(routine, this.#symbols[1], this.layouts)));
    return writes;
  }

  /** Those that are seen to be in the variable. */
  toVariable(entity: Entity): readonly Write[] {
    return this.#byKey.get(entity) ?? [];
  }

  toSlot(routine: Routine, slot: number): Write[] {
    return (this.in(routine).rooted.get(slot) ?? []).map((effect) => ({ routine, effect }));
  }

  /** Through a pointer: the stores to a cell, and the copies of a type. `id` is that of either. */
  through(id: string): readonly Write[] {
    return this.#byKey.get(id) ?? [];
  }

  escapeOf(entity: Entity): Escape {
    return this.#escapes.get(entity) ?? Escape.None;
  }

  escapeIn(routine: Routine, root: Root): Escape {
    const { escapes, shown } = this.in(routine);
    if (escapes.has(root)) return Escape.Open;
    const callees = shown.flatMap(([variable, call]) => (variable === root ? [namedCallee(routine, call)] : []));
    // The program's own code may cast `const` away.
    if (callees.some((callee) => !callee || callee.routines.length > 0)) return Escape.Open;
    return callees.length > 0 ? Escape.Shown : Escape.None;
  }

  #addUnrooted(write: Write): void {
    const { effect } = write;
    if (effect.kind === 'zero') return;
    if (effect.kind === 'store') return this.#add(effect.cell ?? '', write);
    if (!effect.shape) return void this.untyped.push(write);
    const type = elementOf(effect.shape);
    for (const { id } of type.kind === 'record' ? this.layouts.recordsIn(type) : [type]) this.#add(id, write);
  }

  #add(key: string | Entity, write: Write): void {
    const writes = this.#byKey.get(key);
    if (writes) writes.push(write);
    else this.#byKey.set(key, [write]);
  }
}
