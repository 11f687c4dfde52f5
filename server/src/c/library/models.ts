/** What the C and POSIX library does with pointers. */
import { BUILT_IN_HEADERS } from './headers.js';
import callbacks from './models/callbacks.c?raw';
import files from './models/files.c?raw';
import inertList from './models/inert.txt?raw';
import memory from './models/memory.c?raw';
import network from './models/network.c?raw';
import signals from './models/signals.c?raw';
import strings from './models/strings.c?raw';
import system from './models/system.c?raw';
import threads from './models/threads.c?raw';
import transport from './models/transport.c?raw';

/** C files, by name, that are compiled against the built-in headers. `<whither/model.h>` explains their intrinsics. */
export const MODEL_SOURCES: ReadonlyMap<string, string> = new Map([
  ['callbacks.c', callbacks],
  ['files.c', files],
  ['memory.c', memory],
  ['network.c', network],
  ['signals.c', signals],
  ['strings.c', strings],
  ['system.c', system],
  ['threads.c', threads],
  ['transport.c', transport],
]);

/** Our own files start each function at the margin or after `; `, and put no space before its parameters. */
function functionNames(text: string): string[] {
  const heads = text.matchAll(/(?:^|; )(?:__attribute__\S+ )?\w[\w ]* \**(\w+)\((?!\()/gm);
  return Array.from(heads, (head) => head[1]);
}

/** For each function that has a model, the key of `MODEL_SOURCES` that holds it: a program needs few of them. */
export const MODEL_FILES: ReadonlyMap<string, string> = new Map(
  [...MODEL_SOURCES].flatMap(([file, text]) => functionNames(text).map((name) => [name, file] as const)),
);

/** Functions that move no pointers and keep none: those declared in a built-in header without a model, and a list. */
export const INERT_FUNCTIONS: ReadonlySet<string> = new Set(
  [
    ...[...BUILT_IN_HEADERS.values()].flatMap(functionNames),
    ...inertList.replace(/#.*/g, '').trim().split(/\s+/),
  ].filter((name) => !MODEL_FILES.has(name) && !name.startsWith('__whither_')),
);

/** Variables that the library defines. Any pointer in them starts as `__whither_owned()`. */
export const LIBRARY_VARIABLES: ReadonlySet<string> = new Set(
  `stdin stdout stderr environ __environ optarg optind opterr optopt tzname timezone daylight signgam
   program_invocation_name program_invocation_short_name __progname in6addr_any in6addr_loopback`.split(/\s+/),
);

/** The ways in which compilers and glibc rename a function. Each keeps its pointer arguments where the model wants them. */
const DECORATIONS = [
  /^__builtin_(\w+)$/,
  /^__(\w+?)_(?:chk_warn|chk|alias|warn|2)$/,
  /^__(?:isoc99|isoc23|xpg|posix|sysv)_(\w+)$/,
  /^(\w+)64(_r|)$/,
];

/** The modelled or inert function that `name` stands for, as `__builtin___memcpy_chk` does for `memcpy`. */
export function libraryName(name: string): string | undefined {
  if (isKnown(name)) return name;
  if (!name.startsWith('__') && !name.includes('64')) return undefined;
  let plain = name;
  for (const decoration of DECORATIONS) {
    if (isKnown(plain)) return plain;
    plain = decoration.exec(plain)?.slice(1).join('') ?? plain;
  }
  return isKnown(plain) ? plain : undefined;
}

function isKnown(name: string): boolean {
  return MODEL_FILES.has(name) || INERT_FUNCTIONS.has(name);
}
