import type { Instruction, Value } from './instructions.js';

/** A phi's operands are used on the edges that lead to it, and are not listed. */
export function forEachOperand(instruction: Instruction, visit: (operand: Value) => void): void {
  switch (instruction.op) {
    case 'member':
      return visit(instruction.base);
    case 'element':
      visit(instruction.base);
      return visit(instruction.index);
    case 'load':
    case 'zero':
      return visit(instruction.address);
    case 'store':
      visit(instruction.address);
      return visit(instruction.value);
    case 'copy':
      visit(instruction.to);
      return visit(instruction.from);
    case 'convert':
    case 'unary':
    case 'escape':
      return visit(instruction.operand);
    case 'binary':
      visit(instruction.left);
      return visit(instruction.right);
    case 'call':
      visit(instruction.callee);
      return instruction.arguments.forEach((argument) => visit(argument));
    case 'va-arg':
      return visit(instruction.list);
  }
}

/** As `forEachOperand`, with those of a phi. */
export function forEachInput(instruction: Instruction, visit: (operand: Value) => void): void {
  if (instruction.op === 'phi') instruction.operands.forEach((operand) => visit(operand));
  else forEachOperand(instruction, visit);
}
