/** What a folder's `compile_commands.json` or `compile_flags.txt` says about its C files. */
import { basename, dirname, join } from 'node:path';
import type { Finding } from '../../analysis/findings.js';
import type { FileReader } from '../../analysis/language.js';
import type { Project } from '../configuration/project.js';
import type { Plan } from '../plan.js';
import { counted, someOf } from '../wording.js';
import { parseCompileDatabase } from './compile-database.js';
import { parseFlags, type Flags, type ResolvePath } from './parse-flags.js';
import { relocation, resolveSpelling } from './relocate.js';

/** Flags, and the means to resolve a path in the folder that they were written for. */
export interface Command {
  readonly flags: Flags;
  readonly resolve: ResolvePath;
  /** Where they were read. */
  readonly file?: string;
}

export interface DescribedBuild extends Omit<Plan<never>, 'jobs'> {
  /** By source file. Of several entries for one file, the first counts. */
  readonly commands: ReadonlyMap<string, Command>;
}

const DATABASE_PLACES = ['compile_commands.json', 'build/compile_commands.json'];

function isC(source: string, { language }: Flags): boolean {
  return language === undefined || language === 'none' ? /\.[ci]$/.test(source) : language === 'c';
}

/** One finding for all of `paths`, so that a stale database is no flood. */
function remark(file: string, code: Finding['code'], paths: ReadonlySet<string>, message: string): Finding[] {
  if (paths.size === 0) return [];
  const names = someOf([...paths].map((path) => basename(path)));
  return [{ span: { file, start: 0, end: 0 }, code, message: `${counted(paths.size, 'file')} (${names}) ${message}` }];
}

function describeBuild(root: string, file: string, text: string, files: FileReader): DescribedBuild {
  const { entries, malformed } = parseCompileDatabase(text);
  const folders = entries.map(({ directory }) => resolveSpelling(dirname(file), directory));
  const sources = entries.map((entry, index) => resolveSpelling(folders[index], entry.file));
  const relocate = relocation(root, sources, files);

  const commands = new Map<string, Command>();
  const missing = new Set<string>();
  const foreign = new Set<string>();
  entries.forEach(({ words }, index) => {
    const source = relocate(sources[index]);
    if (commands.has(source)) return;
    const resolve: ResolvePath = (spelling) => relocate(resolveSpelling(folders[index], spelling));
    const flags = parseFlags(words, resolve, files);
    // An entry for a header only precompiles it.
    if (source.endsWith('.h') || flags.language?.endsWith('-header')) return;
    if (!isC(source, flags)) foreign.add(source);
    else if (files.read(source) === undefined) missing.add(source);
    else commands.set(source, { flags, resolve, file });
  });

  const unread = new Set([...commands.values()].flatMap(({ flags }) => flags.unreadFiles));
  const cost = 'so answers that such code could change are marked incomplete';
  return {
    commands,
    findings: [
      ...remark(file, 'missing-include', missing, `listed here cannot be read, ${cost}`),
      ...remark(file, 'limit', foreign, `listed here cannot be analysed as C, ${cost}`),
      ...remark(file, 'missing-include', unread, 'of flags cannot be read, so macros and headers may be missing'),
    ],
    error: malformed && {
      span: { file, start: malformed.offset, end: malformed.offset + 1 },
      code: 'syntax',
      message: `malformed compile database: ${malformed.reason}; mend it, generate it again or delete it`,
    },
    partial: missing.size + foreign.size > 0,
    skipped: [
      ...[...missing].map((path) => ({ file: path, reason: 'cannot be read' })),
      ...[...foreign].map((path) => ({ file: path, reason: 'is not C' })),
    ],
    flagsFrom: file,
  };
}

export function readCompileDatabase(
  folder: string,
  files: FileReader,
  places: readonly string[] = DATABASE_PLACES,
): DescribedBuild | undefined {
  for (const place of places) {
    const file = resolveSpelling(folder, place);
    const text = files.read(file);
    if (text !== undefined) return describeBuild(folder, file, text, files);
  }
  return undefined;
}

/** The database that the configuration names, as a file or by its folder. */
export function readConfiguredDatabase({ configuration, folder, file }: Project, files: FileReader): DescribedBuild {
  const place = configuration.compileCommands;
  const build = readCompileDatabase(folder, files, [place, `${place}/${DATABASE_PLACES[0]}`]);
  if (build) return build;
  const span = { file: file ?? resolveSpelling(folder, place), start: 0, end: 0 };
  const message = `"compileCommands" names ${place}, which cannot be read; generate it, or mend the setting`;
  return { commands: new Map(), findings: [], error: { span, code: 'configuration', message }, partial: false };
}

export function commandIn(folder: string, words: readonly string[], files: FileReader): Command {
  const resolve: ResolvePath = (spelling) => resolveSpelling(folder, spelling);
  return { flags: parseFlags(words, resolve, files), resolve };
}

export function readCompileFlags(folder: string, files: FileReader): Command | undefined {
  const file = join(folder, 'compile_flags.txt');
  const text = files.read(file);
  if (text === undefined) return undefined;
  // A line is one word, spaces and all, unless it plainly holds several flags.
  const words = text.split('\n').flatMap((line) => line.trim().split(/\s+(?=-[A-Za-z])/));
  return { ...commandIn(folder, words.filter(Boolean), files), file };
}
