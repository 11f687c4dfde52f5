/** What the C and POSIX library, and some others, do with pointers. */
import type { FunctionLayout } from '../ir/layout-type.js';
import type { CSymbol } from '../ir/unit.js';
import { BUILT_IN_HEADERS } from './headers.js';
import callbacks from './models/callbacks.c?raw';
import files from './models/files.c?raw';
import inertList from './models/inert.txt?raw';
import memory from './models/memory.c?raw';
import network from './models/network.c?raw';
import signals from './models/signals.c?raw';
import strings from './models/strings.c?raw';
import system from './models/system.c?raw';
import glibContainers from './models/third-party/glib-containers.c?raw';
import glib from './models/third-party/glib.c?raw';
import thirdPartyInertList from './models/third-party/inert.txt?raw';
import libevent from './models/third-party/libevent.c?raw';
import libuv from './models/third-party/libuv.c?raw';
import rtos from './models/third-party/rtos.c?raw';
import zlib from './models/third-party/zlib.c?raw';
import threads from './models/threads.c?raw';
import transport from './models/transport.c?raw';

const THIRD_PARTY_SOURCES = new Map([
  ['glib-containers.c', glibContainers],
  ['glib.c', glib],
  ['libevent.c', libevent],
  ['libuv.c', libuv],
  ['rtos.c', rtos],
  ['zlib.c', zlib],
]);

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
  ...THIRD_PARTY_SOURCES,
]);

/** `text`, and then the functions of each use of a macro `…_FAMILY(prefix, …)`, which has one on each line. */
function withFamilies(text: string): string {
  const families = [...text.matchAll(/^(\w+_FAMILY)\((\w+)/gm)].map(([, macro, prefix]) => {
    const [definition] = text.slice(text.indexOf(`#define ${macro}(`)).split('\n\n');
    return definition.replaceAll('prefix##', prefix).replace(/^ +/gm, '');
  });
  return [text, ...families].join('\n');
}

/** Our own files start each function at the margin or after `; `, and put no space before its parameters. */
function functionNames(text: string): string[] {
  const heads = text.matchAll(/(?:^|; )(?!return |typedef )(?:__attribute__\S+ )?\w[\w ]* \**(\w+)\((?!\()/gm);
  return Array.from(heads, (head) => head[1]);
}

/** For each function that has a model, the key of `MODEL_SOURCES` that holds it: a program needs few of them. */
export const MODEL_FILES: ReadonlyMap<string, string> = new Map(
  [...MODEL_SOURCES].flatMap(([file, text]) => functionNames(withFamilies(text)).map((name) => [name, file] as const)),
);

function wordsOf(list: string): string[] {
  return list.replace(/#.*/g, '').trim().split(/\s+/);
}

/** Each with its number of parameters. */
const THIRD_PARTY_INERT = new Map(wordsOf(thirdPartyInertList).map((word) => word.split('/') as [string, string]));

/** Functions that move no pointers and keep none: those declared in a built-in header without a model, and a list. */
export const INERT_FUNCTIONS: ReadonlySet<string> = new Set(
  [...[...BUILT_IN_HEADERS.values()].flatMap(functionNames), ...wordsOf(inertList), ...THIRD_PARTY_INERT.keys()].filter(
    (name) => !MODEL_FILES.has(name) && !name.startsWith('__whither_'),
  ),
);

/** Variables that the library defines. Any pointer in them starts as `__whither_owned()`. */
export const LIBRARY_VARIABLES: ReadonlySet<string> = new Set(
  `stdin stdout stderr environ __environ optarg optind opterr optopt tzname timezone daylight signgam
   program_invocation_name program_invocation_short_name __progname in6addr_any in6addr_loopback
   __stdinp __stdoutp __stderrp _DefaultRuneLocale _impure_ptr _ctype_ __iob`.split(/\s+/),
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

/** Whether a `libraryName` is of another library than C's. */
export function isThirdParty(name: string): boolean {
  return THIRD_PARTY_INERT.has(name) || THIRD_PARTY_SOURCES.has(MODEL_FILES.get(name) ?? '');
}

/** The text of Whither's own declaration of a `libraryName`'s parameters. */
function parametersOf(name: string): string | undefined {
  const file = MODEL_FILES.get(name);
  const head = new RegExp(`(?:^|; )\\w[\\w() ]* \\**${name}\\(((?:[^()]|\\([^()]*\\))*)\\)`, 'm');
  const texts = file === undefined ? [...BUILT_IN_HEADERS.values()] : [withFamilies(MODEL_SOURCES.get(file) ?? '')];
  return texts.flatMap((text) => (text.includes(`${name}(`) ? (head.exec(text)?.[1] ?? []) : [])).at(0);
}

/** False if a declaration of a `libraryName` takes another number of arguments, and so is of some other function. */
function agreesWithLibrary(name: string, { prototyped, variadic, parameters }: FunctionLayout): boolean {
  if (!prototyped || variadic) return true;
  if (THIRD_PARTY_INERT.has(name)) return parameters.length === Number(THIRD_PARTY_INERT.get(name));
  const own = parametersOf(name)?.replace(/\([^()]*\)/g, '');
  if (own === undefined) return true;
  const count = own === 'void' ? 0 : own.split(',').length;
  return own.endsWith('...') ? parameters.length >= count - 1 : parameters.length === count;
}

/** The library's name for a function that the program does not define, unless the project declares one of its own. */
export function libraryNameOf({ name, layout, system }: CSymbol): string | undefined {
  const known = layout.kind === 'function' ? libraryName(name) : undefined;
  const isOwn = known === name && !system && layout.kind === 'function' && !agreesWithLibrary(name, layout);
  return isOwn ? undefined : known;
}
