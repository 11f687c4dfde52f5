/** Reduces a body to its flow graph. */
import type * as ir from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import { readLoad, readStore, readVariadicArgument } from './accesses.js';
import { readElement, readMember } from './addresses.js';
import { readArithmetic, readConversion } from './conversions.js';
import { NOTHING, type BodyFlow, type NodeId } from './graph.js';
import { parsesNumber, readBlockOperation } from './library-calls.js';
import { constantAt, givesFromCursor, isFixedAddress, isTypedPointer, pointeeBeforeCasts } from './operands.js';
import { holdsPointer, Reading } from './reading.js';

const flows = new WeakMap<Body['instructions'], BodyFlow>();

export function flowOf(body: Body, pointerSize: number): BodyFlow {
  let flow = flows.get(body.instructions);
  if (!flow) flows.set(body.instructions, (flow = readBody(new Reading(body, pointerSize))));
  return flow;
}

export function flowOfRoutine({ body, unit }: Routine): BodyFlow {
  return flowOf(body, unit.pointerSize);
}

function readBody(reading: Reading): BodyFlow {
  const { body, code, draft, calls, puns, disguises, outputs, nodeOfValue, valueOfCall } = reading;
  for (let value = 0; value < code.length; value++) {
    draft.current = value;
    reading.define(value, readInstruction(reading, code[value]));
  }
  const results = body.blocks.flatMap(({ exit }) => (exit.op === 'return' ? (exit.value ?? []) : []));
  const returned = draft.merge(results.map((value) => reading.node(value)));
  const given = [...outputs, ...results.filter((value) => code[value].kind === 'pointer')];
  const { nodes, effects, valueOfNode, valueOfEffect } = draft;
  const graph = { returned, nodes, effects, calls, puns, disguises, givesFromCursor: givesFromCursor(code, given) };
  return { graph, nodeOfValue, valueOfNode, valueOfEffect, valueOfCall };
}

function readInstruction(reading: Reading, instruction: ir.Instruction): NodeId {
  const draft = reading.draft;
  switch (instruction.op) {
    case 'call':
      return readCall(reading, instruction);
    case 'store':
      readStore(reading, instruction);
      return NOTHING;
    case 'copy':
      draft.copy(reading.node(instruction.to), instruction.shape, reading.node(instruction.from), instruction.shape);
      return NOTHING;
    case 'zero':
      draft.effect({ op: 'zero', address: reading.node(instruction.address), shape: instruction.shape });
      return NOTHING;
    case 'escape':
      draft.effect({ op: 'escape', value: reading.node(instruction.operand) });
      return NOTHING;
    default:
      return holdsPointer(instruction) ? readPointer(reading, instruction) : NOTHING;
  }
}

function readPointer(reading: Reading, instruction: ir.Instruction): NodeId {
  const draft = reading.draft;
  switch (instruction.op) {
    case 'constant':
      return instruction.kind === 'pointer' && instruction.value === 0 ? draft.shared('null', { op: 'null' }) : NOTHING;
    case 'unknown':
      return reading.unknown();
    case 'parameter':
      return draft.shared(`#${instruction.index}`, { op: 'parameter', index: instruction.index });
    case 'symbol':
      return draft.shared(`&${instruction.symbol}`, { op: 'symbol', symbol: instruction.symbol });
    case 'slot': {
      const { slot } = instruction;
      return draft.shared(`%${slot}`, { op: 'slot', slot, shape: reading.body.slots[slot].shape });
    }
    case 'string':
      return draft.shared(`"${instruction.text}`, { op: 'string', text: instruction.text });
    case 'member':
      return readMember(reading, instruction);
    case 'element':
      return readElement(reading, instruction);
    case 'load':
      return readLoad(reading, instruction);
    case 'convert':
      return readConversion(reading, instruction);
    case 'unary':
      return reading.node(instruction.operand);
    case 'binary':
      return readArithmetic(reading, instruction);
    case 'phi':
      return draft.merge(instruction.operands.map((operand) => reading.node(operand)));
    case 'va-start':
      return draft.shared('...', { op: 'variadic' });
    case 'va-arg':
      return readVariadicArgument(reading, instruction);
    default:
      return NOTHING;
  }
}

function readCall(reading: Reading, call: ir.CallInstruction): NodeId {
  const draft = reading.draft;
  const nodes = call.arguments.map((argument) => reading.node(argument));
  const callee = isFixedAddress(reading.code, call.callee) ? reading.unknown() : reading.node(call.callee);
  if (readBlockOperation(draft, reading.code, call, nodes)) return nodes[0];

  const givesPointer = holdsPointer(call) && !parsesNumber(reading.code, call);
  const result = givesPointer ? draft.add({ op: 'result', call: reading.calls.length }) : NOTHING;
  const pointees = call.arguments.map((argument) => pointeeBeforeCasts(reading.code, argument));
  const { indirect, signature, measured, pointee: resultPointee } = call;
  const extras = signature.variadic ? [...call.arguments.keys()].slice(signature.parameters.length) : [];
  const typedExtras = extras.filter((index) => isTypedPointer(reading.body, call.arguments[index]));
  reading.valueOfCall.push(draft.current);
  reading.calls.push({
    callee,
    indirect,
    signature,
    arguments: nodes,
    pointees,
    typedExtras,
    result,
    resultPointee,
    usedAs: undefined,
    measured,
    isOneElement: call.arguments.some((size) => measured && constantAt(reading.code, size) === measured.size),
  });
  return result;
}
