/** The tables of all the files together. An edit takes out one file's entries, and puts in the next version's. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { addTo } from '../../analysis/collections.js';
import { identityOf, type Identity, type Term } from '../core/terms.js';
import { functionsAt } from './callees.js';
import type { Body, Inferred, Origin, Use } from './inferred.js';

/** A file has fewer positions than this. */
const RANKS_IN_A_FILE = 2 ** 24;

/** Something with a position, and which of its file's it is. */
export interface Placed<Thing> {
  readonly thing: Thing;
  readonly file: Inferred;
  readonly index: number;
}

function usesIn({ bodies, statements, definitions, labels }: Inferred): Map<Identity | Term, Use[]> {
  const uses = new Map<Identity | Term, Use[]>();
  const add = (term: Term, use: Use): void =>
    addTo(uses, term.kind === 'variable' ? identityOf(term.variable) : term, use);
  for (const { sites } of [...bodies.values(), ...statements.map(({ body }) => body)])
    for (const site of sites) for (const term of functionsAt(site)) add(term, { kind: 'call', site });
  definitions.forEach((term, name) => add(term, { kind: 'alias', name }));
  for (const [label, value] of labels) add(value, { kind: 'value', label, value });
  return uses;
}

export class ProgramIndex {
  readonly bodies = new Map<Term, Body>();
  readonly definitions = new Map<Identity, Term>();
  readonly origins = new Map<SetExpr, Placed<Origin>>();
  readonly labels = new Map<SetExpr, Placed<Term>>();
  /** By key. */
  readonly #importers = new Map<string, Inferred[]>();
  #order = new Map<Inferred, number>();

  static of(files: readonly Inferred[]): ProgramIndex {
    const index = new ProgramIndex();
    for (const file of files) index.add(file);
    index.order(files);
    return index;
  }

  add(file: Inferred): void {
    let index = 0;
    file.bodies.forEach((body, term) => this.bodies.set(term, body));
    file.primitives.forEach((body, term) => this.bodies.set(term, body));
    for (const key of file.imports.keys()) addTo(this.#importers, key, file);
    file.definitions.forEach((term, name) => this.definitions.set(name, term));
    file.origins.forEach((thing, position) => this.origins.set(position, { thing, file, index: index++ }));
    for (const [label, thing] of file.labels) this.labels.set(label, { thing, file, index: index++ });
  }

  remove(file: Inferred): void {
    for (const term of [...file.bodies.keys(), ...file.primitives.keys()]) this.bodies.delete(term);
    for (const key of file.imports.keys()) {
      const others = this.#importers.get(key)?.filter((each) => each !== file) ?? [];
      if (others.length > 0) this.#importers.set(key, others);
      else this.#importers.delete(key);
    }
    for (const name of file.definitions.keys()) this.definitions.delete(name);
    for (const position of file.origins.keys()) this.origins.delete(position);
    for (const [label] of file.labels) this.labels.delete(label);
  }

  order(files: Iterable<Inferred>): void {
    this.#order = new Map([...files].map((file, rank) => [file, rank]));
  }

  /** The calls of a function and its labels, under any of its names, in the program's order for each name. */
  *usesOf({ term, file }: Body): Generator<Exclude<Use, { kind: 'alias' }>> {
    const names: [Identity | Term, Inferred][] = term ? [[term, file]] : [];
    for (const [name, home] of names) {
      const importers = (typeof name === 'string' && this.#importers.get(name)) || [];
      importers.sort((a, b) => (this.#order.get(a) ?? 0) - (this.#order.get(b) ?? 0));
      for (const user of new Set([home, ...importers])) {
        for (const use of (user.uses ??= usesIn(user)).get(name) ?? [])
          if (use.kind === 'alias') names.push([use.name, user]);
          else yield use;
      }
    }
  }

  /** Its place in the program. The solver's own order depends on the edits so far. */
  rankOf({ file, index }: Placed<unknown>): number {
    return (this.#order.get(file) ?? 0) * RANKS_IN_A_FILE + index;
  }
}
