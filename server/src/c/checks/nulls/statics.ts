/** What variables with static storage hold when the program starts. */
import type { Value } from '../../ir/instructions.js';
import type { Entity, Routine } from '../../link/program.js';
import { type CallGraph, type Key, sourceOf } from '../program/call-graph.js';
import { addressKey } from './callees.js';

/** A number; the key of the function or variable that it points to, empty for any other address; or not known. */
export type FirstValue = number | Key | undefined;

interface Contents {
  readonly values: Map<number, FirstValue>;
  /** Stretches of bytes that are set in a way that is not followed, or that a number of another width covers. */
  readonly covered: [number, number][];
}

export class Statics {
  private readonly variables = new Map<Key, Entity>();
  private readonly pointees = new Map<Key, Entity>();
  private readonly contents = new Map<Key, Contents | undefined>();

  constructor(private readonly graph: CallGraph) {
    for (const { entity, body } of graph.solution.program.routines)
      if (!body.signature && !entity.symbol.attributes.weak) this.variables.set(addressKey(graph, entity), entity);
  }

  entity(key: Key): Entity | undefined {
    return this.variables.get(key);
  }

  /** The function or variable whose address has been given as a first value. */
  named(key: Key): Entity | undefined {
    return this.pointees.get(key);
  }

  firstValue(key: Key, offset: number): FirstValue {
    const entity = this.variables.get(key);
    if (!entity || !Number.isInteger(offset) || offset < 0 || offset >= entity.symbol.shape.size) return undefined;
    if (!this.contents.has(key)) this.contents.set(key, this.evaluate(entity));
    const contents = this.contents.get(key);
    if (!contents || contents.values.has(offset)) return contents?.values.get(offset);
    return contents.covered.some(([start, end]) => start <= offset && offset < end) ? undefined : 0;
  }

  private evaluate(entity: Entity): Contents | undefined {
    const setting = sourceOf(entity).filter(({ body }) =>
      body.instructions.some(({ op }) => op === 'store' || op === 'copy'),
    );
    const contents: Contents = { values: new Map(), covered: [] };
    if (setting.length === 0) return entity.provider === 'source' ? contents : undefined;
    const [routine] = setting;
    if (setting.length > 1 || routine.body.blocks.length > 2) return undefined;
    const offsets = offsetsInto(routine);
    for (const instruction of routine.body.instructions) {
      if (instruction.op !== 'store' && instruction.op !== 'copy') continue;
      const offset = offsets.get(instruction.op === 'store' ? instruction.address : instruction.to);
      if (offset === undefined || Number.isNaN(offset)) return undefined;
      contents.covered.push([offset, offset + (instruction.shape.size || Infinity)]);
      if (instruction.op === 'store' && instruction.shape.kind !== 'float' && instruction.shape.size > 0)
        contents.values.set(offset, this.valueOf(routine, instruction.value));
    }
    return contents;
  }

  private valueOf({ body, entities }: Routine, value: Value): FirstValue {
    let instruction = body.instructions[value];
    while (instruction.op === 'convert' && instruction.kind === 'pointer')
      instruction = body.instructions[instruction.operand];
    if (instruction.op === 'constant') return instruction.value;
    if (instruction.op === 'symbol') {
      const entity = entities.get(instruction.symbol);
      if (!entity || entity.symbol.attributes.weak) return undefined;
      const key = addressKey(this.graph, entity);
      this.pointees.set(key, entity);
      return key;
    }
    return instruction.op === 'string' || instruction.op === 'member' || instruction.op === 'element' ? '' : undefined;
  }
}

/** The addresses within the variable that an initialiser computes. */
function offsetsInto({ body }: Routine): Map<Value, number> {
  const offsets = new Map<Value, number>();
  body.instructions.forEach((instruction, value) => {
    if (instruction.op === 'symbol' && instruction.symbol === body.symbol) offsets.set(value, 0);
    if (instruction.op !== 'member' && instruction.op !== 'element') return;
    const base = offsets.get(instruction.base);
    if (base === undefined) return;
    if (instruction.op === 'member') {
      const { offset, bitField } = instruction.record.members[instruction.member];
      offsets.set(value, bitField ? NaN : base + offset);
    } else {
      const index = body.instructions[instruction.index];
      offsets.set(value, base + (index.op === 'constant' ? (index.value ?? NaN) : NaN) * instruction.element.size);
    }
  });
  return offsets;
}
