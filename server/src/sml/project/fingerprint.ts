/** Tells whether what a file imports has changed in any way that could matter to it. Positions do not count. */
import type { Variable } from '../core/terms.js';
import {
  NAMESPACES,
  namedBy,
  type Capture,
  type Entries,
  type Env,
  type FunctorEntry,
  type Namespace,
  type Scope,
  type ValueEntry,
} from '../elaborate/environment.js';
import { resolve, type Type, type TypeConstructor, type TypeFunction } from '../types/type.js';

class Writer {
  readonly words: unknown[] = [];
  readonly #tycons = new Set<TypeConstructor>();
  readonly #envs = new Map<Env, number>();
  readonly #seen = new Map<Type, number>();

  entry(entry: Entries[Namespace]): void {
    if ('meaning' in entry) return this.#value(entry);
    if ('precedence' in entry) return void this.words.push(entry.precedence, entry.associativity);
    this.words.push(entry.named.key);
    if ('parameter' in entry) return this.#functor(entry);
    if ('flexible' in entry) this.words.push(entry.flexible.map(({ key }) => key).join());
    if ('env' in entry) this.#env(entry.env);
    if (!('body' in entry)) return;
    this.#function(entry);
    for (const constructor of entry.constructors?.values() ?? []) this.#value(constructor);
  }

  variable({ key, arity, type }: Variable): void {
    this.words.push(key, arity);
    this.#seen.clear();
    this.#type(type);
  }

  /** The definitions of all the types met, and of those that they mention. */
  tycons(): void {
    const written = new Set<string>();
    for (const { key, name, equality, parameters, constructors, representation } of this.#tycons) {
      if (written.has(key)) continue;
      written.add(key);
      this.words.push(key, name, equality, constructors.length);
      for (const { name, payload } of constructors) {
        this.words.push(name);
        if (payload) this.#function({ parameters, body: payload });
      }
      if (representation) this.#function(representation);
    }
  }

  #functor({ source, parameter, result }: FunctorEntry): void {
    if (source) return void this.words.push('lineage' in source ? source.lineage.id : parameter.flexible.at(0)?.key);
    for (const { flexible, env } of result ? [parameter, result] : []) {
      this.words.push(flexible.map(({ key }) => key).join());
      this.#env(env);
    }
  }

  #env(env: Env): void {
    // A structure may hold another twice, and that one another.
    if (this.#envs.has(env)) return void this.words.push('as', this.#envs.get(env));
    this.#envs.set(env, this.#envs.size);
    this.words.push(env.isOpen, env.fallback !== undefined);
    for (const space of NAMESPACES) {
      this.words.push(env.all(space).size);
      for (const [name, entry] of env.all(space)) {
        this.words.push(name);
        this.entry(entry);
      }
    }
  }

  #value({ type, meaning, isConstructor, isDoubtful }: ValueEntry): void {
    const { key, name } = namedBy(meaning);
    this.words.push(meaning.kind, key ?? name, isConstructor, isDoubtful, meaning.kind === 'variable' && meaning.arity);
    this.#seen.clear();
    this.#type(type);
    if (meaning.kind === 'variable') this.#type(meaning.type);
    for (const callback of meaning.kind === 'primitive' ? meaning.callbacks : [])
      this.#value({ ...callback, isConstructor: false });
  }

  #function({ parameters, body }: TypeFunction): void {
    this.#seen.clear();
    this.words.push(parameters.length);
    for (const type of [...parameters, body]) this.#type(type);
  }

  #type(written: Type): void {
    const type = resolve(written);
    if (type.kind === 'variable') {
      if (!this.#seen.has(type)) this.#seen.set(type, this.#seen.size);
      this.words.push(this.#seen.get(type), type.needsEquality, type.isDoubtful);
      return;
    }
    if (type.kind === 'constructed') this.#tycons.add(type.tycon);
    this.words.push(
      type.kind === 'constructed' ? type.tycon.key : type.kind === 'record' ? `{${type.labels.join()}}` : '->',
    );
    for (const arg of type.args) this.#type(arg);
  }
}

function fingerprintOf(entry: Entries[Namespace]): string {
  const writer = new Writer();
  writer.entry(entry);
  writer.tycons();
  return writer.words.join('\n');
}

/** Only their own types count, and not how those are defined. */
export function fingerprintOfVariables(declarations: readonly (readonly Variable[])[]): string {
  const writer = new Writer();
  for (const variables of declarations) {
    writer.words.push(variables.length);
    for (const variable of variables) writer.variable(variable);
  }
  return writer.words.join('\n');
}

/** Serves one pass over a project, in which many files may ask about one changed entry. */
export class ImportChecker {
  readonly #fingerprints = new Map<Entries[Namespace], string>();

  /** A functor may be a later version of itself, whose expansions must then be refreshed. */
  givesSameAnswers(scope: Scope, imports: Capture): boolean {
    if (scope.isOpen() !== imports.isOpen()) return false;
    for (const space of NAMESPACES) {
      for (const [name, before] of imports.asked[space]) {
        const now = scope.find(space, name);
        if (now === before) continue;
        if (!now || !before) return false;
        if (imports.equivalents?.get(`${space} ${name}`) === now) continue;
        if (this.#fingerprintOf(now) !== this.#fingerprintOf(before)) return false;
        (imports.equivalents ??= new Map()).set(`${space} ${name}`, now);
      }
    }
    return true;
  }

  #fingerprintOf(entry: Entries[Namespace]): string {
    let fingerprint = this.#fingerprints.get(entry);
    if (fingerprint === undefined) this.#fingerprints.set(entry, (fingerprint = fingerprintOf(entry)));
    return fingerprint;
  }
}
