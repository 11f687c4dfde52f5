import { ConstraintSystem, type SetVariable } from '../../../../solver/src/index.js';
import { identityOf, type Exception, type Identity, type Lambda, type Term, type Variable } from '../core/terms.js';
import type { Template } from '../elaborate/context.js';
import type { Elaborated } from '../elaborate/file.js';
import { addTo, groupBy } from '../lists.js';
import { arrowsIn } from '../types/type.js';
import { Annotator } from './annotator.js';
import { inferFile } from './bindings.js';
import type { Body, Denotation, Inferred, Site } from './inferred.js';
import type { Annotated, Vocabulary } from './vocabulary.js';

/** The exceptions of a linked program. */
export class Solution {
  readonly inferred: Inferred[];
  #definitions?: Map<Identity, Term[]>;
  #bodies?: Map<Lambda, Body>;
  #bodiesByFile?: Map<string, (readonly [Term, Body])[]>;
  readonly #keys = new Map<SetVariable, ReadonlySet<string>>();

  constructor(
    readonly words: Vocabulary,
    readonly files: ReadonlyMap<Elaborated, Inferred>,
    readonly denotations: ReadonlyMap<string, Denotation>,
    readonly system: ConstraintSystem,
    /** How many files had to be inferred for this solution. */
    readonly inferredCount: number,
  ) {
    this.inferred = [...files.values()];
  }

  /** The same program with no file simplified, so that any variable may be asked about, and with these functor bodies. */
  inDetail(templates: readonly Template[]): Solution {
    const system = new ConstraintSystem(this.words.universe);
    const denotations = new Map(this.denotations);
    const detailed = new Solution(this.words, this.files, denotations, system, 0);
    for (const { bindings } of templates) detailed.inferred.push(inferFile(this.words, bindings, denotations));
    for (const inferred of detailed.inferred) system.link(inferred.system);
    return detailed;
  }

  keysIn(set: Site['raises']): ReadonlySet<string> {
    if (typeof set !== 'number') return new Set(set);
    let keys = this.#keys.get(set);
    if (!keys)
      this.#keys.set(set, (keys = new Set(this.system.lowerBounds(set).map((source) => this.words.keyOf(source)))));
    return keys;
  }

  /** Undefined for a marker. */
  exception(key: string): Exception | undefined {
    return this.#find(({ exceptions }) => exceptions.get(key));
  }

  bodyOf(lambda: Lambda): Body | undefined {
    return (this.#bodies ??= new Map(this.inferred.flatMap(({ bodies }) => [...bodies]))).get(lambda);
  }

  /** The functions and top-level declarations that are written in a file. */
  bodiesIn(file: string): readonly (readonly [Term, Body])[] {
    const all = ({ bodies, statements }: Inferred): (readonly [Term, Body])[] => [
      ...bodies,
      ...statements.map(({ binding, body }) => [binding.term, body] as const),
    ];
    return (this.#bodiesByFile ??= groupBy(this.inferred.flatMap(all), ([term]) => term.file)).get(file) ?? [];
  }

  definitionsOf(variable: Variable): Term[] {
    if (!this.#definitions) {
      this.#definitions = new Map();
      for (const { definitions } of this.inferred)
        for (const [identity, terms] of definitions) for (const term of terms) addTo(this.#definitions, identity, term);
    }
    return this.#definitions.get(identityOf(variable)) ?? [];
  }

  /** What applying it to all its arguments may raise. Undefined if nothing was noted of it. Needs a detailed solution. */
  latentEffect(subject: Term | Variable): ReadonlySet<string> | undefined {
    const { words } = this;
    const isUse = subject.kind === 'variable' && 'variable' in subject;
    const denotation =
      this.#find(({ observed }) => observed.get(subject)) ?? (isUse ? this.#denotationOf(subject.variable) : undefined);
    if (!denotation || denotation.kind === 'plain') return denotation && this.keysIn(denotation.effect);
    const annotator = new Annotator(words, this.system);
    const effect = words.set();
    let applied: Annotated = words.type();
    for (let count = arrowsIn(subject.type); count > 0; count--) {
      const own = words.set();
      annotator.flow(own, effect);
      applied = words.arrow(words.type(), own, applied);
    }
    annotator.flow(annotator.instantiate(denotation), applied);
    return this.keysIn(effect);
  }

  #denotationOf(variable: Variable): Denotation | undefined {
    return this.#find(({ observed }) => observed.get(variable)) ?? this.denotations.get(variable.key ?? '');
  }

  #find<Found>(look: (inferred: Inferred) => Found | undefined): Found | undefined {
    for (const inferred of this.inferred) {
      const found = look(inferred);
      if (found) return found;
    }
    return undefined;
  }
}
