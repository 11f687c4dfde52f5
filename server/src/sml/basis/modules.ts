/** The modules that signature files describe. Each is read the first time that it is named. */
import { Env, type Entries, type Namespace, type Scope } from '../elaborate/environment.js';
import { nameTypes } from '../elaborate/matching.js';
import type { TypeConstructor } from '../types/type.js';
import { readFunctor } from './functors.js';
import { implement, leaveOpen, readSignature } from './signature-text.js';

const HEADING = /^((?:structure|signature|functor) \w+) (\+=|:>|[:=]|(?=\())/m;

function describeAbstract(tycon: TypeConstructor): void {
  const name = tycon.name.slice(tycon.name.lastIndexOf('.') + 1);
  if (name === 'int' || name === 'word' || name === 'real') tycon.literals = name;
  // The standard leaves this open, and compilers allow it.
  if (name === 'vector' && !tycon.name.includes('Real')) tycon.equality = 'always';
  // The only abstract type with a parameter that admits equality is an array.
  if (tycon.parameters.length > 0 && tycon.constructors.length === 0 && tycon.equality !== 'never')
    tycon.equality = 'always';
}

export class Modules {
  readonly #env = new Env();
  /** By heading: `structure List`. */
  readonly #texts = new Map<string, { text: string; isOpen: boolean }>();

  /**
   * A later module replaces an earlier one of its name, and `signature S += sig … end` adds to one. A structure that is
   * written with `:>`, and any module of a library, may have more in it than is listed.
   */
  constructor(
    files: readonly string[],
    /** What the texts may name. */
    readonly scope: Scope,
    isLibrary: boolean,
    /** Where the exceptions after `raise` are found. */
    readonly raising = scope,
  ) {
    for (const parts of files.map((file) => file.split(HEADING))) {
      for (let index = 1; index < parts.length; index += 3) {
        const [heading, joint, own] = parts.slice(index, index + 3);
        const text = joint === '+=' ? `sig include ${this.#texts.get(heading)?.text} include ${own} end` : own;
        this.#texts.set(heading, { text, isOpen: isLibrary || joint === ':>' });
      }
    }
  }

  /** Each as `structure List` or `signature LIST`. */
  headings(): string[] {
    return [...this.#texts.keys()];
  }

  find<Space extends Namespace>(space: Space, name: string): Entries[Space] | undefined {
    const entry = this.#env.get(space, name);
    if (entry || (space !== 'structures' && space !== 'signatures' && space !== 'functors')) return entry;
    const found = this.#texts.get(`${space.slice(0, -1)} ${name}`);
    if (!found) return undefined;
    if (space === 'functors') {
      this.#env.set('functors', name, readFunctor(name, found.text, this.scope));
    } else if (space === 'signatures') {
      const signature = readSignature(`signature ${name}`, found.text, this.scope);
      if (found.isOpen) leaveOpen(signature.env);
      this.#env.set('signatures', name, { named: { name }, ...signature });
    } else {
      const env = this.readStructure(name, found.text, `${name}.`);
      if (found.isOpen) leaveOpen(env);
      this.#env.set('structures', name, { named: { name }, env });
    }
    return this.#env.get(space, name);
  }

  readStructure(name: string, text: string, path: string): Env {
    const signature = readSignature(name, text, this.scope);
    nameTypes(signature, path);
    signature.flexible.forEach(describeAbstract);
    implement(signature.env, path, this.raising);
    return signature.env;
  }
}
