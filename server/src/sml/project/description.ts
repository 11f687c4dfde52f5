/** How a program's files fit together, whichever kind of file said so. It is plain data. */

import type { Compiler, Dialect } from '../dialect.js';

export type ModuleSpace = 'structures' | 'signatures' | 'functors';

/** By keyword. */
export const MODULE_SPACES: ReadonlyMap<string, ModuleSpace> = new Map([
  ['structure', 'structures'],
  ['signature', 'signatures'],
  ['functor', 'functors'],
]);

/** Those that Whither has signatures for. */
export const LIBRARIES = ['smlnj-lib', 'ml-yacc-lib'] as const;
export type Library = (typeof LIBRARIES)[number];

/** Each step sees what the steps before it declare. */
export type Step =
  | { readonly kind: 'file'; readonly path: string }
  /** Files that are ordered by what they declare and use. */
  | { readonly kind: 'unordered'; readonly paths: readonly string[] }
  /** What another `.mlb` or `.cm` file declares. That one sees only the Basis. */
  | { readonly kind: 'group'; readonly path: string }
  | { readonly kind: 'library'; readonly name: Library }
  | { readonly kind: 'local'; readonly hidden: readonly Step[]; readonly body: readonly Step[] }
  | { readonly kind: 'basis'; readonly name: string; readonly body: readonly Step[] }
  | { readonly kind: 'open'; readonly name: string }
  | { readonly kind: 'rename'; readonly space: ModuleSpace; readonly name: string; readonly from: string }
  /** Something that could not be read, and may declare any name. */
  | { readonly kind: 'unread' };

export interface Group {
  /** Whose Basis it sees. */
  readonly compiler: Compiler;
  /** It is an `.mlb` file with a `.cm` file beside it, so its files may be for SML/NJ. */
  readonly isForEither?: boolean;
  readonly steps: readonly Step[];
}

export interface Project {
  /** By the path of the `.mlb` or `.cm` file. */
  readonly groups: Readonly<Record<string, Group>>;
  /** Each is a program of its own, though they may share files. */
  readonly programs: readonly Step[];
  /** Files that nothing puts in order. They may use what any other file declares. */
  readonly loose: readonly string[];
  /** Of the files that no group lists. */
  readonly compiler: Compiler;
  /** Some library or file has been reported missing, which explains any module that is not declared. */
  readonly lacksLibrary: boolean;
}

/** How one file is read. */
export interface SourceOptions {
  readonly dialect: Dialect;
  /** The file that each `use` in this one names, by the name as written. */
  readonly uses: Readonly<Record<string, string>>;
}

export interface SmlOptions extends SourceOptions {
  readonly project: Project;
}

export interface SmlUnit extends SmlOptions {
  readonly path: string;
  readonly text: string;
}

/** `.ml` is OCaml. */
export const SOURCE_ENDINGS = ['.sml', '.sig', '.fun', '.SML', '.SIG', '.FUN', '.Sml', '.ML'];

export function isSource(path: string): boolean {
  return SOURCE_ENDINGS.some((ending) => path.endsWith(ending));
}

/** What ML-Yacc, ML-Lex and their kin write beside their input. */
export function isGenerated(path: string): boolean {
  return /\.(?:grm|lex|y|l)\.sml$/.test(path);
}
