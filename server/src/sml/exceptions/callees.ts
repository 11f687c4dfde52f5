/** What the text and the types say of the functions that a call runs. */
import { spineOf, type Application, type Term } from '../core/terms.js';
import { childrenOf } from '../core/walk.js';
import { agree } from '../types/agree.js';
import { arrowsIn, reveal, someType } from '../types/type.js';
import type { Site } from './inferred.js';
import type { Solution } from './solution.js';

/** A function, or its name. */
function isFunction(term: Term): boolean {
  return term.kind === 'fn' || ((term.kind === 'variable' || term.kind === 'primitive') && arrowsIn(term.type) > 0);
}

function argumentsOf(head: Term, applications: readonly Application[]): Term[] {
  const given = applications.flatMap(({ argument }) => (argument.kind === 'record' ? childrenOf(argument) : argument));
  // A library's function may call what its functor was given.
  return head.kind === 'primitive' && head.callbacks ? [...given, ...head.callbacks] : given;
}

/** The functions that a call passes, and last the one that it applies. */
export function functionsAt({ kind, term }: Site): Term[] {
  if (kind !== 'call' || term.kind !== 'apply') return [];
  const { head, applications } = spineOf(term);
  return [...argumentsOf(head, applications), head].filter(isFunction);
}

/** The terms whose values the call runs, and that are no function's own name: its callee, or what it gives to the Basis. */
export function valuesCalledAt(solution: Solution, { kind, term }: Site): Term[] {
  if (kind !== 'call' || term.kind !== 'apply') return [];
  const { head, applications } = spineOf(term);
  const callee = solution.resolve(head);
  const arity =
    callee.kind === 'primitive'
      ? arrowsIn(callee.primitive.type)
      : callee.kind === 'fn'
        ? callee.rules[0].patterns.length
        : 0;
  const applied = applications.length > arity ? applications.map((each) => each.callee) : [];
  if (callee.kind !== 'primitive') return applied;
  const isValue = (given: Term): boolean => arrowsIn(given.type) > 0 && !solution.bodyOf(given);
  return [...applied, ...argumentsOf(head, applications).filter(isValue)];
}

/** Whether the term could be the function, or what that gives for some of its arguments. */
export function mayBe(term: Term, value: Term): boolean {
  for (let type = reveal(value.type); type.kind === 'arrow'; type = reveal(type.args[1]))
    if (agree(term.type, type)) return true;
  return false;
}

export function isMonomorphic({ type }: Term): boolean {
  return !someType(type, ({ kind }) => kind === 'variable');
}
