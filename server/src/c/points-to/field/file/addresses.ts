/** What one body's own code shows of where its addresses lead. */
import type * as ir from '../../../ir/instructions.js';
import type { Value } from '../../../ir/instructions.js';
import type { Instructions } from '../../../ir/packed/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Body, CSymbol } from '../../../ir/unit.js';
import { elementOf, type Layouts } from '../memory/parts.js';

type Root = ir.SymbolAddress | ir.SlotAddress | ir.MemberAddress;

/** A variable or member that the code names, as in `table[i]` and `p->next`. */
export interface Named {
  readonly root: Root;
  readonly layout: LayoutType;
}

/** An address is `offset` bytes into an object of that type, or at one that is worked out at run time. */
export interface Base {
  readonly layout: LayoutType;
  readonly offset: number | undefined;
}

export function constantAt(code: Instructions, value: Value | undefined): number | undefined {
  let instruction = value === undefined ? undefined : code.at(value);
  if (instruction?.op === 'convert') instruction = code.at(instruction.operand);
  return instruction?.op === 'constant' ? instruction.value : undefined;
}

function plus(offset: number | undefined, distance: number | undefined): number | undefined {
  return offset === undefined || distance === undefined ? undefined : offset + distance;
}

export class Addresses {
  readonly #code: Instructions;
  /** For each value, the one before its element steps, negated if it has left that one's object. */
  readonly #starts: Int32Array;
  #punnedVariables: Set<string | number> | undefined;

