/** Signature matching. */
import { addTo } from '../../analysis/collections.js';
import type { Range } from '../problem.js';
import { printType } from '../types/print.js';
import {
  applyFunction,
  constructed,
  doubtful,
  GENERIC,
  resolve,
  rewrite,
  tyconOf,
  typeConstructor,
  type Type,
  type TypeConstructor,
  type Variable,
} from '../types/type.js';
import { admitsEquality, haveSameForm, unify } from '../types/unify.js';
import type { Context } from './context.js';
import { Env, type Signature, type TypeEntry, type ValueEntry } from './environment.js';
import { instantiate } from './schemes.js';
import { choicePaths, typeAt } from './type-paths.js';

function isOptional({ meaning }: ValueEntry): boolean {
  return meaning.kind === 'specified' && meaning.behaviour?.includes('optional') === true;
}

function areSame(a: TypeEntry | undefined, b: TypeEntry | undefined): boolean {
  if (!a || !b || a.parameters.length !== b.parameters.length) return false;
  const isSame = (first: Type, second: Type): boolean => {
    const [x, y] = [resolve(first), resolve(second)];
    if (x === y) return true;
    if (x.kind === 'variable' || y.kind === 'variable' || !haveSameForm(x, y)) return false;
    return x.args.every((arg, index) => isSame(arg, y.args[index]));
  };
  return isSame(a.body, applyFunction(b, a.parameters));
}

/** A structure that has been matched against a signature matches it again, if the types are the same. */
function areSameInstance(actual: Env, specified: Env): boolean {
  return (
    specified.instanceOf !== undefined &&
    actual.instanceOf === specified.instanceOf &&
    choicePaths(specified).every((path) => areSame(typeAt(actual, path), typeAt(specified, path)))
  );
}

class Matcher {
  #skolems = 0;

  constructor(
    readonly context: Context,
    readonly place: Range,
    readonly isOpaque: boolean,
  ) {}

  /** Defines each flexible type as the structure's type of the same name. */
  realise(actual: Env, specified: Env, flexible: Set<TypeConstructor>): void {
    for (const path of choicePaths(specified)) {
      const [entry, found] = [typeAt(specified, path), typeAt(actual, path)];
      const tycon = entry && tyconOf(entry);
      if (!tycon || !flexible.has(tycon) || found?.parameters.length !== tycon.parameters.length) continue;
      if (tycon.equality !== 'never' && !admitsEquality(found.body))
        this.#complain(`its type \`${path.join('.')}\` does not admit equality`);
      tycon.definition = found;
      flexible.delete(tycon);
    }
  }

  /** What the signature shows of the structure: its own types, with the structure's values. */
  view(actual: Env, specified: Env, prefix: string): Env {
    if (!this.isOpaque && areSameInstance(actual, specified)) return actual;
    const env = new Env();
    // Whatever a signature that was not read lets through is still the structure's.
    if (specified.isOpen) env.absorb(actual, false);
    const require = <Entry>(noun: string, name: string, entry: Entry | undefined): Entry | undefined => {
      // The versions of a library's signature differ.
      if (!entry && !actual.isOpen && !specified.isOpen && name)
        this.#complain(`it has no ${noun} \`${prefix}${name}\``);
      return entry;
    };
    for (const [name, entry] of specified.all('types')) {
      const found = require('type', name, actual.get('types', name));
      env.set('types', name, found ? this.#type(prefix + name, found, entry) : entry);
    }
    for (const [name, entry] of specified.all('values')) {
      if (isOptional(entry) && !actual.get('values', name)) continue;
      const found = require(entry.meaning.kind === 'exception' ? 'exception' : 'value', name, actual.get(
        'values',
        name,
      ));
      env.set('values', name, this.#value(prefix + name, found, entry));
    }
    for (const [name, entry] of specified.all('structures')) {
      const found = require('structure', name, actual.get('structures', name));
      const inner = this.view(found?.env ?? Env.unknown(), entry.env, `${prefix}${name}.`);
      env.set('structures', name, { named: (found ?? entry).named, env: inner });
    }
    // A functor keeps its own signature, so what it gives shows all that its body lets it.
    for (const [name, entry] of specified.all('functors'))
      env.set('functors', name, require('functor', name, actual.get('functors', name)) ?? entry);
    if (!specified.isOpen) env.instanceOf = specified.instanceOf;
    return env;
  }

  #noteImplementation({ meaning: variable }: ValueEntry, { meaning, type }: ValueEntry): void {
    const { output, isTemplate } = this.context;
    if (!isTemplate && variable.kind === 'variable' && meaning.kind === 'specified' && meaning.key)
      addTo(output.implementations, meaning.key, { variable, specified: type });
  }

  #complain(reason: string): void {
    this.context.report(this.place, `this structure does not match the signature: ${reason}`);
  }

