import type { Meaning } from '../core/terms.js';
import {
  constructed,
  MAX_TYPE_SIZE,
  resolve,
  rewrite,
  TypeTooLarge,
  type Constructor,
  type Type,
  type TypeConstructor,
} from '../types/type.js';
import type { Context } from './context.js';
import type { Constructors, Env, Signature, Translation, ValueEntry } from './environment.js';

/** Signatures that name signatures can double in size with each line. */
const MAX_ENTRIES = 1_000_000;

function sizeOf({ untranslated: env }: Env): number {
  if (env.entryCount !== undefined) return env.entryCount;
  let size = 1 + env.all('values').size + env.all('types').size;
  for (const inner of env.all('structures').values()) size += sizeOf(inner.env);
  return (env.entryCount = size);
}

/** Most types of a copy are looked up only to be defined, which needs none of their constructors. */
class TranslatedConstructors implements Constructors {
  #own?: ReadonlyMap<string, ValueEntry>;

  constructor(
    readonly original: Constructors,
    readonly translate: (entry: ValueEntry) => ValueEntry,
  ) {}

  get size(): number {
    return this.original.size;
  }

  has(name: string): boolean {
    return this.original.has(name);
  }

  keys(): MapIterator<string> {
    return this.original.keys();
  }

  get(name: string): ValueEntry | undefined {
    return this.#translated().get(name);
  }

  values(): MapIterator<ValueEntry> {
    return this.#translated().values();
  }

  entries(): MapIterator<[string, ValueEntry]> {
    return this.#translated().entries();
  }

  #translated(): ReadonlyMap<string, ValueEntry> {
    return (this.#own ??= new Map([...this.original.entries()].map(([name, entry]) => [name, this.translate(entry)])));
  }
}

/** The same signatures with new flexible types, which sharing, `where type` and matching may then define in place. */
export function copySignatures(context: Context, signatures: readonly Signature[]): Signature[] {
  if (signatures.some(({ flexible, env }) => flexible.length > MAX_TYPE_SIZE || sizeOf(env) > MAX_ENTRIES))
    throw new TypeTooLarge();
  const key = context.key('copy', '');
  const tycons = new Map<TypeConstructor, TypeConstructor>();
  const copyTycon = (tycon: TypeConstructor): TypeConstructor => {
    const { name, span, parameters, equality } = tycon;
    const copy = context.tycon({ name, span, key: `${tycons.size} ${key}` }, 0);
    tycons.set(tycon, Object.assign(copy, { parameters, equality }));
    return copy;
  };
  const flexible = signatures.map((signature) => signature.flexible.map(copyTycon));

  const replace = (type: Type): Type => {
    const tycon = type.kind === 'constructed' && tycons.get(type.tycon);
    return tycon ? constructed(tycon, type.args) : type;
  };
  const copyType = (type: Type): Type => (tycons.size === 0 ? type : rewrite(type, replace, resolve));

  const constructors = new Map<Constructor, Constructor>();
  for (const [tycon, owner] of tycons) {
    const { representation } = tycon;
    owner.representation = representation && { ...representation, body: copyType(representation.body) };
    for (const constructor of tycon.constructors) {
      const copy = { ...constructor, owner, payload: constructor.payload && copyType(constructor.payload) };
      constructors.set(constructor, copy);
      owner.constructors.push(copy);
    }
  }

  const { isBasis } = context;
  const copyMeaning = (meaning: Meaning): Meaning => {
    if (meaning.kind === 'constructor')
      return { kind: 'constructor', constructor: constructors.get(meaning.constructor) ?? meaning.constructor };
    if (meaning.kind !== 'exception' || isBasis) return meaning;
    return {
      ...meaning,
      key: `${meaning.key.replace('\0', ' ')} ${key}`,
      payload: meaning.payload && copyType(meaning.payload),
    };
  };
  const values = ({ type, meaning, isConstructor, isDoubtful }: ValueEntry): ValueEntry => ({
    type: copyType(type),
    meaning: copyMeaning(meaning),
    isConstructor,
    isDoubtful,
  });
  const translation: Translation = {
    values,
    types: ({ named, parameters, body, constructors: own }) => ({
      named,
      parameters,
      body: copyType(body),
      constructors: own && new TranslatedConstructors(own, values),
    }),
    structures: ({ named, env }) => ({ named, env: env.translated(translation) }),
    functors: (entry) => ({
      ...entry,
      parameter: translated(entry.parameter),
      result: entry.result && translated(entry.result),
    }),
  };
  const translated = (signature: Signature): Signature => ({
    ...signature,
    flexiblePaths: undefined,
    env: signature.env.translated(translation),
  });
  return signatures.map(({ env }, index) => ({ flexible: flexible[index], env: env.translated(translation) }));
}

export function copySignature(context: Context, signature: Signature): Signature {
  return copySignatures(context, [signature])[0];
}
