/** Where a top-level declaration ends when its braces do not balance. */
import { afterAttributes, startsDeclaration, type TokenView } from './lookahead.js';
import { canBeName } from './roles.js';

/** Whether `type name(…) {` starts at `index`. */
function startsFunctionDefinition(view: TokenView, index: number): boolean {
  if (!startsDeclaration(view, index)) return false;
  let at = afterAttributes(view, index);
  while (view.textAt(at) === '*' || (view.roleAt(at) !== 'not-a-word' && view.roleAt(at) !== 'statement')) {
    at = afterAttributes(view, at + 1);
  }
  return view.textAt(at) === '(' && canBeName(view.roleAt(at - 1)) && view.textAt(view.after(at)) === '{';
}

function endsStatement(view: TokenView, index: number): boolean {
  return view.textAt(index) === ';' || view.textAt(index) === '}';
}

/**
 * A brace that is never closed reaches at most to the next function. If what was lost is the brace of an inner block,
 * the body's own has closed that block, and the declarations after it belong to the file.
 */
export function endOfUnclosed(view: TokenView, open: number): number {
  let afterLastBlock: number | undefined;
  let at = open + 1;
  for (; view.textAt(at) !== ''; at = view.after(at)) {
    if (!endsStatement(view, at - 1) && at > open + 1) continue;
    if (startsFunctionDefinition(view, at)) break;
    if (!startsDeclaration(view, at) && view.textAt(at) !== ';') afterLastBlock = undefined;
    else if (view.textAt(at - 1) === '}' && view.textAt(at) !== ';') afterLastBlock ??= at;
  }
  return afterLastBlock ?? at;
}

/** Whether the text from the end of a function up to a stray `}` is the rest of its body. */
export function continuesBody(view: TokenView, end: number, stray: number): boolean {
  let hasStatement = false;
  for (let at = end; at < stray; at = view.after(at)) {
    if (!endsStatement(view, at - 1) || view.textAt(at) === ';') continue;
    if (startsFunctionDefinition(view, at)) return false;
    hasStatement ||= !startsDeclaration(view, at) && (view.textAt(at - 1) === ';' || at === end);
  }
  return hasStatement;
}
