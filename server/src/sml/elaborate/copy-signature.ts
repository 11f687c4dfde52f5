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
import { Env, type Signature, type ValueEntry } from './environment.js';

/** The same signature with new flexible types, which sharing, `where type` and matching may then define in place. */
export function copySignature(context: Context, { flexible, env }: Signature): Signature {
  const tycons = new Map<TypeConstructor, TypeConstructor>();
  for (const tycon of flexible) {
    const { name, span, parameters, equality } = tycon;
    const named = { name, span, key: context.key('specified', name) };
    tycons.set(tycon, Object.assign(context.tycon(named, 0), { parameters, equality }));
  }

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

  const copyMeaning = (meaning: Meaning): Meaning => {
    if (meaning.kind === 'constructor')
      return { kind: 'constructor', constructor: constructors.get(meaning.constructor) ?? meaning.constructor };
    if (meaning.kind !== 'exception' || context.isBasis) return meaning;
    return {
      ...meaning,
      key: context.key('specified exception', meaning.name),
      payload: meaning.payload && copyType(meaning.payload),
    };
  };
  const copyValue = ({ type, meaning, isConstructor }: ValueEntry): ValueEntry => ({
    type: copyType(type),
    meaning: copyMeaning(meaning),
    isConstructor,
  });

  // Signatures that name signatures can double in size with each line.
  let size = 0;
  const copyEnv = (original: Env): Env => {
    size += 1 + original.all('values').size + original.all('types').size;
    if (size > MAX_TYPE_SIZE) throw new TypeTooLarge();
    const copy = new Env();
    copy.isOpen = original.isOpen;
    for (const [name, entry] of original.all('values')) copy.set('values', name, copyValue(entry));
    for (const [name, { named, parameters, body, constructors }] of original.all('types')) {
      const copies = constructors && new Map([...constructors].map(([key, entry]) => [key, copyValue(entry)]));
      copy.set('types', name, { named, parameters, body: copyType(body), constructors: copies });
    }
    for (const [name, { named, env }] of original.all('structures'))
      copy.set('structures', name, { named, env: copyEnv(env) });
    return copy;
  };
  return { flexible: [...tycons.values()], env: copyEnv(env) };
}
