/** Text that is C only if an undeclared name is a macro, as it is when a header or a `-D` flag is missing. */
import { startsSpecifiers, type TokenView } from './lookahead.js';

const LOOP_NAME = /each|loop|iter|^for/i;

/** The index after `name(…)` at `index`, if the name is undeclared. */
export function afterUse(view: TokenView, index: number): number | undefined {
  if (view.roleAt(index) !== 'undeclared' || view.textAt(index + 1) !== '(') return undefined;
  const end = view.after(index + 1);
  return end > index + 2 ? end : undefined;
}

export interface MacroStatement {
  /** The index after its arguments. */
  readonly end: number;
  /** It governs the statement after it. */
  readonly isLoop: boolean;
}

/** `name(…)` with a statement after it, where a call would need a semicolon. */
export function macroStatementAt(view: TokenView, index: number): MacroStatement | undefined {
  const end = afterUse(view, index);
  if (end === undefined) return undefined;
  if (view.textAt(end) === '{') return { end, isLoop: true };
  if (view.roleAt(end) === 'not-a-word' && view.textAt(end) !== '}') return undefined;
  return { end, isLoop: LOOP_NAME.test(view.textAt(index)) && view.textAt(end) !== '}' };
}

/** It can begin neither a parameter nor a declarator. */
function isConstant(view: TokenView, index: number): boolean {
  return /^["'\d&]/.test(view.textAt(index));
}

/** The index after `name(…)` at file scope, unless it may be a function with an implicit `int`. */
export function afterMacroDeclaration(view: TokenView, index: number): number | undefined {
  const end = afterUse(view, index);
  if (end === undefined) return undefined;
  if (view.roleAt(end) === 'storage' && view.textAt(end) !== 'register') return end;
  if (isConstant(view, index + 2) && (view.textAt(end) === ';' || view.roleAt(end) === 'undeclared')) return end;
  if (view.textAt(end) === ';') return view.roleAt(index + 2) === 'value' ? end : undefined;
  if (!startsSpecifiers(view, end) || view.roleAt(end) === 'attribute') return undefined;
  const parameters = new Set<string>();
  for (let at = index + 2; at < end; at = view.after(at)) parameters.add(view.textAt(at));
  for (let at = end; !['', ';', '{', '='].includes(view.textAt(at)); at++) {
    if (view.roleAt(at) === 'undeclared' || view.roleAt(at) === 'value') {
      if (parameters.has(view.textAt(at))) return undefined;
      if (view.textAt(at + 1) === '(') break;
    }
  }
  return end;
}

/** Whether an undeclared name, other than a member's, stands in the statement that has a fault at `fault`. */
export function hasUnknownName(view: TokenView, fault: number): boolean {
  for (let at = fault; at >= 0; at--) {
    if (at < fault && [';', '{', '}'].includes(view.textAt(at))) break;
    if (view.roleAt(at) === 'undeclared' && (at === 0 || !['.', '->'].includes(view.textAt(at - 1)))) return true;
  }
  return false;
}
