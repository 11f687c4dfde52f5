/** What the name of a member of an `.mlb` or `.cm` file stands for. */
import { basename, dirname, resolve } from 'node:path';
import type { Library } from './description.js';

/** The Basis, and what each compiler adds to it. */
const BUILT_IN =
  /^\$.*[/)](?:basis(?:-2002|-2002-strict|-2004|-1997)?\.(?:mlb|cm)|basis\/(?:mlton|sml-nj|unsafe)\.mlb)$/;

const LIBRARY_FILES = new Map<string, Library>([
  ['smlnj-lib.cm', 'smlnj-lib'],
  ['smlnj-lib.mlb', 'smlnj-lib'],
  ['ml-yacc-lib.cm', 'ml-yacc-lib'],
  ['mlyacc-lib.cm', 'ml-yacc-lib'],
  ['mlyacc-lib.mlb', 'ml-yacc-lib'],
]);

export function isBuiltIn(name: string): boolean {
  return BUILT_IN.test(name);
}

/** SML/NJ keeps the Basis as it was before its revisions, for programs that those would break. */
export function isOlderBasis(name: string): boolean {
  return name === '$/basis-2004.cm';
}

export function libraryNamed(name: string): Library | undefined {
  return LIBRARY_FILES.get(basename(name));
}

/** MLton's `$(NAME)`, or CM's `$name/` or `$/name`, whose anchor is the first part of the path. */
const VARIABLE = /\$\(([^)]*)\)|^\$([^/(][^/]*)|^\$(?=\/([^/]+))/g;

/** `variables` are absolute if they name a folder. `unset` is the first that has no value. */
export function locate(
  from: string,
  name: string,
  variables: Readonly<Record<string, string>>,
): { path: string; unset?: string } {
  let unset: string | undefined;
  const expanded = name.replace(VARIABLE, (written, ...groups: (string | undefined)[]) => {
    const variable = groups[0] ?? groups[1] ?? groups[2] ?? '';
    if (Object.hasOwn(variables, variable)) return variables[variable];
    unset ??= variable;
    return written;
  });
  return { path: resolve(dirname(from), expanded), unset };
}
