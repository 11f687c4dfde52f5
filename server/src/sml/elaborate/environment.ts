import type { Meaning } from '../core/terms.js';
import type { FunctorBinding } from '../syntax/ast.js';
import {
  arrow,
  constructed,
  type Constructor,
  type Named,
  type Type,
  type TypeConstructor,
  type TypeFunction,
} from '../types/type.js';

export interface ValueEntry {
  readonly type: Type;
  readonly meaning: Meaning;
  /** False for a constructor or exception that a signature has made a plain value. */
  readonly isConstructor: boolean;
  /** Its type has no generic variable while it is in scope, so a use need not copy it. */
  readonly isMonomorphic?: boolean;
  /** Its own type involves code that was not read, though the type that a signature gave it does not show that. */
  readonly isDoubtful?: boolean;
}

export type Constructors = Pick<
  ReadonlyMap<string, ValueEntry>,
  'size' | 'get' | 'has' | 'keys' | 'values' | 'entries'
>;

export interface TypeEntry extends TypeFunction {
  readonly named: Named;
  readonly constructors?: Constructors;
}

export interface StructureEntry {
  readonly named: Named;
  readonly env: Env;
}

/** `flexible` are the types that matching may choose. */
export interface Signature {
  readonly flexible: readonly TypeConstructor[];
  readonly env: Env;
  /** A long name for each of those types, once matching has needed them. */
  flexiblePaths?: readonly (readonly string[])[];
}

export interface SignatureEntry extends Signature {
  readonly named: Named;
}

/** The versions of a functor that differ only in expressions, and in no type. */
export interface Lineage {
  readonly id: number;
  latest: FunctorSource;
}

export interface FunctorSource {
  lineage: Lineage;
  readonly file: string;
  readonly binding: FunctorBinding;
  readonly captured: Scope;
}

/** One that is known by its signatures alone. */
export interface LibraryFunctor {
  /** `key` is unique to the application, and `path` is the prefix of its names. */
  apply(argument: Env, key: string, path: string): Env;
}

export interface FunctorEntry {
  readonly named: Named;
  readonly parameter: Signature;
  /** What its body declares when nothing is known of the argument. The flexible types are those that it makes. */
  readonly result?: Signature;
  /** Absent if only a signature speaks of it. */
  readonly source?: FunctorSource | LibraryFunctor;
}

export interface Fixity {
  readonly associativity: 'left' | 'right' | 'none';
  readonly precedence: number;
}

export interface Entries {
  values: ValueEntry;
  types: TypeEntry;
  structures: StructureEntry;
  signatures: SignatureEntry;
  functors: FunctorEntry;
  /** SML/NJ's signatures of functors. */
  funsigs: FunctorEntry;
  fixities: Fixity;
}

export type Namespace = keyof Entries;
export const NAMESPACES: readonly Namespace[] = [
  'values',
  'types',
  'structures',
  'signatures',
  'functors',
  'funsigs',
  'fixities',
];

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

/** Makes the entries of one environment from those of another. */
export type Translation = {
  readonly [Space in 'values' | 'types' | 'structures' | 'functors']: (entry: Entries[Space]) => Entries[Space];
};

export class Env {
  /** It may hold more than is known, because it comes from code that was not read. */
  isOpen = false;
  /** A named signature that it has exactly the entries of, for some choice of that one's flexible types. */
  instanceOf?: Signature = undefined;
  /** Has the members that a long name may find besides. Opening this one does not bring them in. */
  fallback?: Env = undefined;
  /** With those of its structures, once a copy has needed it. */
  entryCount?: number = undefined;
  readonly #tables: { [Space in Namespace]?: Map<string, Entries[Space]> } = {
    values: undefined,
    types: undefined,
    structures: undefined,
    signatures: undefined,
    functors: undefined,
    funsigs: undefined,
    fixities: undefined,
  };
  /** Present if its entries are made as they are asked for. It is then never added to. */
  #original?: { readonly env: Env; readonly translation: Translation; readonly whole: Set<Namespace> };

  static unknown(): Env {
    return Object.assign(new Env(), { isOpen: true });
  }

  /** A large program's signatures hold most of that program, and each use of one names little of it. */
  translated(translation: Translation): Env {
    const env = new Env();
    env.isOpen = this.isOpen;
    env.instanceOf = this.instanceOf;
    env.#original = { env: this, translation, whole: new Set() };
    return env;
  }

  /** The one that it is a translation of, through any others. */
  get untranslated(): Env {
    return this.#original?.env.untranslated ?? this;
  }

  all<Space extends Namespace>(space: Space): ReadonlyMap<string, Entries[Space]> {
    const original = this.#original;
    if (original && !original.whole.has(space)) {
      // In the original's order, whichever were asked for first.
      const table = new Map<string, Entries[Space]>();
      for (const name of original.env.all(space).keys()) {
        const entry = this.get(space, name);
        if (entry) table.set(name, entry);
      }
      const tables: { [Key in Space]?: Map<string, Entries[Space]> } = this.#tables;
      tables[space] = table;
      original.whole.add(space);
    }
    return this.#tables[space] ?? NONE;
  }

  get<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    // The two spaces that every name is looked for in are spared a load by a computed key.
    const tables = this.#tables;
    const table = space === 'values' ? tables.values : space === 'fixities' ? tables.fixities : tables[space];
    const entry = table?.get(name) as Entries[Space] | undefined;
    if (entry !== undefined) return entry;
    return this.#original === undefined ? this.fallback?.get(space, name) : this.#translate(space, name);
  }

  #translate<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    const translations: { readonly [Key in Namespace]?: (entry: Entries[Key]) => Entries[Key] } | undefined =
      this.#original?.translation;
    const original = this.#original?.env.get(space, name);
    const entry = original && translations?.[space]?.(original);
    if (entry) this.set(space, name, entry);
    return entry;
  }

  set<Space extends Namespace>(space: Space, name: string, entry: Entries[Space]): void {
    const tables: { [Key in Space]?: Map<string, Entries[Space]> } = this.#tables;
    (tables[space] ??= new Map()).set(name, entry);
  }

  /** A structure's fixities end with it, so `open` leaves them out. */
  absorb(other: Env, withFixities = true): void {
    this.isOpen ||= other.isOpen;
    for (const space of NAMESPACES) {
      if (space === 'fixities' && !withFixities) continue;
      for (const [name, entry] of other.all(space)) this.set(space, name, entry);
    }
  }
}

