/** The Basis Library. A structure or signature is read the first time that it is named. */
import type { Exception, Primitive } from '../core/terms.js';
import { Context } from '../elaborate/context.js';
import {
  bindType,
  Block,
  Env,
  typeEntry,
  type Entries,
  type Namespace,
  type Scope,
  type Signature,
  type ValueEntry,
} from '../elaborate/environment.js';
import { lookUp } from '../elaborate/lookup.js';
import { nameTypes } from '../elaborate/matching.js';
import { elaborateSignature } from '../elaborate/signatures.js';
import { parse } from '../syntax/parse.js';
import { PRIMITIVE_TYCONS, UNIT } from '../types/primitives.js';
import type { TypeConstructor } from '../types/type.js';
import forward from './signatures/forward.sig?raw';
import general from './signatures/general.sig?raw';
import io from './signatures/io.sig?raw';
import monomorphic from './signatures/monomorphic.sig?raw';
import numbers from './signatures/numbers.sig?raw';
import posix from './signatures/posix.sig?raw';
import sequences from './signatures/sequences.sig?raw';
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

/** Compilers put far more in these than the standard does. */
const OPEN_STRUCTURES = new Set(['SMLofNJ', 'Cont']);

function readSignature(name: string, source: string, scope: Scope): Signature {
  const { declarations, findings } = parse(name, `signature S = ${source}`, true);
  const [declaration] = declarations;
  const context = new Context(`Basis ${name}`, '', true);
  const signature =
    declaration.kind === 'signature' && elaborateSignature(context, scope, declaration.bindings[0].body);
  const fault = [...findings, ...context.output.findings].at(0)?.message ?? [...context.output.missing.keys()].at(0);
  if (!signature || fault) throw new Error(`the Basis is faulty at ${name}: ${fault}`);
  for (const tycon of context.tycons) tycon.birth = 0;
  return signature;
}

function describeAbstract(tycon: TypeConstructor): void {
  const name = tycon.name.slice(tycon.name.lastIndexOf('.') + 1);
  if (name === 'int' || name === 'word' || name === 'real') tycon.literals = name;
  // The standard leaves this open, and compilers allow it.
  if (name === 'vector' && !tycon.name.includes('Real')) tycon.equality = 'always';
  // The only abstract type with a parameter that admits equality is an array.
  if (tycon.parameters.length > 0 && tycon.constructors.length === 0 && tycon.equality !== 'never')
    tycon.equality = 'always';
}

class Basis implements Scope {
  readonly #env = new Env();
  readonly #unread = new Map<string, string>();
  /** The Basis as its own signatures see it. */
  readonly #inside = new Block(this);

  constructor() {
    for (const source of [general, text, numbers, sequences, monomorphic, io, system, posix]) {
      const parts = source.split(/^(structure \w+|signature \w+) [:=]/m);
      for (let index = 1; index < parts.length; index += 2) this.#unread.set(parts[index], parts[index + 1]);
    }
    for (const [precedence, associativity, names] of FIXITIES)
      for (const name of names.split(' ')) this.#env.set('fixities', name, { precedence, associativity });
    for (const tycon of PRIMITIVE_TYCONS) bindType(this.#env, tycon.name, typeEntry(tycon));
    this.#env.set('types', 'unit', { named: { name: 'unit' }, parameters: [], body: UNIT });
    this.#env.absorb(this.#readStructure('top level', `sig ${topLevel} end`, ''));
    this.#inside.env.absorb(this.#readStructure('forward', `sig ${forward} end`, ''));
  }

  /** Each as `structure List` or `signature LIST`. */
  modules(): string[] {
    return [...this.#unread.keys()];
  }

  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    const entry = this.#env.get(space, name);
    if (entry || (space !== 'structures' && space !== 'signatures')) return entry;
    const source = this.#unread.get(`${space.slice(0, -1)} ${name}`);
    if (source === undefined) return undefined;
    const named = { name };
    if (space === 'signatures')
      this.#env.set('signatures', name, { named, ...readSignature(`signature ${name}`, source, this.#inside) });
    else this.#env.set('structures', name, { named, env: this.#readStructure(name, source, `${name}.`) });
    return this.#env.get(space, name);
  }

  isOpen(): boolean {
    return false;
  }

  exception(name: string): Exception {
    const meaning = lookUp(new Context('Basis', '', true), this, 'values', { text: name, start: 0, end: 0 })?.meaning;
    if (meaning?.kind !== 'exception') throw new Error(`the Basis has no exception ${name}`);
    return meaning;
  }

  #readStructure(name: string, source: string, path: string): Env {
    const signature = readSignature(name, source, this.#inside);
    nameTypes(signature, path);
    signature.flexible.forEach(describeAbstract);
    this.#implement(signature.env, path);
    signature.env.isOpen = OPEN_STRUCTURES.has(name);
    return signature.env;
  }

  #implement(env: Env, path: string): void {
    for (const [name, entry] of env.all('values'))
      if (entry.meaning.kind === 'specified')
        env.set('values', name, this.#primitive(path + name, entry, entry.meaning.behaviour));
    for (const [name, inner] of env.all('structures')) this.#implement(inner.env, `${path}${name}.`);
  }

  #primitive(name: string, { type }: ValueEntry, words: readonly string[] = []): ValueEntry {
    let raises: Exception[] | undefined;
    const meaning: Primitive = {
      kind: 'primitive',
      name,
      key: name,
      type,
      raises: () => (raises ??= words.filter((word) => /^[A-Z]/.test(word)).map((word) => this.exception(word))),
      access: words.includes('writes') ? 'writes' : words.includes('modifies') ? 'modifies' : 'reads',
      divides: words.includes('divides'),
      raisesEarly: words.includes('early'),
      failsRarely: words.includes('rarely'),
    };
    return { type, meaning, isConstructor: false };
  }
}

let shared: Basis | undefined;

export function basis(): Basis {
  return (shared ??= new Basis());
}
