/** The constraint language, for the workspace. Each file is a program of its own. */
import type { Answers, Language, Linker } from '../analysis/language.js';
import { SolvedFile } from './solved-file.js';

interface ConstraintsUnit {
  readonly path: string;
  readonly text: string;
}

class ConstraintsLinker implements Linker<ConstraintsUnit> {
  readonly #solved = new WeakMap<ConstraintsUnit, SolvedFile>();

  link(units: readonly ConstraintsUnit[]): Answers {
    const files = new Map(units.map((unit) => [unit.path, this.#solve(unit)]));
    return {
      findings: () => [...files.values()].flatMap((file) => file.findings),
      statistics: () => {
        const totals: Record<string, number> = {};
        for (const file of files.values()) {
          for (const [label, count] of Object.entries(file.statistics())) totals[label] = (totals[label] ?? 0) + count;
        }
        return totals;
      },
      noteAt: (file, offset) => files.get(file)?.noteAt(offset),
      definitionAt: (file, offset) => files.get(file)?.definitionAt(offset),
      why: (file, offset, target) => files.get(file)?.why(offset, target),
    };
  }

  #solve(unit: ConstraintsUnit): SolvedFile {
    const solved = this.#solved.get(unit) ?? new SolvedFile(unit.path, unit.text);
    this.#solved.set(unit, solved);
    return solved;
  }
}

export const constraintsLanguage: Language<undefined, ConstraintsUnit> = {
  id: 'constraints',
  sourceEndings: ['.constraints'],
  createCompiler: () => ({ compile: ({ path }, files) => ({ path, text: files.read(path) ?? '' }) }),
  createLinker: () => new ConstraintsLinker(),
};
