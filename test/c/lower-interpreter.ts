/** Runs a lowered unit that computes with integers and pointers, so that its meaning can be held against a compiler's. */
import type { Binary, Instruction } from '../../server/src/c/ir/instructions.js';
import type { LayoutType } from '../../server/src/c/ir/layout-type.js';
import type { Body, CUnit } from '../../server/src/c/ir/unit.js';
import { fold } from '../../server/src/c/types/arithmetic.js';

const fit = (value: bigint, bits: number, signed: boolean) =>
  signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
const asLayout = (value: bigint, layout: LayoutType) =>
  fit(value, 8 * layout.size, layout.kind === 'integer' && layout.signed);
const bitsOf = ({ kind }: Instruction) => (kind === 'integer' ? 32 : 64);

export class Machine {
  /** The last argument of each call to a function that has no body. */
  readonly printed: bigint[] = [];
  private readonly memory = new Uint8Array(1 << 22);
  private free = 16;
  private readonly addresses = new Map<string, bigint>();
  private readonly functions = new Map<bigint, Body>();

  constructor(private readonly unit: CUnit) {
    for (const { id, layout } of unit.symbols) this.addresses.set(id, this.allocate(layout.size));
    for (const body of unit.bodies) if (body.signature) this.functions.set(this.addresses.get(body.symbol) ?? 0n, body);
  }

  runMain() {
    for (const body of this.unit.bodies) if (!body.signature) this.run(body, []);
    return this.call(this.addresses.get('main') ?? 0n, [1n, 0n]);
  }

  private allocate(size: number) {
    this.free += size + 1;
    return BigInt(this.free - size - 1);
  }

  private call(address: bigint, args: bigint[]) {
    const body = this.functions.get(address);
    if (!body) return void this.printed.push(args.at(-1) ?? 0n);
    const { free } = this;
    const result = this.run(body, args);
    this.free = free;
    return result;
  }

  private run(body: Body, args: bigint[]): bigint | undefined {
    const values: bigint[] = [];
    const slots = body.slots.map(({ layout }) => this.allocate(layout.size));
    for (let id = 0, from = -1; ;) {
      const { instructions, predecessors, exit } = body.blocks.at(id);
      const phis = instructions.flatMap((value) => {
        const instruction = body.instructions.at(value);
        return instruction.op === 'phi' ? [values[instruction.operands[predecessors.indexOf(from)]]] : [];
      });
      instructions.forEach(
        (value, index) =>
          (values[value] = phis[index] ?? this.step(body, body.instructions.at(value), values, slots, args) ?? 0n),
      );
      from = id;
      if (exit.op === 'return') return exit.value === undefined ? undefined : values[exit.value];
      if (exit.op === 'jump') id = exit.target;
      else if (exit.op === 'branch') id = values[exit.condition] === 0n ? exit.otherwise : exit.then;
      else if (exit.op !== 'switch') throw new Error(`cannot run ${exit.op}`);
      else
        id =
          exit.cases.find(({ low, high }) => low <= values[exit.value] && values[exit.value] <= high)?.target ??
          exit.otherwise;
    }
  }

  private step(body: Body, it: Instruction, values: bigint[], slots: bigint[], args: bigint[]): bigint | undefined {
    const { memory } = this;
    const at = (value: number) => Number(values[value]);
    switch (it.op) {
      case 'constant':
        return BigInt(it.value ?? NaN);
      case 'undefined':
      case 'string':
        return 0n;
      case 'parameter':
        return args[it.index];
      case 'symbol':
        return this.addresses.get(it.symbol);
      case 'slot':
        return slots[it.slot];
      case 'member':
        return values[it.base] + BigInt(it.record.members[it.member].offset);
      case 'element':
        return values[it.base] + values[it.index] * BigInt(it.backwards ? -it.element.size : it.element.size);
      case 'load':
        return asLayout(
          memory
            .subarray(at(it.address), at(it.address) + it.layout.size)
            .reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
          it.layout,
        );
      case 'store':
        for (let i = 0; i < it.layout.size; i++)
          memory[at(it.address) + i] = Number((values[it.value] >> BigInt(8 * i)) & 255n);
        return undefined;
      case 'copy':
        return void memory.copyWithin(at(it.to), at(it.from), at(it.from) + it.layout.size);
      case 'zero':
        return void memory.fill(0, at(it.address), at(it.address) + it.layout.size);
      case 'convert':
        return asLayout(asLayout(values[it.operand], it.from), it.to);
      case 'unary':
        return fit(it.operator === '-' ? -values[it.operand] : ~values[it.operand], bitsOf(it), true);
      case 'binary':
        return binary(it, bitsOf(body.instructions.at(it.left)), values);
      case 'call':
        return this.call(
          values[it.callee],
          it.arguments.map((value) => values[value]),
        );
      default:
        throw new Error(`cannot run ${it.op}`);
    }
  }
}

function binary(it: Binary, bits: number, values: bigint[]) {
  const [left, right] = [it.left, it.right].map((value) => fit(values[value], bits, !it.unsigned));
  return fit(fold(it.operator, left, right) ?? 0n, bitsOf(it), !it.unsigned);
}
