/** The callees of each indirect call, beside it. */
import type { InlayHint, Range } from 'vscode-languageserver/node';
import type { CallHint } from '../workspace/results.js';
import { someOf } from '../workspace/wording.js';
import { locationOf, rangeOf, type UriOf } from './convert.js';

function labelOf({ callees, complete }: CallHint): string {
  if (callees.length === 0) return complete ? '→ nothing' : '→ outside';
  const known = callees.length === 1 ? callees[0].name : `${callees.length} callees`;
  return `→ ${known}${complete ? '' : ' + outside'}`;
}

export function inlayHintsOf(hints: readonly CallHint[], { start, end }: Range, uriOf: UriOf): InlayHint[] {
  return hints.flatMap((hint) => {
    const position = rangeOf(hint.extent).end;
    if (position.line < start.line || position.line > end.line) return [];
    const only = hint.callees.length === 1 ? hint.callees[0].extent : undefined;
    const value = labelOf(hint);
    return {
      position,
      label: only ? [{ value, location: locationOf(only, uriOf) }] : value,
      tooltip: hint.callees.length > 1 ? someOf(hint.callees.map(({ name }) => name)) : undefined,
      paddingLeft: true,
    };
  });
}
