import type { Finding, Span } from '../../analysis/findings.js';
import type { Pause } from '../../analysis/language.js';
import type { Binding, Variable as ValueName } from '../core/terms.js';
import { findingAt, type ProblemCode, type Range } from '../problem.js';
import type { Literal, Name } from '../syntax/ast.js';
import { typePrinter } from '../types/print.js';
import {
  typeConstructor,
  variable,
  type Named,
  type Type,
  type TypeConstructor,
  type Variable,
} from '../types/type.js';
import { doubt, unify, type Clash } from '../types/unify.js';
import type { FunctorSource, Namespace } from './environment.js';
import type { Application, Expansion, Tally } from './expansions.js';
import type { Elaborated } from './file.js';

const MAX_FINDINGS = 200;

/** A name in the text, and what it stands for. */
export interface Reference extends Range {
  readonly target: Named;
}

/** A functor's body with nothing known of its argument. It stands in for the expansions if there are none. */
export interface Template {
  readonly functor: Named;
  readonly source: FunctorSource;
  /** As it was checked. The functors that it applies are not expanded. */
  readonly bindings: readonly Binding[];
  /** The same with those expanded, for the analyses. */
  expanded(): readonly Binding[];
}

/** What is gathered from one part of a file, or from one expansion. */
export class Output {
  readonly findings: Finding[] = [];
  /** About matches. They are kept apart, so that however many there are they crowd out no error. */
  readonly remarks: Finding[] = [];
  readonly references: Reference[] = [];
  readonly templates: Template[] = [];
  /** By key. */
  readonly declared = new Map<string, Named>();
  /** By the key of a signature's `val`, what has been matched against it. */
  readonly implementations = new Map<string, { variable: ValueName; specified: Type }[]>();
  /** The first use of each module that no file declares. */
  readonly missing = new Map<string, { space: Namespace; name: string; span: Span }>();
  /** Each name that was needed and not found, after its namespace: `values map`. */
  readonly unbound = new Set<string>();
  /** Each long name that a structure lacks, as far as its second part: `List.sum`. */
  readonly lacking = new Set<string>();
  /** For each value declaration outside expressions, the variables that it binds. */
  readonly variables: (readonly ValueName[])[] = [];
  readonly functors: FunctorSource[] = [];
  /** The functors that it applies, and that a limit kept it from expanding. */
  readonly refused: FunctorSource[] = [];
}

/** What `Context.within` may change. */
interface Situation {
  /** The file of the text at hand: in an expansion, the functor's. */
  file: string;
  /** The enclosing structures, as a prefix: `A.B.`. */
  path: string;
  /** The outermost functor application that is being expanded. Its body has been checked, so nothing is reported. */
  application: Span | undefined;
  /** In a functor's declaration, where an application gives only types. */
  isTemplate: boolean;
  bindings: Binding[];
}

function explain(clash: Clash, print: (type: Type) => string): string {
  switch (clash.kind) {
    case 'different':
      return '';
    case 'circular':
      return ': the type would have to contain itself';
    case 'equality':
      return `: \`${print(clash.type)}\` does not admit equality`;
    case 'escape':
      return `: \`${print(clash.type)}\` would be used outside its scope`;
    case 'field':
      return `: there is no field \`${clash.label}\``;
  }
}

/** The file, or the part of one, that declares what has this key. */
export function ownerOf(key: string): string {
  return key.slice(key.indexOf('\0') + 1);
}

