/** What one body's own code shows of the instructions that can put a pointer in memory. */
import type { CallInstruction, Instruction, Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Body } from '../../../ir/unit.js';
import { perCode, type LinkedUnit, type Routine } from '../../../link/program.js';
import { addressesOf } from '../../field/access-cells.js';
import type { Addresses } from '../../field/file/addresses.js';
import { isInSight, sourceOfPiece } from '../../field/file/copies.js';
import { layoutsFor } from '../../field/file/system.js';
import { cellIdOf, memberOf, scalarOf, type Layouts } from '../../field/memory/parts.js';
import { blockOperation } from './callers.js';

/** A variable of static storage, by its symbol, or a slot. */
export type Root = string | number;

/** `bytes` is a copy whose two sides are not seen to be of one type. A store straight to a variable has no `cell`. */
export type Effect = { readonly value: Value; readonly address: Value } & (
  | { readonly kind: 'store'; readonly stored: Value; readonly cell: string | undefined }
  | { readonly kind: 'copy'; readonly from: Value; readonly layout: LayoutType }
  | { readonly kind: 'bytes'; readonly layout: LayoutType | undefined }
  | { readonly kind: 'zero' }
);

class BodyWrites {
  private readonly addresses: Addresses;
  private readonly layouts: Layouts;
  /** By the variable that they are seen to be in. */
  readonly rooted = new Map<Root, Effect[]>();
  readonly unrooted: Effect[] = [];
  readonly escapes = new Set<Root>();
  /** The calls by name that are given a variable as a pointer to `const`. */
  readonly shown: [Root, CallInstruction][] = [];
  readonly #roots: (Root | undefined)[] = [];

  constructor(routine: Routine) {
    const { body, home } = routine;
    const { symbols } = home;
    this.layouts = layoutsFor(home.unit.pointerSize);
    this.addresses = addressesOf(routine);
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

  #readEscapes(step: Instruction, { instructions }: Body, symbols: LinkedUnit['symbols']): void {
    if (step.op === 'store') this.#escape(step.value);
    else if (step.op === 'phi') for (const operand of step.operands) this.#escape(operand);
    else if (step.op === 'escape' || (step.op === 'convert' && step.kind !== 'pointer')) this.#escape(step.operand);
    else if (step.op === 'binary' && step.operator === '-') this.#escape(step.left);
    if (step.op !== 'call') return;
    const callee = instructions.at(step.callee);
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
    if (step.op === 'copy') return [{ kind: 'copy', value, address: step.to, from: step.from, layout: step.layout }];
    if (step.op === 'call') return this.#blockEffects(routine, step, value);
    if (step.op !== 'store') return [];
    const { address, layout } = step;
    const isPiece = sourceOfPiece(code, this.addresses, step) !== undefined;
    const effects: Effect[] = isPiece ? [{ kind: 'bytes', value, address, layout: undefined }] : [];
    if (!this.layouts.isCarrier(layout)) return effects;
    const root = this.addresses.named(address)?.root;
    const part = root?.op === 'member' ? scalarOf(memberOf(root.record, root.member)) : { layout };
    const cell = root && root.op !== 'member' ? undefined : cellIdOf(part);
    return [...effects, { kind: 'store', value, address, stored: step.value, cell }];
  }

  #blockEffects(routine: Routine, call: CallInstruction, value: Value): Effect[] {
    const operation = blockOperation(routine, call);
    if (operation === undefined) return [];
    const [address, from] = call.arguments;
    if (operation === 'memset') return [{ kind: 'zero', value, address }];
    const code = routine.body.instructions;
    const [layout, source] = [0, 1].map((side) =>
      isInSight(code, this.addresses, call, side) ? this.addresses.pointeeOf(call.arguments[side]) : undefined,
    );
    // `sizeof` may be of the record that a member is in.
    const isAlike = layout !== undefined && layout.id === source?.id && call.measured?.id === layout.id;
    if (isAlike) return [{ kind: 'copy', value, address, from, layout }];
    const bases = layout && this.addresses.basesOf(address, undefined);
    if (!bases) return [{ kind: 'bytes', value, address, layout: undefined }];
    const types = new Set([layout, ...bases.map((base) => base.layout)]);
    return [...types].map((type) => ({ kind: 'bytes', value, address, layout: type }));
  }
}

export const writesIn = perCode((routine) => new BodyWrites(routine));
