/** What the text and the types say of the functions that a call runs. */
import { spineOf, type Term } from '../core/terms.js';
import { childrenOf } from '../core/walk.js';
import { agree } from '../types/agree.js';
import { arrowsIn, reveal, someType } from '../types/type.js';
import type { Site } from './inferred.js';
import type { Solution } from './solution.js';

/** A function, or its name. */
function isFunction(term: Term): boolean {
  return term.kind === 'fn' || ((term.kind === 'variable' || term.kind === 'primitive') && arrowsIn(term.type) > 0);
}

/** The functions that a call passes, and last the one that it applies. */
export function functionsAt({ kind, term }: Site): Term[] {
  if (kind !== 'call' || term.kind !== 'apply') return [];
  const { head, applications } = spineOf(term);
  const given = applications.flatMap(({ argument }) => (argument.kind === 'record' ? childrenOf(argument) : argument));
  // A library's function may call what its functor was given.
  const callbacks = head.kind === 'primitive' ? (head.callbacks ?? []) : [];
  return [...given, ...callbacks, head].filter(isFunction);
}

/** Whether the call could be one of the function, or of what that gives for some of its arguments. */
export function mayApply({ term }: Site, value: Term): boolean {
  for (let type = reveal(value.type); type.kind === 'arrow'; type = reveal(type.args[1]))
    for (let call = term; call.kind === 'apply'; call = call.callee) if (agree(call.callee.type, type)) return true;
  return false;
}

/** Whether it applies a value, and not only the name of a function. */
export function isIndirect(solution: Solution, { kind, term }: Site): boolean {
  if (kind !== 'call' || term.kind !== 'apply') return false;
  const { head, applications } = spineOf(term);
  const callee = solution.resolve(head);
  if (callee.kind === 'primitive') return applications.length > arrowsIn(callee.primitive.type);
  return callee.kind !== 'fn' || applications.length > callee.rules[0].patterns.length;
}

export function isMonomorphic({ term }: Site): boolean {
  return term.kind === 'apply' && !someType(spineOf(term).head.type, ({ kind }) => kind === 'variable');
}
