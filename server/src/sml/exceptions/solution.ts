import {
  ConstraintSystem,
  type SetExpr,
  type SetVariable,
  type Variable as SolverVariable,
} from '../../../../solver/src/index.js';
import { addTo, groupBy } from '../../analysis/collections.js';
import { identityOf, type Exception, type Term, type Variable } from '../core/terms.js';
import type { Template } from '../elaborate/context.js';
import { arrowsIn } from '../types/type.js';
import { Annotator } from './annotator.js';
import { inferFile } from './bindings.js';
import { functionsAt, valuesCalledAt } from './callees.js';
import type { Body, Denotation, Inferred, Origin, Site, TopLevel } from './inferred.js';
import { ProgramIndex } from './program-index.js';
import type { InferredProgram } from './program.js';
import type { Annotated, Vocabulary } from './vocabulary.js';

/** By the key of each exception or marker in a set, its sources. */
type Contents = ReadonlyMap<string, readonly SetExpr[]>;

/** One exception from one place. */
export interface Source {
  readonly key: string;
  /** What stands for it in sets. */
  readonly made: SetExpr;
  readonly origin: Origin;
  /** Tells apart, by the program's order, the expansions of one `raise`. */
  readonly rank: number;
}

/** A function, and the term that makes it a value. */
export interface FunctionValue {
  readonly body: Body;
  readonly value: Term;
}

export interface Labelled extends FunctionValue {
  readonly label: SetExpr;
  readonly rank: number;
}

/** How a solution stands to the system that edits keep. */
interface Linked {
  readonly index: ProgramIndex;
  /** What the system calls the variables of edited files. */
  readonly renamed: ReadonlyMap<SolverVariable, SolverVariable>;
  /** Of the solver, for this solution. */
  readonly steps: number;
}

/** The exceptions of a linked program. */
export class Solution {
  readonly inferred: readonly Inferred[];
  readonly topLevel: TopLevel;
  #bodiesByFile?: Map<string, (readonly [Term, Body])[]>;
  /** By the solver's list of a set's sources, which equal sets share. */
  readonly #contents = new Map<readonly SetExpr[], Contents>();
  readonly #named = new Map<Site, FunctionValue[]>();
  readonly #called = new Map<Site, readonly Term[]>();
  readonly #labelled = new Map<SetExpr, Labelled | null>();
  readonly #sitesWith = new Map<SetExpr, Map<Body, readonly Site[]>>();
  readonly #values = new Map<readonly SetExpr[], Labelled[]>();

  constructor(
    readonly words: Vocabulary,
    { files, topLevel }: Pick<InferredProgram, 'files' | 'topLevel'>,
    readonly system: ConstraintSystem,
    readonly linked: Linked,
  ) {
    this.inferred = [...files.values()];
    this.topLevel = topLevel;
  }

  /** With no file simplified, so that any variable may be asked about, and with these functor bodies. No edit changes it. */
  static inDetail(words: Vocabulary, program: InferredProgram, templates: readonly Template[]): Solution {
    const { topLevel } = program;
    const files = new Map(program.files);
    for (const { functor, expanded } of templates)
      files.set(`unapplied ${files.size}`, inferFile(words, functor.key ?? '', expanded(), topLevel));
    const system = new ConstraintSystem(words.universe);
    // A linked system would keep this solution alive for as long as its file stays.
    system.merge(words.common);
    for (const inferred of files.values()) system.merge(inferred.system);
    const index = ProgramIndex.of([...files.values()]);
    return new Solution(words, { files, topLevel }, system, { index, renamed: new Map(), steps: 0 });
  }

  contentsOf(set: Site['raises']): Contents {
    const sources = this.#sourcesIn(set);
    const known = this.#contents.get(sources);
    if (known) return known;
    const contents = new Map<string, SetExpr[]>();
    for (const source of sources) {
      const key = this.words.keyOf(source);
      if (key) addTo(contents, key, source);
    }
    this.#contents.set(sources, contents);
    return contents;
  }

  keysIn(set: Site['raises']): ReadonlySet<string> {
    return new Set(this.contentsOf(set).keys());
  }

  /** Those that the call applies, or passes, by name or as a `fn`. */
  namedAt(site: Site): readonly FunctionValue[] {
    let named = this.#named.get(site);
    if (named) return named;
    this.#named.set(site, (named = []));
    for (const value of functionsAt(site)) {
      const body = this.bodyOf(value);
      if (body) named.push({ body, value });
    }
    return named;
  }

