/** The long names of the types in an environment. */
import { tyconOf } from '../types/type.js';
import type { Env, Signature, TypeEntry } from './environment.js';

/** The structures on the way to a type, and last its own name. */
export type TypePath = readonly string[];

export function typeAt(env: Env | undefined, path: TypePath): TypeEntry | undefined {
  for (let index = 0; index < path.length - 1; index++) env = env?.get('structures', path[index])?.env;
  return env?.get('types', path[path.length - 1]);
}

function pathsIn(env: Env, inside: (inner: Env) => readonly TypePath[]): TypePath[] {
  const paths: TypePath[] = [...env.all('types').keys()].map((name) => [name]);
  for (const [name, inner] of env.all('structures')) for (const path of inside(inner.env)) paths.push([name, ...path]);
  return paths;
}

export function allTypePaths(env: Env): TypePath[] {
  return pathsIn(env.untranslated, allTypePaths);
}

/** One for each flexible type. The signature must be one that is only copied, and never defined in place. */
function flexiblePaths(signature: Signature): readonly TypePath[] {
  if (signature.flexiblePaths) return signature.flexiblePaths;
  const left = new Set(signature.flexible);
  const { env } = signature;
  const isFirst = (path: TypePath): boolean => {
    const entry = typeAt(env, path);
    const tycon = entry && tyconOf(entry);
    return tycon !== undefined && left.delete(tycon);
  };
  return (signature.flexiblePaths = choicePaths(env).filter(isFirst));
}

/** The types that decide all the others, and perhaps more. Each flexible type has one of these names. */
export function choicePaths(env: Env): readonly TypePath[] {
  return env.instanceOf ? flexiblePaths(env.instanceOf) : pathsIn(env.untranslated, choicePaths);
}
