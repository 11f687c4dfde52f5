/** Reads a C compiler's arguments as data, keeping those that change what the preprocessor sees. */
import type { FileReader } from '../../analysis/language.js';
import { splitCommand } from './split-command.js';

export interface Flags {
  readonly quoteFolders: string[];
  readonly includeFolders: string[];
  readonly systemFolders: string[];
  readonly afterFolders: string[];
  readonly forcedIncludes: string[];
  readonly macros: { name: string; value: string | null }[];
  /** Flags with no value, such as `-m32` and `-nostdinc`. */
  readonly switches: string[];
  /** `@file`s that could not be read. */
  readonly unreadFiles: string[];
  standard?: string;
  /** The value of `-x`. */
  language?: string;
}

/** Makes a path, as the command spells it, absolute. */
export type ResolvePath = (spelling: string) => string;

const MAX_RESPONSE_FILES = 64;

const FOLDER_FLAGS = {
  '-I': 'includeFolders',
  '--include-directory': 'includeFolders',
  '-iquote': 'quoteFolders',
  '-isystem': 'systemFolders',
  '-imsvc': 'systemFolders',
  '-external:I': 'systemFolders',
  '-idirafter': 'afterFolders',
} as const;

const FORCED_INCLUDE_FLAGS = ['-include', '--include', '-imacros', '-FI'];

/** Their values must not be taken for flags. */
const IGNORED_VALUE_FLAGS = ['-o', '-MF', '-MT', '-MQ', '-include-pch', '-isysroot', '-Xlinker', '-Xassembler'];

/** Longest first, since a value may be joined to its flag. */
const VALUE_FLAGS = [
  ...Object.keys(FOLDER_FLAGS),
  ...FORCED_INCLUDE_FLAGS,
  ...IGNORED_VALUE_FLAGS,
  ...['-D', '-U', '-x', '-std', '--std'],
].sort((a, b) => b.length - a.length);

const MSVC_DRIVER = /(^|[\\/])(clang-)?cl(\.exe)?$|^--driver-mode=cl$/i;
const MSVC_FLAG = /^\/(I|D|U(?!sers\/)|FI|std:|external:I|imsvc)/;

function expandResponseFiles(
  words: readonly string[],
  resolve: ResolvePath,
  files: FileReader,
  flags: Flags,
): string[] {
  const expanded: string[] = [];
  const pending = words.toReversed();
  let budget = MAX_RESPONSE_FILES;
  for (let word = pending.pop(); word !== undefined; word = pending.pop()) {
    if (!word.startsWith('@')) {
      expanded.push(word);
      continue;
    }
    const path = resolve(word.slice(1));
    const text = budget-- > 0 ? files.read(path) : undefined;
    if (text === undefined) flags.unreadFiles.push(path);
    else for (const inner of splitCommand(text).reverse()) pending.push(inner);
  }
  return expanded;
}

/** Rewrites other drivers' spellings, and flags that pass flags on, as plain GCC flags. */
function plainWords(words: readonly string[]): string[] {
  const msvc = words.some((word) => MSVC_DRIVER.test(word));
  return words.flatMap((word) => {
    if (word === '-Xclang' || word === '-Xpreprocessor') return [];
    if (word.startsWith('-Wp,')) return word.split(',').slice(1);
    return msvc && MSVC_FLAG.test(word) ? `-${word.slice(1)}` : word;
  });
}

function applyFlag(flags: Flags, flag: string, value: string, resolve: ResolvePath): void {
  if (flag in FOLDER_FLAGS) {
    flags[FOLDER_FLAGS[flag as keyof typeof FOLDER_FLAGS]].push(resolve(value));
  } else if (FORCED_INCLUDE_FLAGS.includes(flag)) {
    flags.forcedIncludes.push(value);
  } else if (flag === '-D') {
    const equals = value.indexOf('=');
    flags.macros.push(
      equals < 0 ? { name: value, value: '1' } : { name: value.slice(0, equals), value: value.slice(equals + 1) },
    );
  } else if (flag === '-U') {
    flags.macros.push({ name: value, value: null });
  } else if (flag === '-x') {
    flags.language = value;
  } else if (flag === '-std' || flag === '--std') {
    flags.standard = value;
  }
}

/** Forced includes are left as they are spelled, since finding one takes the include path. */
export function parseFlags(command: readonly string[], resolve: ResolvePath, files: FileReader): Flags {
  const flags: Flags = {
    quoteFolders: [],
    includeFolders: [],
    systemFolders: [],
    afterFolders: [],
    forcedIncludes: [],
    macros: [],
    switches: [],
    unreadFiles: [],
  };
  const words = plainWords(expandResponseFiles(command, resolve, files, flags));
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (!word.startsWith('-')) continue;
    const flag = VALUE_FLAGS.find((name) => word.startsWith(name));
    if (flag === undefined) {
      if (word === '-ansi') flags.standard = 'c89';
      else flags.switches.push(word);
      continue;
    }
    // compile_flags.txt has one word a line, yet people write `-I include` there.
    const value = word === flag ? words.at(++index) : word.slice(flag.length).replace(/^(=|:|\s+)/, '');
    if (value) applyFlag(flags, flag, value, resolve);
  }
  return flags;
}
