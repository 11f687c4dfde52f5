/** What variables with static storage hold when the program starts. */
import type { Value } from '../../ir/instructions.js';
import { perCode, type Entity, type LinkedProgram, type Routine } from '../../link/program.js';
import { type Key, sourceOf } from '../program/call-graph.js';

/** A number; the key of the function or variable that it points to, empty for any other address; or not known. */
export type FirstValue = number | Key | undefined;

interface Contents {
  /** By offset. */
  readonly stored: Map<number, Value>;
  /** Stretches of bytes that are set in a way that is not followed, or that a number of another width covers. */
  readonly covered: [number, number][];
}

export function variableAt(program: LinkedProgram, key: Key): Entity | undefined {
  const entity = program.entity(key);
  return entity && !entity.isFunction && sourceOf(entity).length > 0 && !entity.symbol.attributes.weak
    ? entity
    : undefined;
}

export function firstValue(program: LinkedProgram, key: Key, offset: number): FirstValue {
  const entity = variableAt(program, key);
  if (!entity || !Number.isInteger(offset) || offset < 0 || offset >= entity.symbol.layout.size) return undefined;
  const setting = entity.routines.filter((routine) => contentsOf(routine).covered.length > 0);
  if (setting.length !== 1) return setting.length === 0 ? 0 : undefined;
  const { stored, covered } = contentsOf(setting[0]);
  const value = stored.get(offset);
  if (value !== undefined) return valueOf(setting[0], value);
  return covered.some(([start, end]) => start <= offset && offset < end) ? undefined : 0;
}

const contentsOf = perCode((routine): Contents => {
  const { instructions, blocks } = routine.body;
  const contents: Contents = { stored: new Map(), covered: [] };
  const offsets = offsetsInto(routine);
  for (const instruction of instructions) {
    if (instruction.op !== 'store' && instruction.op !== 'copy') continue;
    const offset = offsets.get(instruction.op === 'store' ? instruction.address : instruction.to);
    if (offset === undefined || Number.isNaN(offset) || blocks.length > 2)
      return { stored: new Map(), covered: [[0, Infinity]] };
    contents.covered.push([offset, offset + (instruction.layout.size || Infinity)]);
    if (instruction.op === 'store' && instruction.layout.kind !== 'float' && instruction.layout.size > 0)
      contents.stored.set(offset, instruction.value);
  }
  return contents;
});

function valueOf({ body, entities }: Routine, value: Value): FirstValue {
  let instruction = body.instructions.at(value);
  while (instruction.op === 'convert' && instruction.kind === 'pointer')
    instruction = body.instructions.at(instruction.operand);
  if (instruction.op === 'constant') return instruction.value;
  if (instruction.op === 'symbol') {
    const entity = entities.get(instruction.symbol);
    return entity?.symbol.attributes.weak ? undefined : entity?.key;
  }
  return instruction.op === 'string' || instruction.op === 'member' || instruction.op === 'element' ? '' : undefined;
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
      const index = body.instructions.at(instruction.index);
      offsets.set(value, base + (index.op === 'constant' ? (index.value ?? NaN) : NaN) * instruction.element.size);
    }
  });
  return offsets;
}
