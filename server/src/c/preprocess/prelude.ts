/** The text that is read before every source file: predefined macros, then those of the command line. */
import type { COptions } from '../options.js';
import clangOperators from './clang-operators.h?raw';
import targetMacros from './predefined.h?raw';

const VERSIONS: readonly (readonly [RegExp, string | undefined])[] = [
  [/199409$/, '199409L'],
  [/(?:89|90|ansi)$/, undefined],
  [/(?:99|9x)$/, '199901L'],
  [/(?:11|1x)$/, '201112L'],
  [/(?:23|2x|2y)$/, '202311L'],
  [/(?:)/, '201710L'],
];

export function predefinedText({ predefined, standard = 'gnu17' }: COptions): string {
  if (predefined !== undefined) return `${predefined}\n${clangOperators}`;
  const version = VERSIONS.find(([pattern]) => pattern.test(standard))?.[1];
  return [
    version === undefined
      ? '#define __GNUC_GNU_INLINE__ 1'
      : `#define __STDC_VERSION__ ${version}\n#define __GNUC_STDC_INLINE__ 1`,
    standard.startsWith('gnu') ? '#define linux 1\n#define unix 1' : '#define __STRICT_ANSI__ 1',
    targetMacros,
  ].join('\n');
}

export function commandLineText({ macros }: COptions): string {
  const lines = macros.map(({ name, value }) => (value === null ? `#undef ${name}` : `#define ${name} ${value}`));
  // A line break or a final backslash in a value must not reach into the next definition.
  return lines.map((line) => `${line.split(/[\r\n]/, 1)[0]} /**/\n`).join('');
}
