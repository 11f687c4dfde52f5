import type { Term, Variable } from '../core/terms.js';
import { childrenOf, walk } from '../core/walk.js';
import { carries } from './carriers.js';

/** Terms outlive edits to other files, and each edit searches for its traces again. */
const known = new WeakMap<Term, readonly Term[]>();

/** The names and functions inside a term whose values may become part of its own, or of what it returns. */
export function leadsIn(root: Term): readonly Term[] {
  const kept = known.get(root);
  if (kept) return kept;
  const leads: Term[] = [];
  const named = new Set<Variable>();
  walk(carries(root.type) ? childrenOf(root) : [], (term) => {
    if (!carries(term.type)) return false;
    if (term.kind === 'variable' && !named.has(term.variable)) {
      named.add(term.variable);
      leads.push(term);
    } else if (term.kind === 'fn' || (term.kind === 'primitive' && term.primitive.raises().length > 0)) {
      leads.push(term);
    }
    return term.kind !== 'fn';
  });
  known.set(root, leads);
  return leads;
}
