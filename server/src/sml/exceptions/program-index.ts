/** The tables of all the files together. An edit takes out one file's entries, and puts in the next version's. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Identity, Term } from '../core/terms.js';
import type { Body, Inferred, Origin } from './inferred.js';

/** A file has fewer positions than this. */
const RANKS_IN_A_FILE = 2 ** 24;

/** Something with a position, and which of its file's it is. */
export interface Placed<Thing> {
  readonly thing: Thing;
  readonly file: Inferred;
  readonly index: number;
}

export class ProgramIndex {
  readonly bodies = new Map<Term, Body>();
  readonly definitions = new Map<Identity, Term>();
  readonly origins = new Map<SetExpr, Placed<Origin>>();
  readonly labels = new Map<SetExpr, Placed<Term>>();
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
    file.definitions.forEach((term, name) => this.definitions.set(name, term));
    file.origins.forEach((thing, position) => this.origins.set(position, { thing, file, index: index++ }));
    for (const [label, thing] of file.labels) this.labels.set(label, { thing, file, index: index++ });
  }

  remove(file: Inferred): void {
    for (const term of file.bodies.keys()) this.bodies.delete(term);
    for (const name of file.definitions.keys()) this.definitions.delete(name);
    for (const position of file.origins.keys()) this.origins.delete(position);
    for (const [label] of file.labels) this.labels.delete(label);
  }

  order(files: Iterable<Inferred>): void {
    this.#order = new Map([...files].map((file, rank) => [file, rank]));
  }

  /** Its place in the program. The solver's own order depends on the edits so far. */
  rankOf({ file, index }: Placed<unknown>): number {
    return (this.#order.get(file) ?? 0) * RANKS_IN_A_FILE + index;
  }
}
