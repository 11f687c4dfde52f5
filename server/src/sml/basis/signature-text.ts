/** Reads the signatures that describe the Basis and the libraries. */
import { primitiveOf } from '../core/primitives.js';
import type { Callback, Exception } from '../core/terms.js';
import { Context } from '../elaborate/context.js';
import type { Env, Scope, Signature } from '../elaborate/environment.js';
import { lookUp } from '../elaborate/lookup.js';
import { elaborateSignature } from '../elaborate/signatures.js';
import type * as ast from '../syntax/ast.js';
import { parse } from '../syntax/parse.js';

export function parseDeclaration(name: string, text: string): ast.Declaration {
  const { declarations, findings } = parse(name, text, { compiler: 'smlnj', annotations: {} }, true);
  if (findings.length > 0) throw new Error(`the Basis is faulty at ${name}: ${findings[0].message}`);
  return declarations[0];
}

/** `owner` makes the keys of its types. */
export function elaborateText(owner: string, written: ast.Signature, scope: Scope): Signature {
  const context = new Context(`Basis ${owner}`, '', true);
  const signature = elaborateSignature(context, scope, written);
  const fault = context.output.findings.at(0)?.message ?? [...context.output.missing.keys()].at(0);
  if (fault) throw new Error(`the Basis is faulty at ${owner}: ${fault}`);
  for (const tycon of context.tycons) tycon.declaredAt = 0;
  return signature;
}

export function readSignature(name: string, text: string, scope: Scope): Signature {
  const declaration = parseDeclaration(name, `signature S = ${text}`);
  if (declaration.kind !== 'signature') throw new Error(`the Basis is faulty at ${name}`);
  return elaborateText(name, declaration.bindings[0].body, scope);
}

export function exceptionIn(scope: Scope, name: string): Exception {
  const meaning = lookUp(new Context('Basis', '', true), scope, 'values', { text: name, start: 0, end: 0 })?.meaning;
  if (meaning?.kind !== 'exception') throw new Error(`the Basis has no exception ${name}`);
  return meaning;
}

/** For a functor's result: the same specifications for any argument, and what this argument gave. */
interface Generic {
  readonly env: Env;
  readonly callbacks: readonly Callback[];
}

/** Makes a primitive of each value that `env` specifies. */
export function implement(env: Env, path: string, scope: Scope, generic: Generic = { env, callbacks: [] }): void {
  for (const [name, { type, meaning }] of env.all('values')) {
    if (meaning.kind !== 'specified') continue;
    const words = meaning.behaviour ?? [];
    let raised: Exception[] | undefined;
    const raises = (): Exception[] =>
      (raised ??= words.filter((word) => /^[A-Z]/.test(word)).map((word) => exceptionIn(scope, word)));
    const general = generic.env.get('values', name)?.type ?? type;
    const primitive = primitiveOf(path + name, general, words, raises, generic.callbacks);
    env.set('values', name, { type, meaning: primitive, isConstructor: false });
  }
  for (const [name, inner] of env.all('structures'))
    implement(inner.env, `${path}${name}.`, scope, {
      ...generic,
      env: (generic.env.get('structures', name) ?? inner).env,
    });
}

/** For what has more in it than is described here, or more in some versions. */
export function leaveOpen(env: Env): void {
  env.isOpen = true;
  for (const inner of env.all('structures').values()) leaveOpen(inner.env);
}
