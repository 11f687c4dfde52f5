/** The Basis Library, as each compiler has it. */
import type { Exception } from '../core/terms.js';
import type { Compiler } from '../dialect.js';
import {
  bindType,
  Block,
  Env,
  typeEntry,
  type Entries,
  type Namespace,
  type Scope,
  type StructureEntry,
} from '../elaborate/environment.js';
import { PRIMITIVE_TYCONS, UNIT } from '../types/primitives.js';
import { Modules } from './modules.js';
import { exceptionIn } from './signature-text.js';
import basis2015 from './signatures/basis-2015.sig?raw';
import compilers from './signatures/compilers.sig?raw';
import forward from './signatures/forward.sig?raw';
import general from './signatures/general.sig?raw';
import io from './signatures/io.sig?raw';
import mlton from './signatures/mlton.sig?raw';
import monomorphic from './signatures/monomorphic.sig?raw';
import numbers from './signatures/numbers.sig?raw';
import posix from './signatures/posix.sig?raw';
import sequences from './signatures/sequences.sig?raw';
import smlnj from './signatures/smlnj.sig?raw';
import system from './signatures/system.sig?raw';
import text from './signatures/text.sig?raw';
import topLevel from './signatures/top-level.sig?raw';

const FIXITIES = [
  [7, 'left', '* / div mod'],
  [6, 'left', '+ - ^'],
  [5, 'right', ':: @'],
  [4, 'left', '= <> > >= < <='],
  [3, 'left', ':= o'],
  [0, 'left', 'before'],
] as const;

const COMMON = [general, text, numbers, sequences, monomorphic, io, system, posix, compilers];
const ADDITIONS: Record<Compiler, readonly string[]> = { standard: [], smlnj: [basis2015, smlnj], mlton: [mlton] };

class Basis implements Scope {
  readonly #env = new Env();
  readonly #modules: Modules;

  constructor(compiler: Compiler) {
    const inside = new Block(this);
    this.#modules = new Modules([...COMMON, ...ADDITIONS[compiler]], inside, false, this);
    for (const [precedence, associativity, names] of FIXITIES)
      for (const name of names.split(' ')) this.#env.set('fixities', name, { precedence, associativity });
    for (const tycon of PRIMITIVE_TYCONS) bindType(this.#env, tycon.name, typeEntry(tycon));
    this.#env.set('types', 'unit', { named: { name: 'unit' }, parameters: [], body: UNIT });
    this.#env.absorb(this.#modules.readStructure('top level', `sig ${topLevel} end`, ''));
    inside.env.absorb(this.#modules.readStructure('forward', `sig ${forward} end`, ''));
  }

  /** Each as `structure List` or `signature LIST`. */
  modules(): string[] {
    return this.#modules.headings();
  }

  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    return this.#env.get(space, name) ?? this.#modules.find(space, name);
  }

  isOpen(): boolean {
    return false;
  }

  exception(name: string): Exception {
    return exceptionIn(this, name);
  }
}

/** MLton's, in which a long name also finds what SML/NJ has added. */
class EitherBasis implements Scope {
  readonly #structures = new Map<string, StructureEntry | undefined>();

  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    if (space !== 'structures') return basis('mlton').find(space, name);
    if (!this.#structures.has(name)) this.#structures.set(name, this.#structure(name));
    return this.#structures.get(name) as Entries[Space] | undefined;
  }

  isOpen(): boolean {
    return false;
  }

  #structure(name: string): StructureEntry | undefined {
    const [own, other] = [basis('mlton').find('structures', name), basis('smlnj').find('structures', name)];
    if (!own || !other) return own ?? other;
    const env = new Env();
    env.absorb(own.env);
    env.fallback = other.env;
    return { ...own, env };
  }
}

/** For a folder that either compiler builds. */
export const EITHER_BASIS: Scope = new EitherBasis();

const shared: Partial<Record<Compiler, Basis>> = {};

/** The types and exceptions that they have in common have the same keys. */
export function basis(compiler: Compiler = 'standard'): Basis {
  return (shared[compiler] ??= new Basis(compiler));
}
