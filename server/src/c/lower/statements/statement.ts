import type { Block, Expression, Statement } from '../../syntax/ast.js';
import type { Context } from '../context.js';
import { lowerLocalDeclaration, lowerNestedFunction } from '../declarations/definitions.js';
import { lowerCondition } from '../expressions/conditions.js';
import { lowerValue, type Node } from '../expressions/expression.js';
import { nothing, Operand } from '../expressions/operand.js';
import { DraftBlock } from '../ssa/draft.js';
import type { Cleanup } from './flow.js';
import { jumpTo, lowerComputedGoto, lowerGoto, lowerLabel, lowerReturn, runCleanups } from './jumps.js';
import { exposeIfMacro, lowerAsm, lowerBroken } from './opaque.js';
import { lowerCase, lowerSwitch } from './switch.js';

export function lowerStatements(cx: Context, statements: readonly Statement[]): void {
  for (const statement of statements) lowerStatement(cx, statement);
}

export function lowerStatement(cx: Context, node: Statement): void {
  // Where only a type is wanted, only declarations matter.
  if (cx.muted && node.kind !== 'declaration') return;
  switch (node.kind) {
    case 'expression':
      lowerValue(cx, node.expression);
      return exposeIfMacro(cx, node.expression);
    case 'declaration':
      return lowerLocalDeclaration(cx, node);
    case 'block': {
      const outer = enterScope(cx, node);
      lowerStatements(cx, node.items);
      return leaveScope(cx, outer);
    }
    case 'if':
      return lowerIf(cx, node);
    case 'while':
    case 'do':
      return lowerLoop(cx, node.condition, undefined, node.body, node.kind === 'do');
    case 'for': {
      const outer = enterScope(cx, node);
      if (node.init) lowerStatement(cx, node.init);
      lowerLoop(cx, node.condition, node.step, node.body, false);
      return leaveScope(cx, outer);
    }
    case 'switch':
      return lowerSwitch(cx, node.condition, node.body);
    case 'case':
      return lowerCase(cx, node, node.value, node.end);
    case 'default':
      return lowerCase(cx, node);
    case 'break':
    case 'continue':
      return jumpTo(cx, cx.flow[node.kind], node);
    case 'return':
      return lowerReturn(cx, node.value, node);
    case 'goto':
      return lowerGoto(cx, node.label, node);
    case 'computed-goto':
      return lowerComputedGoto(cx, node.target, node);
    case 'label':
      return lowerLabel(cx, node.label);
    case 'local-labels':
      return node.labels.forEach((label) => cx.flow.declareLocal(label));
    case 'function-definition':
      return lowerNestedFunction(cx, node);
    case 'asm':
      return lowerAsm(cx, node);
    case 'broken':
      return lowerBroken(cx, node);
    case 'empty':
    case 'static-assertion':
      return;
  }
}

interface OuterScope {
  readonly cleanup: Cleanup | undefined;
  readonly scopeEnd: number;
}

function enterScope({ env, flow }: Context, node: Block | Statement): OuterScope {
  const outer = { cleanup: flow.cleanup, scopeEnd: flow.scopeEnd };
  env.enter();
  flow.localLabels.enter();
  flow.scopeEnd = node.last;
  return outer;
}

function leaveScope(cx: Context, { cleanup, scopeEnd }: OuterScope): void {
  const { env, flow } = cx;
  runCleanups(cx, cleanup);
  flow.cleanup = cleanup;
  flow.scopeEnd = scopeEnd;
  flow.localLabels.leave();
  env.leave();
}

export function lowerStatementExpression(cx: Context, node: Node<'statement-expression'>): Operand {
  const { items } = node.body;
  const last = items.at(-1);
  const outer = enterScope(cx, node.body);
  lowerStatements(cx, last?.kind === 'expression' ? items.slice(0, -1) : items);
  const result = last?.kind === 'expression' ? lowerValue(cx, last.expression) : nothing(cx, node);
  leaveScope(cx, outer);
  return new Operand(result.type, result.inMemory, result.value, result.constant, node);
}

function lowerIf(cx: Context, first: Statement): void {
  const { code } = cx;
  const end = new DraftBlock();
  let node: Statement | undefined = first;
  for (; node?.kind === 'if'; node = node.else) {
    const then = new DraftBlock();
    const otherwise = node.else ? new DraftBlock() : end;
    lowerCondition(cx, node.condition, then, otherwise);
    code.join(then);
    lowerStatement(cx, node.then);
    if (!node.else) continue;
    code.jump(end, 0);
    code.join(otherwise);
  }
  if (node) lowerStatement(cx, node);
  code.join(end);
}

function lowerLoop(
  cx: Context,
  condition: Expression | undefined,
  step: Expression | undefined,
  body: Statement,
  testsLast: boolean,
): void {
  const { code, flow } = cx;
  const head = new DraftBlock();
  const next = new DraftBlock();
  const end = new DraftBlock();
  code.start(head);
  if (condition && !testsLast) {
    const inside = new DraftBlock();
    lowerCondition(cx, condition, inside, end);
    code.join(inside);
  }
  const { break: outerBreak, continue: outerContinue, cleanup } = flow;
  flow.break = { block: end, cleanup };
  flow.continue = { block: next, cleanup };
  lowerStatement(cx, body);
  flow.break = outerBreak;
  flow.continue = outerContinue;
  code.join(next);
  if (step) lowerValue(cx, step);
  if (condition && testsLast) lowerCondition(cx, condition, head, end);
  else code.jump(head, 0);
  code.join(end);
}
