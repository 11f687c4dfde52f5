import type { Complaint, Token } from '../preprocess/token.js';
import type { ExternalDeclaration, StorageClass } from './ast.js';

/** How deep brackets, statements and prefix operators may nest. */
export const MAX_NESTING = 256;

export interface DeclaredName {
  readonly text: string;
  /** `object` and `function` go by the declarator alone: `handler_t f;` gives an object, whatever `handler_t` is. */
  readonly kind: 'object' | 'function' | 'typedef' | 'enumerator' | 'tag';
  /** Its index in the declaration's tokens. */
  readonly token: number;
  /** It has a body, an initialiser or braces. Typedefs and enumerators always count as defined. */
  readonly defined: boolean;
}

export interface Parsed {
  readonly node: ExternalDeclaration;
  /** One for each broken part. */
  readonly findings: readonly Complaint[];
}

/** One declaration or function definition at file scope. All but `parse` is known without parsing it. */
export interface TopLevel {
  /** Without pragmas, and annotations such as `__extension__`. Never empty. */
  readonly tokens: readonly Token[];
  /** What it puts in file scope: with nested tags and enumerators, and the tag of `struct tag;`, but not tags that it only uses. */
  readonly names: readonly DeclaredName[];
  readonly storage: StorageClass | undefined;
  readonly inline: boolean;
  readonly isFunctionDefinition: boolean;
  /** The names of the attributes outside its braces and parameter lists, and `asm` if it has an assembler label. */
  readonly attributes: readonly string[];
  /** The alignment that `#pragma pack` sets at one of its tokens, if any. */
  packAt(token: number): number | undefined;
  /** Parses on the first call. */
  parse(): Parsed;
}

/** The `tag` of `struct tag;` and `typedef struct tag *handle;`. */
export function tagNamedBy({ tokens, storage }: TopLevel): string | undefined {
  const at = storage === 'typedef' ? 1 : 0;
  const isNamed = tokens[at]?.text === 'struct' && (at === 1 ? tokens[3]?.text !== '{' : tokens[2]?.text === ';');
  return isNamed ? tokens.at(at + 1)?.text : undefined;
}

export function isInSourceFile({ tokens }: TopLevel): boolean {
  return tokens[0].file.path.endsWith('.c');
}