  /** A type that is equal to no other, and that nothing older may stand for. */
  #skolem(needsEquality: boolean): Type {
    const name = `'${String.fromCharCode(97 + (this.#skolems % 26))}`;
    const tycon = typeConstructor({ name, key: `'${this.#skolems++}` }, 0, ++this.context.clock);
    if (needsEquality) tycon.equality = 'always';
    return constructed(tycon);
  }

  #instance(type: Type): Type {
    return instantiate(this.context, type, this.place).type;
  }

  #type(name: string, actual: TypeEntry, specified: TypeEntry): TypeEntry {
    const args = specified.parameters.map(() => this.#skolem(false));
    if (actual.parameters.length !== args.length)
      this.#complain(`its type \`${name}\` must take ${args.length} arguments`);
    else if (unify(this.#instance(applyFunction(actual, args)), this.#instance(applyFunction(specified, args))))
      this.#complain(`its type \`${name}\` is \`${printType(actual.body)}\`, not \`${printType(specified.body)}\``);
    if (!specified.constructors) return { ...specified, named: actual.named };

    const names = [...specified.constructors.keys()];
    if (actual.constructors?.size !== names.length || names.some((key) => !actual.constructors?.has(key)))
      this.#complain(
        `its type \`${name}\` must be a datatype with the constructors ${names.map((key) => `\`${key}\``).join(', ')}`,
      );
    const constructors = [...specified.constructors.entries()].map(([key, entry]): [string, ValueEntry] => [
      key,
      { ...entry, meaning: actual.constructors?.get(key)?.meaning ?? { kind: 'specified', name: key } },
    ]);
    return { ...specified, named: actual.named, constructors: new Map(constructors) };
  }

  #value(name: string, actual: ValueEntry | undefined, specified: ValueEntry): ValueEntry {
    const unknown: ValueEntry = { ...specified, meaning: { kind: 'specified', name } };
    if (!actual) return unknown;
    const { kind } = actual.meaning;
    if (
      specified.isConstructor &&
      !(actual.isConstructor && (kind === specified.meaning.kind || kind === 'specified'))
    ) {
      this.#complain(
        `\`${name}\` must be ${specified.meaning.kind === 'exception' ? 'an exception' : 'a constructor'}`,
      );
      return unknown;
    }
    const skolems = new Map<Variable, Type>();
    const skolemise = (type: Type): Type => {
      if (type.kind !== 'variable' || type.level !== GENERIC || type.isDoubtful) return type;
      const skolem = skolems.get(type) ?? this.#skolem(type.needsEquality);
      skolems.set(type, skolem);
      return skolem;
    };
    const wanted = this.#instance(rewrite(specified.type, skolemise, resolve));
    const offered = instantiate(this.context, actual.type, this.place);
    if (unify(offered.type, wanted)) {
      this.#complain(
        `\`${name}\` has type \`${printType(actual.type)}\`, but \`${printType(specified.type)}\` is specified`,
      );
      return unknown;
    }
    this.#noteImplementation(actual, specified);
    return { ...specified, meaning: actual.meaning, isDoubtful: offered.isDoubtful || actual.isDoubtful };
  }
}

/** Names the flexible types as the code around the structure writes them. */
export function nameTypes({ flexible, env }: Signature, path: string): void {
  const unnamed = new Set(flexible);
  for (const inside of choicePaths(env)) {
    const entry = typeAt(env, inside);
    const tycon = entry && tyconOf(entry);
    if (tycon && unnamed.delete(tycon)) tycon.name = path + inside.join('.');
  }
}

/** Uses up `signature`, whose flexible types become the structure's, or new ones that hide those. */
export function match(context: Context, place: Range, actual: Env, signature: Signature, isOpaque: boolean): Env {
  if (isOpaque) nameTypes(signature, context.path);
  const matcher = new Matcher(context, place, isOpaque);
  const missing = new Set(signature.flexible);
  matcher.realise(actual, signature.env, missing);
  for (const tycon of missing) tycon.definition = { parameters: tycon.parameters, body: doubtful() };
  context.level++;
  const env = matcher.view(actual, signature.env, '');
  context.level--;
  if (isOpaque)
    for (const tycon of signature.flexible) [tycon.representation, tycon.definition] = [tycon.definition, undefined];
  return env;
}