export interface Scope {
  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined;
  /** A name that is not found may still be declared, in code that was not read. */
  isOpen(): boolean;
}

export const NO_NAMES: Scope = { find: () => undefined, isOpen: () => false };

/** A scope that declarations add to. */
export class Block implements Scope {
  constructor(
    readonly outer: Scope,
    readonly env = new Env(),
  ) {}

  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    let entry = this.env.get(space, name);
    let scope = this.outer;
    for (; entry === undefined && scope instanceof Block; scope = scope.outer) entry = scope.env.get(space, name);
    return entry ?? scope.find(space, name);
  }

  isOpen(): boolean {
    return this.env.isOpen || this.outer.isOpen();
  }
}

/** Whether a structure that was not read has been opened further in than the value was declared. */
export function mayBeHidden(scope: Scope, name: string): boolean {
  for (let block = scope; block instanceof Block && !block.env.get('values', name); block = block.outer)
    if (block.env.isOpen) return true;
  return false;
}

/** Keeps each answer of a scope, so that it gives the same ones after that scope has changed. */
export class Capture implements Scope {
  /** By space and name, the latest entry that differs from the one in `asked` only in its positions. */
  equivalents?: Map<string, Entries[Namespace]> = undefined;
  readonly asked = Object.fromEntries(NAMESPACES.map((space) => [space, new Map()])) as {
    [Space in Namespace]: Map<string, Entries[Space] | undefined>;
  };
  readonly #isOpen: boolean;
  #outer?: Scope;

  constructor(outer: Scope) {
    this.#outer = outer;
    this.#isOpen = outer.isOpen();
  }

  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    const answers = this.asked[space];
    let entry = answers.get(name);
    if (!entry && !answers.has(name)) answers.set(name, (entry = this.#outer?.find(space, name)));
    return entry;
  }

  isOpen(): boolean {
    return this.#isOpen;
  }

  /** Lets go of the scope, and of all the earlier files that it holds. */
  seal(): void {
    this.#outer = undefined;
  }
}

export function unknownFunctor(): Omit<FunctorEntry, 'named'> {
  const anything = { flexible: [], env: Env.unknown() };
  return { parameter: anything, result: anything };
}

export function constructorEntry(constructor: Constructor): ValueEntry {
  const { owner, payload } = constructor;
  const result = constructed(owner, owner.parameters);
  return {
    type: payload ? arrow(payload, result) : result,
    meaning: { kind: 'constructor', constructor },
    isConstructor: true,
  };
}

export function typeEntry(tycon: TypeConstructor): TypeEntry {
  const { parameters } = tycon;
  const entries = tycon.constructors.map((constructor) => [constructor.name, constructorEntry(constructor)] as const);
  return {
    named: tycon,
    parameters,
    body: constructed(tycon, parameters),
    constructors: entries.length > 0 ? new Map(entries) : undefined,
  };
}

/** Binds a type and its constructors. */
export function bindType(env: Env, name: string, entry: TypeEntry): void {
  env.set('types', name, entry);
  for (const [constructor, value] of entry.constructors?.entries() ?? []) env.set('values', constructor, value);
}

export function namedBy(meaning: Meaning): Named {
  return meaning.kind === 'constructor' ? meaning.constructor : meaning;
}