  calledAt(site: Site): readonly Term[] {
    let called = this.#called.get(site);
    if (!called) this.#called.set(site, (called = valuesCalledAt(this, site)));
    return called;
  }

  /** Those that may run in what has this effect, in the program's order. */
  valuesRunIn(set: Site['raises']): readonly Labelled[] {
    const sources = this.#sourcesIn(set);
    let values = this.#values.get(sources);
    if (values) return values;
    this.#values.set(sources, (values = []));
    for (const label of sources) {
      let labelled = this.#labelled.get(label);
      if (labelled === undefined) this.#labelled.set(label, (labelled = this.#valueOf(label)));
      if (labelled) values.push(labelled);
    }
    return values.sort((a, b) => a.rank - b.rank);
  }

  sitesWith(source: SetExpr, body: Body): readonly Site[] {
    let known = this.#sitesWith.get(source);
    if (!known) this.#sitesWith.set(source, (known = new Map()));
    let sites = known.get(body);
    if (!sites) known.set(body, (sites = body.sites.filter(({ raises }) => this.has(raises, source))));
    return sites;
  }

  has(set: Site['raises'], source: SetExpr): boolean {
    return typeof set === 'number' ? this.system.reaches(source, this.#nameOf(set)) : set.includes(source);
  }

  /** Undefined for a marker. */
  exception(key: string): Exception | undefined {
    return this.#find(({ exceptions }) => exceptions.get(key));
  }

  /** Undefined for a marker. */
  sourceOf(key: string, made: SetExpr): Source | undefined {
    const { index } = this.linked;
    const placed = index.origins.get(made);
    return placed && { key, made, origin: placed.thing, rank: index.rankOf(placed) };
  }

  /** What a name stands for, through any other names. */
  resolve(term: Term): Term {
    const { definitions } = this.linked.index;
    for (let next; term.kind === 'variable' && (next = definitions.get(identityOf(term.variable)));) term = next;
    return term;
  }

  /** If the term is a function, or the name of one. */
  bodyOf(term: Term | Variable): Body | undefined {
    const { bodies, definitions } = this.linked.index;
    const defined = 'file' in term ? term : definitions.get(identityOf(term));
    return defined && bodies.get(this.resolve(defined));
  }

  /** The functions and top-level declarations that are written in a file. */
  bodiesIn(file: string): readonly (readonly [Term, Body])[] {
    const all = ({ bodies, statements }: Inferred): (readonly [Term, Body])[] => [
      ...bodies,
      ...statements.map(({ binding, body }) => [binding.term, body] as const),
    ];
    return (this.#bodiesByFile ??= groupBy(this.inferred.flatMap(all), ([term]) => term.file)).get(file) ?? [];
  }

  /** What applying it to all its arguments may raise. Undefined if nothing was noted of it. Needs a detailed solution. */
  latentEffect(subject: Term | Variable): SetVariable | undefined {
    const { words } = this;
    const isUse = subject.kind === 'variable' && 'variable' in subject;
    const denotation =
      this.#find(({ observed }) => observed.get(subject)) ?? (isUse ? this.#denotationOf(subject.variable) : undefined);
    if (!denotation || denotation.kind === 'plain') return denotation?.effect;
    const annotator = new Annotator(words, this.system);
    const effect = words.set();
    let applied: Annotated = words.type();
    for (let count = arrowsIn(subject.type); count > 0; count--) {
      const own = words.set();
      annotator.flow(own, effect);
      applied = words.arrow(words.type(), own, applied);
    }
    annotator.flow(annotator.instantiate(denotation), applied);
    return effect;
  }

  #valueOf(label: SetExpr): Labelled | null {
    const { index } = this.linked;
    const found = index.labels.get(label);
    const body = found && this.bodyOf(found.thing);
    return body ? { value: found.thing, body, label, rank: index.rankOf(found) } : null;
  }

  #sourcesIn(set: Site['raises']): readonly SetExpr[] {
    return typeof set === 'number' ? this.system.sharedLowerBounds(this.#nameOf(set)) : set;
  }

  #nameOf(set: SetVariable): SetVariable {
    return (this.linked.renamed.get(set) as SetVariable | undefined) ?? set;
  }

  #denotationOf(variable: Variable): Denotation | undefined {
    return this.#find(({ observed }) => observed.get(variable)) ?? this.topLevel.denotations.get(variable.key ?? '');
  }

  #find<Found>(look: (inferred: Inferred) => Found | undefined): Found | undefined {
    for (const inferred of this.inferred) {
      const found = look(inferred);
      if (found) return found;
    }
    return undefined;
  }
}