/** The state of elaborating one file. */
export class Context implements Situation {
  readonly output = new Output();
  path = '';
  application: Span | undefined = undefined;
  isTemplate = false;
  bindings: Binding[] = [];
  /** How many value declarations are open. */
  level = 0;
  /** How many functions, and loops, are open. */
  functionDepth = 0;
  /** How many terms and patterns are open. */
  depth = 0;
  /** Each with the number of bindings before it. */
  readonly expansions: { application: Application; body: Elaborated; at: number }[] = [];
  /** Those of the expansion that this one replaces. */
  earlier?: readonly Expansion[] = undefined;
  tally?: Tally = undefined;
  /** How many applications in functors' declarations it has not expanded. */
  unexpanded = 0;
  hasOpenedUnknown = false;
  /** The declaration at hand uses a name that an opened structure, which was not read, may have taken over. */
  restsOnGuess = false;
  /** Counts the types declared. Those of other files are older than all. */
  clock = 0;
  readonly tycons: TypeConstructor[] = [];
  /** The explicit type variables in scope. */
  typeVariables: ReadonlyMap<string, Type> = new Map();
  /** Overloaded types, flexible records and types that could not be generalised, until they are settled. */
  unsettled: { type: Type; range: Range; literal?: Literal }[] = [];
  /** The types of the names in the outermost declaration at hand, which may still grow. */
  readonly unchecked: Type[] = [];
  readonly #counts = new Map<string, number>();

  constructor(
    readonly owner: string,
    public file: string,
    readonly isBasis = false,
    readonly pause?: Pause,
  ) {}

  within<Result>(change: Partial<Situation>, run: () => Result): Result {
    const { file, path, application, isTemplate, bindings } = this;
    Object.assign(this, change);
    try {
      return run();
    } finally {
      Object.assign(this, { file, path, application, isTemplate, bindings });
    }
  }

  span({ start, end }: Range): Span {
    return { file: this.file, start, end };
  }

  report(range: Range, message: string, code: ProblemCode = 'type-error'): void {
    if (this.application || this.output.findings.length >= MAX_FINDINGS) return;
    this.output.findings.push(findingAt(this.file, range, code, message));
  }

  refer({ start, end }: Range, target: Named): void {
    if (!this.application && target.span) this.output.references.push({ start, end, target });
  }

  /** A key that edits inside expressions leave alone. */
  key(sort: string, name: string): string {
    const stem = `${name} ${this.level > 0 ? 'local ' : ''}${sort} ${this.path}`;
    return `${stem}${this.count(stem)}\0${this.owner}`;
  }

  /** How often it has been given that before. */
  count(stem: string): number {
    const count = this.#counts.get(stem) ?? 0;
    this.#counts.set(stem, count + 1);
    return count;
  }

  declare<Thing extends Named>(range: Range, thing: Thing): Thing {
    if (thing.key) this.output.declared.set(thing.key, thing);
    this.refer(range, thing);
    return thing;
  }

  named(sort: string, name: Name): Named & { key: string } {
    const span = this.isBasis ? undefined : this.span(name);
    return this.declare(name, { name: name.text, span, key: this.key(sort, name.text) });
  }

  tycon(named: Named & { key: string }, arity: number): TypeConstructor {
    return this.adopt(typeConstructor(named, arity, 0));
  }

  /** Makes it the newest type. */
  adopt(tycon: TypeConstructor): TypeConstructor {
    tycon.declaredAt = ++this.clock;
    this.tycons.push(tycon);
    return tycon;
  }

  fresh(): Variable {
    return variable(this.level, this.clock);
  }

  doubtful(): Variable {
    const fresh = this.fresh();
    fresh.isDoubtful = true;
    return fresh;
  }

  /** Makes `actual` the `expected` type, or reports that `subject` has the wrong one. */
  expect(range: Range, subject: string, actual: Type, expected: Type): boolean {
    const clash = unify(actual, expected);
    if (!clash) return true;
    const print = typePrinter();
    const [has, needs] = [print(actual), print(expected)];
    const reason = explain(clash, print) || (has === needs ? ': they are different types of the same name' : '');
    if (!this.restsOnGuess) this.report(range, `${subject} has type \`${has}\`, but \`${needs}\` is expected${reason}`);
    doubt(actual);
    doubt(expected);
    return false;
  }
}
