/** `goto`, `break`, `continue` and `return`, with the cleanups that they run. */
import type { Expression, Name, Range } from '../../syntax/ast.js';
import type { Context } from '../context.js';
import { takeAddress } from '../expressions/access.js';
import { emitCall, passed } from '../expressions/calls.js';
import { lowerValue } from '../expressions/expression.js';
import { symbolObject } from '../expressions/identifiers.js';
import { convert, read, unknown, valueOf } from '../expressions/operand.js';
import { DraftBlock, NO_VALUE } from '../ssa/draft.js';
import type { Cleanup, JumpTarget } from './flow.js';

/** Runs the cleanups that are due, from the innermost up to `kept`. */
export function runCleanups(cx: Context, kept: Cleanup | undefined): void {
  for (let cleanup = cx.flow.cleanup; cleanup && cleanup !== kept; cleanup = cleanup.outer) {
    const { id, type, target, range } = cleanup;
    const callee = read(cx, symbolObject(cx, id, type, range));
    emitCall(cx, callee, false, [passed(cx, takeAddress(cx, target, range), type, 0)], range, range);
  }
}

export function jumpTo(cx: Context, target: JumpTarget | undefined, range: Range): void {
  if (!target)
    return cx.env.report(range, `This '${cx.env.tokens[range.first].text}' is in no loop or switch.`, 'syntax');
  runCleanups(cx, target.cleanup);
  cx.code.jump(target.block, cx.place(range));
}

export function lowerGoto(cx: Context, label: Name, range: Range): void {
  let kept = cx.flow.cleanup;
  while (kept && !holdsLabel(cx, kept, label.text)) kept = kept.outer;
  jumpTo(cx, { block: cx.flow.label(label).block, cleanup: kept }, range);
}

function holdsLabel({ env: { tokens } }: Context, { target, scopeEnd }: Cleanup, label: string): boolean {
  for (let at = target.range.last; at < scopeEnd; at++) {
    if (tokens[at].text === label && tokens[at + 1].text === ':') return true;
  }
  return false;
}

export function lowerComputedGoto(cx: Context, target: Expression, range: Range): void {
  lowerValue(cx, target);
  cx.code.jump((cx.flow.dispatch ??= new DraftBlock()), cx.place(range));
}

export function lowerLabel(cx: Context, name: Name): void {
  const label = cx.flow.label(name);
  if (label.defined) return cx.env.report(name, `The label '${name.text}' is defined twice.`, 'syntax');
  label.defined = true;
  cx.code.start(label.block);
}

export function lowerReturn(cx: Context, node: Expression | undefined, range: Range): void {
  const result = node && convert(cx, lowerValue(cx, node), cx.result);
  const value = result && result.type.kind !== 'void' ? valueOf(cx, result) : NO_VALUE;
  runCleanups(cx, undefined);
  cx.code.return(value, cx.place(range));
}

export function returnUnknown(cx: Context, range: Range): void {
  cx.code.return(cx.result.kind === 'void' ? NO_VALUE : unknown(cx, cx.result, range).value, cx.place(range));
}

/** Ends the jumps that wait for the whole function to be seen. */
export function finishJumps(cx: Context): void {
  const { code, flow } = cx;
  if (flow.dispatch) {
    code.start(flow.dispatch);
    const targets = flow.labels.filter(({ addressTaken }) => addressTaken).map(({ block }) => block);
    if (targets.length > 0) code.jumpToAny(targets, 0);
    else code.unreachable(0);
  }
  for (const { block, name, defined } of flow.labels) {
    if (defined || !block.targeted) continue;
    // A nested function may jump to a label of the function around it.
    if (cx.outer) leaveNestedFunction(cx.outer, name);
    else if (cx.env.top.parse().findings.length === 0)
      cx.env.reportUndeclared(name, `The label '${name.text}' is not defined`);
    code.start(block);
    returnUnknown(cx, name);
  }
}

/** Like a `longjmp`, it may arrive from any later call, so the label is made reachable and locals live in memory. */
function leaveNestedFunction(outer: Context, name: Name): void {
  const next = new DraftBlock();
  outer.callsSetjmp = true;
  outer.code.jumpToAny([next, outer.flow.label(name).block], outer.place(name));
  outer.code.join(next);
}
