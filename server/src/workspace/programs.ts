import { dirname } from 'node:path';
import type { Pause } from '../analysis/language.js';
import { readProject } from './configuration/project.js';
import type { FileStore } from './files/file-store.js';
import { isWithin } from './files/paths.js';
import type { RegisteredLanguage } from './languages.js';
import type { Root } from './plan.js';
import { Program, type SolvedProgram } from './program.js';
import { hasRead, type Solution } from './snapshot.js';
import type { Update } from './update.js';

function rootAt(path: string, files: FileStore): Root {
  return { path, kind: files.kindOf(path) === 'folder' ? 'folder' : 'file' };
}

function hasReadBuffer(program: SolvedProgram, path: string, files: FileStore): boolean {
  return hasRead(program, path) || program.compiled.some(({ job }) => files.bufferOver(job.path) === path);
}

/** The programs of a workspace: one for each root and language, and one for each open source file that those leave out. */
export class Programs {
  readonly #languages: readonly RegisteredLanguage[];
  readonly #byRoot = new Map<string, Program[]>();
  #open = new Set<string>();

  constructor(languages: readonly RegisteredLanguage[]) {
    this.#languages = languages;
  }

  /** Undefined if the update was aborted before every program was linked. */
  async update(update: Update): Promise<Solution | undefined> {
    const { files, settings } = update;
    const roots = [...new Set(settings.roots)].map((path) => rootAt(path, files));
    const opened = roots.map(({ path, kind }) => (kind === 'folder' ? path : dirname(path)));
    const used = new Set<string>();

    const solve = async (root: Root, solved: SolvedProgram[], seen: FileStore): Promise<boolean> => {
      const key = `${root.kind} ${root.path}`;
      used.add(key);
      const programs = this.#byRoot.get(key) ?? this.#languages.map((language) => new Program(root, language));
      this.#byRoot.set(key, programs);
      const untrusted = root.kind === 'file' ? [...opened, dirname(root.path)] : opened;
      const project = readProject(root, settings, seen);
      // Once a linker has moved on, its new answers are needed, however many edits have come in since.
      for (const program of programs) {
        const signal = solved.some(({ answers }) => answers) ? new AbortController().signal : update.signal;
        const result = await program.update({ ...update, files: seen, signal, untrusted, project });
        if (!result) return false;
        solved.push(result);
      }
      return true;
    };

    const programs: SolvedProgram[] = [];
    const strays: SolvedProgram[] = [];
    const present = files.withoutOrphans();
    for (const root of roots) if (!(await solve(root, programs, present))) return undefined;
    const open = [...files.buffers().keys()].filter((path) => this.#isSource(path)).sort();
    for (const path of open.filter((file) => !programs.some((program) => hasReadBuffer(program, file, present)))) {
      const isStray = roots.some((root) => isWithin(path, root.path));
      await solve({ path, kind: 'file' }, isStray ? strays : programs, files);
    }
    for (const key of this.#byRoot.keys()) if (!used.has(key)) this.#byRoot.delete(key);
    return { files, programs, strays };
  }

  preview(path: string, files: FileStore): Solution | undefined {
    for (const program of [...this.#byRoot.values()].flat()) {
      const solved = program.preview(path, files);
      if (solved) return { files, programs: [solved], strays: [] };
    }
    return undefined;
  }

  /** Uses idle time on making the first edit to each open file quick. */
  prime(files: FileStore, pause?: Pause): void {
    const opened = [...files.buffers().keys()].filter((path) => !this.#open.has(path));
    this.#open = new Set(files.buffers().keys());
    for (const path of opened)
      for (const program of [...this.#byRoot.values()].flat()) program.prime(path, files, pause);
  }

  #isSource(path: string): boolean {
    return this.#languages.some(({ language }) => language.sourceEndings.some((ending) => path.endsWith(ending)));
  }
}
