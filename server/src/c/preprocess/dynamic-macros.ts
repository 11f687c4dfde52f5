/** The macros and operators that the preprocessor computes. */
import { basename } from 'node:path';
import { attributeVersion, hasBuiltin } from './features.js';
import type { Origin } from './include-search.js';
import { headerNameOf } from './inclusion.js';
import { lexFragment } from './lexer.js';
import { dynamicMacro, type Macro } from './macro.js';
import { escapeText, literalAt, spanOf, unquote, type PpToken } from './pp-token.js';
import { applyPragma } from './pragmas.js';
import type { Translation } from './translation.js';

/** The file in which a dynamic macro is used. Its name and lines follow `#line`. */
export interface CurrentFile {
  readonly translation: Translation;
  readonly origin: Origin;
  readonly presumedName: string;
  presumedLine(offset: number): number;
}

/** A number, or the contents of a string. */
const VALUES: Record<string, (place: CurrentFile, use: PpToken) => number | string> = {
  __LINE__: (place, use) => place.presumedLine(use.start),
  __FILE__: (place) => place.presumedName,
  __FILE_NAME__: (place) => basename(place.presumedName),
  __BASE_FILE__: (place) => contextOf(place).path,
  __COUNTER__: (place) => contextOf(place).counter++,
  __INCLUDE_LEVEL__: (place) => contextOf(place).includeStack.length,
  // Answers must not depend on the clock.
  __DATE__: () => 'Jan  1 1970',
  __TIME__: () => '00:00:00',
  __TIMESTAMP__: () => 'Thu Jan  1 00:00:00 1970',
};

const QUERIES: Record<string, (operand: readonly PpToken[], place: CurrentFile, use: PpToken) => number> = {
  __has_include: (operand, place, use) => hasInclude(operand, place, use, false),
  __has_include_next: (operand, place, use) => hasInclude(operand, place, use, true),
  __has_attribute: (operand) => attributeVersion(operand, true),
  __has_cpp_attribute: (operand) => attributeVersion(operand, true),
  __has_c_attribute: (operand) => attributeVersion(operand, false),
  __has_builtin: (operand) => Number(operand.length === 1 && hasBuiltin(operand[0].text)),
};

export const DYNAMIC_MACROS: ReadonlyMap<string, Macro> = new Map(
  [...Object.keys(VALUES), ...Object.keys(QUERIES), '_Pragma'].map((name) => [name, dynamicMacro(name)]),
);

export function takesOperand(name: string): boolean {
  return !(name in VALUES);
}

export function dynamicValue(
  name: string,
  use: PpToken,
  operand: readonly PpToken[],
  place: CurrentFile,
): PpToken | undefined {
  if (name === '_Pragma') return pragmaOperator(operand, place.translation, use);
  const value = takesOperand(name) ? QUERIES[name](operand, place, use) : VALUES[name](place, use);
  return typeof value === 'number'
    ? literalAt(use, 'number', String(value))
    : literalAt(use, 'string', `"${escapeText(value)}"`);
}

function contextOf({ translation }: CurrentFile): Translation {
  translation.dependOnContext();
  return translation;
}

function hasInclude(
  operand: readonly PpToken[],
  { translation, origin }: CurrentFile,
  use: PpToken,
  next: boolean,
): number {
  const header = headerNameOf(operand);
  if (header === undefined) translation.report(spanOf(use), 'syntax', `'${use.text}' needs "name" or <name>.`);
  return Number(header !== undefined && translation.find(header, origin, next) !== undefined);
}

function pragmaOperator(operand: readonly PpToken[], translation: Translation, use: PpToken): PpToken | undefined {
  if (operand.length !== 1 || operand[0].kind !== 'string') {
    translation.report(spanOf(use), 'syntax', "'_Pragma' needs one string.");
    return undefined;
  }
  const words = lexFragment(unquote(operand[0].text), use.file, translation.memory.names);
  return applyPragma(translation, words, use, use.end);
}
