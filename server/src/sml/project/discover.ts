/** Finds a program's files, from its `.mlb` or `.cm` files and its calls of `use`. */
import { dirname, resolve } from 'node:path';
import type { Finding } from '../../analysis/findings.js';
import type { FileReader } from '../../analysis/language.js';
import { basis } from '../basis/basis.js';
import { library } from '../basis/libraries.js';
import { annotate, type Compiler, type Dialect } from '../dialect.js';
import { findingAt } from '../problem.js';
import type { Declaration } from '../syntax/ast.js';
import { parse } from '../syntax/parse.js';
import { readCm } from './cm.js';
import {
  isSource,
  MODULE_SPACES,
  type Group,
  type ModuleSpace,
  type Project,
  type SourceOptions,
  type Step,
} from './description.js';
import { readMlb } from './mlb.js';
import { isBuiltIn, isOlderBasis, libraryNamed, locate } from './paths.js';
import { mayUse, usesOf } from './uses.js';
import { wordsOf, type Members, type Word } from './words.js';

const DESCRIPTION = /\.(?:mlb|cm)$/i;

/** What the user has set. */
export interface SmlSettings {
  /** Without one, each description's kind chooses. */
  readonly compiler?: Compiler;
  /** In force in every file, as with MLton's `-default-ann`. */
  readonly annotations: readonly string[];
  /** MLton's path variables and CM's anchors. */
  readonly variables: Readonly<Record<string, string>>;
}

interface Discovery {
  readonly project: Project;
  readonly sources: ReadonlyMap<string, SourceOptions>;
  readonly findings: readonly Finding[];
  /** A fault in a `.mlb` or `.cm` file. */
  readonly error?: Finding;
}

function isMlb(path: string): boolean {
  return /\.mlb$/i.test(path);
}

function isCm(path: string): boolean {
  return /\.cm$/i.test(path);
}

function declaresModule(declaration: Declaration, space: ModuleSpace, name: string): boolean {
  if (declaration.kind === 'local') return declaration.body.some((inner) => declaresModule(inner, space, name));
  return (
    MODULE_SPACES.get(declaration.kind) === space &&
    'bindings' in declaration &&
    declaration.bindings.some((binding) => 'name' in binding && binding.name.text === name)
  );
}

class Discoverer {
  /** Undefined until it is read. */
  readonly groups = new Map<string, Group | undefined>();
  readonly sources = new Map<string, { dialect: Dialect; uses: Record<string, string> }>();
  /** The groups and files that another names. */
  readonly included = new Set<string>();
  readonly missing = new Map<string, Finding>();
  error?: Finding;

  constructor(
    readonly files: FileReader,
    readonly settings: SmlSettings,
    /** Those that have a `.cm` file. */
    readonly cmFolders: ReadonlySet<string>,
  ) {}

  readGroups(paths: readonly string[]): [string, Group][] {
    for (const path of paths) this.groups.set(path, undefined);
    const read: [string, Group][] = [];
    for (const path of this.groups.keys()) read.push([path, this.#group(path)]);
    return read;
  }

  dialectOf(compiler: Compiler, annotations: readonly string[] = []): Dialect {
    return [...this.settings.annotations, ...annotations].reduce(annotate, { compiler, annotations: {} });
  }

  /** `use` looks in the folder that the compiler was started in, which may be any above the file. */
  followUses(): void {
    for (const [path, { dialect, uses }] of this.sources) {
      const text = this.files.read(path) ?? '';
      for (const literal of mayUse(text) ? parse(path, text, dialect).declarations.flatMap(usesOf) : []) {
        const candidates: string[] = [];
        for (let folder = path; folder !== (folder = dirname(folder));) candidates.push(resolve(folder, literal.text));
        const found = [...candidates, ...candidates.flatMap((base) => [`${base}.ML`, `${base}.sml`])].find((file) =>
          this.#exists(file),
        );
        if (found) this.#addSource((uses[literal.text] = found), dialect);
        else this.#reportMissing(path, { ...literal, isQuoted: true }, literal.text);
      }
    }
  }

  #group(path: string): Group {
    const known = this.groups.get(path);
    if (known) return known;
    const compiler = this.settings.compiler ?? (isMlb(path) ? 'mlton' : 'smlnj');
    // A condition may ask about a group that includes this one.
    this.groups.set(path, { compiler, steps: [] });
    const members: Members = {
      include: (word, annotations, kind) => this.#include(path, word, this.dialectOf(compiler, annotations), kind),
      declares: (steps, space, name) =>
        basis(compiler).find(space, name) !== undefined || this.#declares(steps, compiler, space, name),
      complain: (range, message) => (this.error ??= findingAt(path, range, 'syntax', message)),
    };
    const text = this.files.read(path) ?? '';
    const steps = (isMlb(path) ? readMlb : readCm)(text, members);
    const group: Group = {
      compiler: wordsOf(text).some((word) => isOlderBasis(word.text)) ? 'standard' : compiler,
      isForEither: !this.settings.compiler && isMlb(path) && this.cmFolders.has(dirname(path)),
      steps,
    };
    this.groups.set(path, group);
    return group;
  }

  #declares(steps: readonly Step[], compiler: Compiler, space: ModuleSpace, name: string): boolean {
    const isIn = (path: string): boolean => {
      const text = this.files.read(path) ?? '';
      const declarations = text.includes(name) ? parse(path, text, this.sources.get(path)?.dialect).declarations : [];
      return declarations.some((declaration) => declaresModule(declaration, space, name));
    };
    const reached = new Set(steps);
    for (const step of reached) {
      if (step.kind === 'group' || step.kind === 'local')
        for (const inner of step.kind === 'local' ? step.body : this.#group(step.path).steps) reached.add(inner);
      if (step.kind === 'file' && isIn(step.path)) return true;
      if (step.kind === 'unordered' && step.paths.some(isIn)) return true;
      if (step.kind === 'library' && library(step.name, compiler).get(space, name)) return true;
      if (step.kind === 'rename' && step.space === space && step.name === name) return true;
    }
    return false;
  }

  #exists(path: string): boolean {
    return !path.includes('\0') && this.files.read(path) !== undefined;
  }

