/** Code whose effect is not known: inline assembly, and text that could not be parsed. */
import type { AsmStatement, Broken, Expression, Name } from '../../syntax/ast.js';
import type { Context } from '../context.js';
import { assign } from '../expressions/assignment.js';
import { lowerExpression } from '../expressions/expression.js';
import { declareImplicitly, lowerBinding } from '../expressions/identifiers.js';
import { escape, isLvalue, read, unknown } from '../expressions/operand.js';
import { DraftBlock } from '../ssa/draft.js';
import { returnUnknown } from './jumps.js';

const MACRO_NAME = /^_*[A-Z][A-Z\d_]+$/;

export function lowerAsm(cx: Context, { outputs, inputs, labels, first }: AsmStatement): void {
  const targets = outputs.map(({ value }) => lowerExpression(cx, value));
  outputs.forEach(({ constraint }, index) => {
    if (constraint.includes('+')) escape(cx, read(cx, targets[index]), true);
  });
  for (const { value } of inputs) escape(cx, read(cx, lowerExpression(cx, value)), true);
  for (const target of targets) {
    if (target.type.kind === 'array' || !isLvalue(target)) escape(cx, target, true);
    else assign(cx, target, unknown(cx, target.type, target.range, true), target.range);
  }
  if (labels.length === 0 || cx.muted) return;
  const next = new DraftBlock();
  cx.code.jumpToAny([next, ...labels.map((label) => cx.flow.label(label).block)], cx.placeBetween(first, first));
  cx.code.join(next);
}

export function lowerBroken(cx: Context, node: Broken): void {
  if (cx.muted) return;
  const { code, env } = cx;
  for (const name of node.mentions) expose(cx, name);
  if (!env.tokens.slice(node.first, node.last + 1).some(({ text }) => text === 'return')) return;
  const [returns, next] = [new DraftBlock(), new DraftBlock()];
  code.jumpToAny([returns, next], cx.place(node));
  code.join(returns);
  returnUnknown(cx, node);
  code.join(next);
}

/** `FETCH(p);` with no declaration is likely a missing header's macro, which can assign to `p` as no function can. */
export function exposeIfMacro(cx: Context, node: Expression): void {
  if (cx.muted || node.kind !== 'call' || node.callee.kind !== 'identifier') return;
  const { name } = node.callee;
  if (!MACRO_NAME.test(name) || cx.env.lookUp(name)) return;
  for (const argument of node.args)
    if (argument.kind === 'identifier') expose(cx, { ...argument, text: argument.name });
}

function expose(cx: Context, name: Name): void {
  // Assembly may spell C's names with an underscore before them.
  const binding = cx.env.lookUp(name.text) ?? cx.env.lookUp(name.text.replace(/^_/, ''));
  if (binding?.kind === 'local' || binding?.kind === 'symbol') escape(cx, lowerBinding(cx, binding, name));
  else if (!binding && cx.env.tokens[name.first + 1]?.text === '(') {
    cx.env.exposed.push(declareImplicitly(cx, name.text, cx.target.unknownFunction).id);
  }
}
