/** The functions that calls name. It is worked out once for a file, since each edit looks for its traces again. */
import { identityOf, spineOf, type Identity, type Term } from '../core/terms.js';
import { childrenOf } from '../core/walk.js';
import { arrowsIn } from '../types/type.js';
import type { Inferred, Site } from './inferred.js';

/** A function, or its name. */
function isFunction(term: Term): boolean {
  return term.kind === 'fn' || (term.kind === 'variable' && arrowsIn(term.type) > 0);
}

/** The functions that a call passes, and last the one that it applies. */
export function functionsAt({ kind, term }: Site): Term[] {
  if (kind !== 'call' || term.kind !== 'apply') return [];
  const { head, applications } = spineOf(term);
  const given = applications.flatMap(({ argument }) => (argument.kind === 'record' ? childrenOf(argument) : argument));
  return [...given, head].filter(isFunction);
}

interface Uses {
  readonly calls: readonly { readonly named: Term; readonly sites: readonly Site[] }[];
  /** Each `raise` of an exception that was made elsewhere. */
  readonly raises: readonly Site[];
}

const known = new WeakMap<Inferred, Uses>();

export function usesIn(file: Inferred): Uses {
  let uses = known.get(file);
  if (uses) return uses;
  const all = [...file.bodies.values(), ...file.statements.map(({ body }) => body)].flatMap(({ sites }) => sites);
  const calls = new Map<Identity | Term, { named: Term; sites: Site[] }>();
  for (const site of all) {
    for (const named of functionsAt(site)) {
      const key = named.kind === 'variable' ? identityOf(named.variable) : named;
      const call = calls.get(key) ?? { named, sites: [] };
      calls.set(key, call);
      call.sites.push(site);
    }
  }
  const raises = all.filter(({ kind, raises: set }) => kind === 'raise' && typeof set === 'number');
  known.set(file, (uses = { calls: [...calls.values()], raises }));
  return uses;
}
