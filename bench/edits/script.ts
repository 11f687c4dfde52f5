/** Seeded edits to a real program. They come in pairs, a change and its undoing, so the program stays itself. */
import { dirname, join } from 'node:path';
import type { CallSite } from '../../server/src/workspace/results.js';
import type { Random } from '../../test/support/random.js';
import type { Buffers } from './buffers.js';

export type Kind = 'body' | 'neutral' | 'declaration' | 'macro' | 'header' | 'member' | 'broken' | 'file';

/** A statement on a line of its own, in code that is compiled. */
export interface Site {
  readonly file: string;
  readonly index: number;
  /** A call beside it, to hover over. */
  readonly call: CallSite;
}

export interface Edit {
  readonly kind: Exclude<Kind, 'file'>;
  readonly site: Site;
  readonly file: string;
  readonly index: number;
  readonly text: string;
}

const STATEMENT = /^\s+(?!(?:return|if|for|while|do|else|case)\b)[\w*(][\w>.[\]*()-]*(?: = .*|\(.*\));\s*$/;
const ASSIGNMENT = /^(\s+\S+ = ).*$/;
const ENDS_STATEMENT = /[;{}]\s*$/;
/** A new cast, and an allocation of a new struct. */
const NEW_TYPES = [
  'static struct probe_a { int *a; } *from; struct probe_b { char *b; } *to = (struct probe_b *)from; to->b = "";',
  'struct probe { struct probe *next; } *made = __builtin_malloc(sizeof *made); if (made) made->next = made;',
];
const STRUCT_END = /^}.*;/;

function isBalanced(text: string): boolean {
  return text.split('(').length === text.split(')').length && !/[{}]|\/\*|\*\//.test(text);
}

/** Calls show which lines conditional compilation keeps. Files get sites in proportion to their code. */
export function sitesOf(calls: readonly CallSite[], buffers: Buffers): Site[] {
  const sites = new Map<string, Site>();
  for (const call of calls.filter(({ file }) => file.endsWith('.c'))) {
    const lines = buffers.original(call.file);
    for (const index of [call.line - 1, call.line]) {
      const text = lines[index] ?? '';
      if (STATEMENT.test(text) && isBalanced(text) && ENDS_STATEMENT.test(lines[index - 1] ?? ''))
        sites.set(`${call.file}:${index}`, { file: call.file, index, call });
    }
  }
  return [...sites.values()];
}

function ownHeaderOf({ file }: Site, buffers: Buffers, exists: (path: string) => boolean): string | undefined {
  const names = buffers.original(file).flatMap((line) => /^#\s*include "(.*\.h)"/.exec(line)?.[1] ?? []);
  return names.map((name) => join(dirname(file), name)).find(exists);
}

/** The last line of a file's first struct. */
function structEndIn(lines: readonly string[]): number {
  const start = lines.findIndex((line) => /^(?:typedef )?struct\b[\w ]*{\s*$/.test(line));
  return start < 0 ? -1 : lines.findIndex((line, index) => index > start && STRUCT_END.test(line));
}

/** Of every ten, five change a body, and one each is of the other kinds. A new member takes turns with a declaration. */
export function editAt(
  site: Site,
  turn: number,
  random: Random,
  buffers: Buffers,
  exists: (path: string) => boolean,
): Edit {
  const { file, index } = site;
  const line = buffers.line(file, index);
  const inPlace = (kind: Edit['kind'], text: string): Edit => ({ kind, site, file, index, text });
  const atEnd = (kind: Edit['kind'], path: string, text: string): Edit => {
    const last = buffers.original(path).length - 1;
    return { kind, site, file: path, index: last, text: `${buffers.line(path, last)}\n${text}\n` };
  };
  const header = ownHeaderOf(site, buffers, exists);
  switch (turn % 10) {
    case 1:
      return inPlace('neutral', random.pick([`${line} /* note */`, `${line}\n`]));
    case 3: {
      const end = turn % 20 === 3 ? structEndIn(buffers.original(file)) : -1;
      if (end >= 0) return { kind: 'member', site, file, index: end, text: `void *probe; ${buffers.line(file, end)}` };
      return atEnd('declaration', file, 'static int probe;\nint *probe_address(void) { return &probe; }');
    }
    case 5:
      return inPlace('macro', `#define PROBE(...) __VA_ARGS__\nPROBE(${line})`);
    case 7:
      return header
        ? atEnd('header', header, 'extern int *probe_in_header;')
        : inPlace('neutral', `${line} /* note */`);
    case 9:
      return inPlace('broken', line.replace(/\)?;\s*$/, ' +'));
    default:
      return inPlace('body', changedStatement(line, random));
  }
}

function changedStatement(line: string, random: Random): string {
  if (random.oneIn(4)) return `${line} { ${random.pick(NEW_TYPES)} }`;
  // The undoing of a removal is the addition of a real statement.
  return ASSIGNMENT.test(line) && random.oneIn(2) ? line.replace(ASSIGNMENT, '$10;') : '  ;';
}
