import { dirname } from 'node:path';
import { kindOf } from './files/disk.js';
import { isWithin } from './files/paths.js';
import { LANGUAGES } from './languages.js';
import type { Root } from './plan.js';
import { Program, type SolvedProgram, type Update } from './program.js';
import { hasRead, type Solution } from './snapshot.js';

function isSource(path: string): boolean {
  return LANGUAGES.some(({ language }) => language.sourceEndings.some((ending) => path.endsWith(ending)));
}

function rootAt(path: string): Root {
  return { path, kind: kindOf(path) === 'folder' ? 'folder' : 'file' };
}

/** The programs of a workspace: one for each root and language, and one for each open source file that those leave out. */
export class Programs {
  readonly #byRoot = new Map<string, Program[]>();

  /** Undefined if the update was aborted. */
  async update(
    paths: readonly string[],
    pass: Omit<Update, 'untrusted'>,
  ): Promise<Pick<Solution, 'programs' | 'strays'> | undefined> {
    const roots = [...new Set(paths)].map(rootAt);
    const open = [...pass.files.buffers().keys()].filter(isSource).sort();
    const untrusted = roots.map(({ path, kind }) => (kind === 'folder' ? path : dirname(path)));
    const used = new Set<string>();

    const solve = async (root: Root, solved: SolvedProgram[]): Promise<void> => {
      const key = `${root.kind} ${root.path}`;
      used.add(key);
      const programs = this.#byRoot.get(key) ?? LANGUAGES.map((language) => new Program(root, language));
      this.#byRoot.set(key, programs);
      const update = { ...pass, untrusted: root.kind === 'file' ? [...untrusted, dirname(root.path)] : untrusted };
      for (const program of programs) {
        const result = pass.signal.aborted ? undefined : await program.update(update);
        if (result) solved.push(result);
      }
    };

    const programs: SolvedProgram[] = [];
    const strays: SolvedProgram[] = [];
    for (const root of roots) await solve(root, programs);
    const leftOut = open.filter((path) => !programs.some((program) => hasRead(program, path)));
    for (const path of leftOut)
      await solve({ path, kind: 'file' }, roots.some((root) => isWithin(path, root.path)) ? strays : programs);
    if (pass.signal.aborted) return undefined;

    for (const key of this.#byRoot.keys()) if (!used.has(key)) this.#byRoot.delete(key);
    return { programs, strays };
  }
}