  constructor(
    private readonly body: Body,
    private readonly symbols: Pick<ReadonlyMap<string, CSymbol>, 'get'>,
    private readonly layouts: Layouts,
  ) {
    const code = (this.#code = body.instructions);
    const starts = (this.#starts = new Int32Array(code.length));
    for (let value = 0; value < code.length; value++) {
      const step = code.opOf(value) === 'element' ? code.at(value) : undefined;
      if (step?.op !== 'element' || step.base >= value) starts[value] = value;
      else if (starts[step.base] < 0 || this.#staysInside(step, starts[step.base])) starts[value] = starts[step.base];
      else starts[value] = ~starts[step.base];
    }
  }

  /** What holds the address. */
  named(address: Value): Named | undefined {
    return this.#starts[address] < 0 ? undefined : this.#namedBy(this.#starts[address]);
  }

  /** The same, but arithmetic may have led out of it. */
  startOf(address: Value): Named | undefined {
    const start = this.#starts[address];
    return this.#namedBy(start < 0 ? ~start : start);
  }

  /** The outermost record that the member is seen to be in, and its offset there. */
  outermost(member: ir.MemberAddress): { readonly base: Value; readonly layout: LayoutType; readonly offset: number } {
    let offset = 0;
    for (let step = member; ;) {
      offset += step.record.members[step.member].offset;
      const outer = this.named(step.base)?.root;
      if (outer?.op !== 'member') return { base: step.base, layout: step.record, offset };
      step = outer;
    }
  }

  /** The `struct table` of `&((union object *) p)->table.size`: the record that a union is taken to hold. */
  variantOf(member: ir.MemberAddress): LayoutType | undefined {
    let variant: LayoutType | undefined;
    for (let step: Root | undefined = member; step?.op === 'member'; step = this.named(step.base)?.root) {
      const { layout } = step.record.members[step.member];
      variant = step.record.union ? (layout.kind === 'record' && !layout.union ? layout : variant) : undefined;
    }
    return variant;
  }

  /** The typed pointers that `start` is made from by casts and arithmetic. `pointee` is what its own type points to. */
  basesOf(start: Value, pointee: LayoutType | undefined): Base[] {
    const bases: Base[] = [];
    const seen = new Set<Value>();
    const pending: [Value, LayoutType | undefined, number | undefined][] = [[start, pointee, 0]];
    for (const [value, type, offset] of pending) {
      if (seen.size === seen.add(value).size) continue;
      const step = this.#code.at(value);
      const root = this.named(value)?.root;
      if (root?.op === 'member') {
        const { layout, offset: inside } = this.outermost(root);
        bases.push({ layout, offset: plus(offset, inside) });
      } else if (type && this.isTyped(type)) bases.push({ layout: elementOf(type), offset });
      else if (step.op === 'convert') pending.push([step.operand, step.fromPointee, offset]);
      else if (step.op === 'phi') for (const operand of step.operands) pending.push([operand, undefined, offset]);
      else if (step.op === 'element') pending.push([step.base, undefined, plus(offset, this.#distanceOf(step))]);
      else if (step.op === 'binary' && this.#code.kindOf(step.left) === 'word') {
        const sign = step.operator === '+' ? 1 : step.operator === '-' ? -1 : undefined;
        const amount = constantAt(this.#code, step.right);
        pending.push([step.left, undefined, sign && amount !== undefined ? plus(offset, sign * amount) : undefined]);
        pending.push([step.right, undefined, undefined]);
      }
    }
    return bases;
  }

  /** What a pointer was declared to point to, before any cast to `void *` or `char *`. */
  pointeeOf(start: Value): LayoutType | undefined {
    const seen = new Set<Value>();
    for (let value = start; seen.size < seen.add(value).size;) {
      const step = this.#code.at(value);
      if (step.op === 'convert' && step.fromPointee && !(step.pointee && this.isTyped(step.pointee))) {
        if (this.isTyped(step.fromPointee)) return step.fromPointee;
        value = step.operand;
      } else if (step.op === 'phi') value = step.operands.find((one) => this.#code.opOf(one) !== 'constant') ?? value;
      else if (step.op === 'element') return step.element;
      else if (step.op === 'parameter') {
        const type = this.body.signature?.parameters[step.index];
        return type?.kind === 'pointer' ? type.pointee : type;
      } else return 'pointee' in step ? step.pointee : this.#namedBy(value)?.layout;
    }
    return undefined;
  }

  /** Whether a pointer to it says how memory is laid out, as one to `void` or `char` does not. */
  isTyped(pointee: LayoutType): boolean {
    const type = elementOf(pointee);
    return type.kind === 'record' || this.layouts.isCarrier(type);
  }

  /** `u.bits = n; u.run();`. In a union that is reached through a pointer, a tag says which member is in use. */
  isPunned(address: Value): boolean {
    const variable = this.#unionVariableOf(address);
    if (variable === undefined) return false;
    this.#punnedVariables ??= new Set(
      this.#code.flatMap((step) => {
        const storesWord = step.op === 'store' && this.#code.kindOf(step.value) === 'word';
        return (storesWord ? this.#unionVariableOf(step.address) : undefined) ?? [];
      }),
    );
    return this.#punnedVariables.has(variable);
  }

  #unionVariableOf(address: Value): string | number | undefined {
    let isInUnion = false;
    let root = this.named(address)?.root;
    for (; root?.op === 'member'; root = this.named(root.base)?.root) isInUnion ||= root.record.union;
    return !isInUnion || !root ? undefined : root.op === 'slot' ? root.slot : root.symbol;
  }

  #distanceOf({ index, backwards, element }: ir.ElementAddress): number | undefined {
    const count = constantAt(this.#code, index);
    return count === undefined ? undefined : (backwards ? -count : count) * Math.max(element.size, 1);
  }

  #staysInside(step: ir.ElementAddress, start: Value): boolean {
    return this.#namedBy(start)?.layout.kind === 'array' || constantAt(this.#code, step.index) === 0;
  }

  #namedBy(value: Value): Named | undefined {
    const root = this.#code.at(value);
    if (root.op === 'member') return { root, layout: root.record.members[root.member].layout };
    if (root.op === 'slot') return { root, layout: this.body.slots[root.slot].layout };
    const layout = root.op === 'symbol' ? this.symbols.get(root.symbol)?.layout : undefined;
    return root.op === 'symbol' && layout ? { root, layout } : undefined;
  }
}
