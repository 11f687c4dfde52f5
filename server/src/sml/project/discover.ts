/** Finds a program's files, from its `.mlb` or `.cm` files and its calls of `use`. */
import { dirname, resolve } from 'node:path';
import type { Finding } from '../../analysis/findings.js';
import type { FileReader } from '../../analysis/language.js';
import { findingAt } from '../problem.js';
import { parse } from '../syntax/parse.js';
import { readCm } from './cm.js';
import { isSource, type Project, type Step } from './description.js';
import { readMlb } from './mlb.js';
import { mayUse, usesOf } from './uses.js';
import type { Word } from './words.js';

const BASIS = /^\$.*[/)]basis(?:-2002|-2002-strict|-1997)?\.(?:mlb|cm)$/;
const DESCRIPTION = /\.(?:mlb|cm)$/;

interface Discovery {
  readonly project: Project;
  /** Each source file, with the files that it uses. */
  readonly sources: ReadonlyMap<string, Readonly<Record<string, string>>>;
  readonly findings: readonly Finding[];
  /** A fault in a `.mlb` or `.cm` file. */
  readonly error?: Finding;
}

class Discoverer {
  readonly groups = new Map<string, Step[]>();
  readonly sources = new Map<string, Record<string, string>>();
  /** The groups and files that another names. */
  readonly included = new Set<string>();
  readonly missing = new Map<string, Finding>();
  error?: Finding;

  constructor(readonly files: FileReader) {}

  readGroups(paths: readonly string[]): void {
    for (const path of paths) this.groups.set(path, []);
    for (const path of this.groups.keys()) {
      const steps = (path.endsWith('.cm') ? readCm : readMlb)(this.files.read(path) ?? '', {
        include: (word) => this.#include(path, word),
        complain: (range, message) => (this.error ??= findingAt(path, range, 'syntax', message)),
      });
      this.groups.set(path, steps);
    }
  }

  /** `use` looks in the folder that the compiler was started in, which may be any above the file. */
  followUses(): void {
    for (const [path, uses] of this.sources) {
      const text = this.files.read(path) ?? '';
      for (const literal of mayUse(text) ? parse(path, text).declarations.flatMap(usesOf) : []) {
        const candidates: string[] = [];
        for (let folder = path; folder !== (folder = dirname(folder));) candidates.push(resolve(folder, literal.text));
        const found = [...candidates, ...candidates.flatMap((base) => [`${base}.ML`, `${base}.sml`])].find((file) =>
          this.#exists(file),
        );
        if (found) this.#addSource((uses[literal.text] = found));
        else this.#reportMissing(path, { ...literal, isQuoted: true }, literal.text);
      }
    }
  }

  #exists(path: string): boolean {
    return !path.includes('\0') && this.files.read(path) !== undefined;
  }

  #addSource(path: string): Step {
    if (!this.sources.has(path)) this.sources.set(path, {});
    this.included.add(path);
    return { kind: 'file', path };
  }

  #reportMissing(file: string, word: Word, key: string, remedy = 'cannot be found'): Step[] {
    const message = `\`${word.text}\` ${remedy}; what it declares is unknown, and answers that depend on it are marked incomplete`;
    if (!this.missing.has(key)) this.missing.set(key, findingAt(file, word, 'missing-include', message));
    return [{ kind: 'unread' }];
  }

  #include(from: string, word: Word): Step[] {
    if (BASIS.test(word.text)) return [];
    if (word.text.includes('$')) return this.#reportMissing(from, word, word.text);
    const path = resolve(dirname(from), word.text);
    if (!isSource(path) && !DESCRIPTION.test(path)) {
      // The input of a tool such as ML-Yacc or ML-Lex, which writes its output beside it.
      const generated = [`${path}.sig`, `${path}.sml`].filter((file) => this.#exists(file));
      if (generated.length === 0)
        return this.#reportMissing(from, word, path, 'has not been turned into Standard ML yet');
      return generated.map((file) => this.#addSource(file));
    }
    if (!this.#exists(path)) return this.#reportMissing(from, word, path);
    if (isSource(path)) return [this.#addSource(path)];
    if (!this.groups.has(path)) this.groups.set(path, []);
    this.included.add(path);
    return [{ kind: 'group', path }];
  }
}

/** A folder with both kinds is built either way, and its `.mlb` files say more. */
function descriptionsAmong(paths: readonly string[]): string[] {
  const mlbs = paths.filter((path) => path.endsWith('.mlb'));
  const folders = new Set(mlbs.map((path) => dirname(path)));
  return [...mlbs, ...paths.filter((path) => path.endsWith('.cm') && !folders.has(dirname(path)))];
}

/** `paths` are all the files in `folder`. If it has a description of its own, that says which of them count. */
export function discover(folder: string, paths: readonly string[], files: FileReader): Discovery {
  const discoverer = new Discoverer(files);
  const { groups, sources, included, missing } = discoverer;
  const descriptions = descriptionsAmong(paths);
  const own = descriptions.filter((path) => dirname(path) === folder);
  const starts = own.length > 0 ? own : descriptions;
  discoverer.readGroups(starts);
  const undescribed =
    own.length > 0 && !discoverer.error ? [] : paths.filter((path) => isSource(path) && !sources.has(path));
  for (const path of undescribed) sources.set(path, {});
  discoverer.followUses();

  const usesOthers = (path: string): boolean => Object.keys(sources.get(path) ?? {}).length > 0;
  // Those that nothing includes come first; the others matter only if they include each other.
  const outermostFirst = (all: readonly string[]): string[] =>
    all.toSorted((a, b) => Number(included.has(a)) - Number(included.has(b)));
  const programs = [
    ...outermostFirst(starts).map((path): Step => ({ kind: 'group', path })),
    ...outermostFirst(undescribed.filter(usesOthers)).map((path): Step => ({ kind: 'file', path })),
  ];
  const loose = undescribed.filter((path) => !included.has(path) && !usesOthers(path));
  const project = { groups: Object.fromEntries(groups), programs, loose, lacksLibrary: missing.size > 0 };
  return { project, sources, findings: [...missing.values()], error: discoverer.error };
}
