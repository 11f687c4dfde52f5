import type { Expression, Range, Statement } from '../../syntax/ast.js';
import { wrap } from '../../types/arithmetic.js';
import { promoted } from '../../types/relations.js';
import type { Context } from '../context.js';
import { constantValue, lowerValue } from '../expressions/expression.js';
import { convert, valueOf } from '../expressions/operand.js';
import { DraftBlock } from '../ssa/draft.js';
import type { OpenSwitch } from './flow.js';
import { lowerStatement } from './statement.js';

export function lowerSwitch(cx: Context, condition: Expression, body: Statement): void {
  const { code, flow } = cx;
  const tested = lowerValue(cx, condition);
  const type = promoted(cx.target, tested.type);
  const value = valueOf(cx, convert(cx, tested, type));
  const place = cx.place(condition);
  const end = new DraftBlock();
  const open: OpenSwitch = {
    convert: (given) => wrap(given, type),
    cases: [],
    targets: [],
    uncertain: [],
    head: code.suspend(),
    otherwise: undefined,
    latest: undefined,
  };
  const outer = { break: flow.break, switch: flow.switch };
  flow.break = { block: end, cleanup: flow.cleanup };
  flow.switch = open;
  lowerStatement(cx, body);
  Object.assign(flow, outer);
  code.jump(end, place);

  const otherwise = open.otherwise ?? end;
  const undecided = open.uncertain.length > 0 ? new DraftBlock() : undefined;
  code.resume(open.head);
  code.switch(value, open.cases, [...open.targets, undecided ?? otherwise], place);
  if (undecided) {
    code.start(undecided);
    code.jumpToAny([...open.uncertain, otherwise], place);
  }
  code.join(end);
}

/** A `case`, or without `from` the `default`. */
export function lowerCase(cx: Context, range: Range, from?: Expression, to = from): void {
  const open = cx.flow.switch;
  if (!open) return cx.env.report(range, `This '${from ? 'case' : 'default'}' is in no switch.`, 'syntax');
  const block = open.latest && cx.code.isAtStartOf(open.latest) ? open.latest : new DraftBlock();
  if (block !== open.latest) cx.code.start((open.latest = block));
  if (!from || !to) {
    if (open.otherwise) open.uncertain.push(block);
    open.otherwise ??= block;
    return;
  }
  const low = caseValue(cx, open, from);
  const high = to === from ? low : caseValue(cx, open, to);
  if (low === undefined || high === undefined) open.uncertain.push(block);
  else {
    open.cases.push({ low, high });
    open.targets.push(block);
  }
}

function caseValue(cx: Context, open: OpenSwitch, node: Expression): number | undefined {
  const given = constantValue(cx, node);
  const value = Number((given === undefined ? undefined : open.convert(given)) ?? NaN);
  return Number.isSafeInteger(value) ? value : undefined;
}