  #addSource(path: string, dialect: Dialect): Step {
    if (!this.sources.has(path)) this.sources.set(path, { dialect, uses: {} });
    this.included.add(path);
    return { kind: 'file', path };
  }

  #reportMissing(file: string, word: Word, key: string, remedy = 'cannot be found'): Step[] {
    const message = `\`${word.text}\` ${remedy}; what it declares is unknown, and answers that depend on it are marked incomplete`;
    if (!this.missing.has(key)) this.missing.set(key, findingAt(file, word, 'missing-include', message));
    return [{ kind: 'unread' }];
  }

  #include(from: string, word: Word, dialect: Dialect, given?: 'source' | 'group' | 'tool'): Step[] {
    if (isBuiltIn(word.text)) return [];
    const { path, unset } = locate(from, word.text, this.settings.variables);
    const exists = unset === undefined && this.#exists(path);
    const known = exists ? undefined : libraryNamed(word.text);
    if (known) return [{ kind: 'library', name: known }];
    if (unset !== undefined)
      return this.#reportMissing(from, word, word.text, `cannot be found until \`smlPaths\` sets \`${unset}\``);
    const kind = given ?? (isSource(path) ? 'source' : DESCRIPTION.test(path) ? 'group' : 'tool');
    if (kind === 'tool') {
      // The input of a tool such as ML-Yacc or ML-Lex, which writes its output beside it.
      const generated = [`${path}.sig`, `${path}.sml`].filter((file) => this.#exists(file));
      if (generated.length > 0) return generated.map((file) => this.#addSource(file, dialect));
      // What `make` or a shell command builds is named itself.
      if (!exists || !isSource(path))
        return this.#reportMissing(from, word, path, 'has not been turned into Standard ML yet');
    }
    if (!exists) return this.#reportMissing(from, word, path);
    if (kind !== 'group') return [this.#addSource(path, dialect)];
    if (!this.groups.has(path)) this.groups.set(path, undefined);
    this.included.add(path);
    return [{ kind: 'group', path }];
  }
}

/** A folder with both kinds is built either way, and its `.mlb` files say more. */
function descriptionsAmong(paths: readonly string[]): string[] {
  const mlbs = paths.filter(isMlb);
  const folders = new Set(mlbs.map((path) => dirname(path)));
  return [...mlbs, ...paths.filter((path) => isCm(path) && !folders.has(dirname(path)))];
}

/** `paths` are all the files in `folder`. If it has a description of its own, that says which of them count. */
export function discover(
  folder: string,
  paths: readonly string[],
  files: FileReader,
  settings: SmlSettings = { annotations: [], variables: {} },
): Discovery {
  const discoverer = new Discoverer(files, settings, new Set(paths.filter(isCm).map((path) => dirname(path))));
  const { sources, included, missing } = discoverer;
  const descriptions = descriptionsAmong(paths);
  const own = descriptions.filter((path) => dirname(path) === folder);
  const starts = own.length > 0 ? own : descriptions;
  const groups = discoverer.readGroups(starts);
  // Files beside a project are most likely for its compiler.
  const compilers = [...new Set(groups.map(([, group]) => group.compiler))];
  const compiler = settings.compiler ?? (compilers.length === 1 ? compilers[0] : 'standard');
  const undescribed =
    own.length > 0 && !discoverer.error ? [] : paths.filter((path) => isSource(path) && !sources.has(path));
  for (const path of undescribed) sources.set(path, { dialect: discoverer.dialectOf(compiler), uses: {} });
  discoverer.followUses();

  const usesOthers = (path: string): boolean => Object.keys(sources.get(path)?.uses ?? {}).length > 0;
  // Those that nothing includes come first; the others matter only if they include each other.
  const outermostFirst = (all: readonly string[]): string[] =>
    all.toSorted((a, b) => Number(included.has(a)) - Number(included.has(b)));
  const programs = [
    ...outermostFirst(starts).map((path): Step => ({ kind: 'group', path })),
    ...outermostFirst(undescribed.filter(usesOthers)).map((path): Step => ({ kind: 'file', path })),
  ];
  const loose = undescribed.filter((path) => !included.has(path) && !usesOthers(path));
  const project = { groups: Object.fromEntries(groups), programs, loose, compiler, lacksLibrary: missing.size > 0 };
  return { project, sources, findings: [...missing.values()], error: discoverer.error };
}
