import type { Answers, Language, LinkSettings, Linker, Pause } from '../analysis/language.js';
import { CAnswers } from './answers.js';
import { Checker } from './checks/index.js';
import { createCompiler } from './compiler.js';
import type { CUnit } from './ir/unit.js';
import { linkProgram } from './link/link.js';
import { splitPrograms } from './link/split.js';
import type { COptions } from './options.js';
import { BUDGET, solveProgram } from './points-to/solve.js';
import type { SolvedProgram } from './points-to/solved-program.js';

class CLinker implements Linker<CUnit> {
  private readonly checker = new Checker();
  /** The last solutions, by the file of each program's `main`. */
  private solved = new Map<string | undefined, SolvedProgram>();

  link(units: readonly CUnit[], settings: LinkSettings, pause?: Pause): Answers {
    const before = this.solved;
    const linked = splitPrograms(units).map((own) => linkProgram(own, settings.partial ?? false));
    this.solved = new Map();
    const programs = linked.map((program) => {
      const name = program.entries.find((entry) => entry.name === 'main')?.routines[0].unit.path;
      // The last answers cannot be read once one of their programs has been updated.
      const solved = solveProgram(program, settings, BUDGET, {
        earlier: before.get(name),
        pause: this.solved.size === 0 ? pause : undefined,
      });
      this.solved.set(name, solved);
      return solved;
    });
    return new CAnswers(units, programs, settings, this.checker);
  }
}

export const cLanguage: Language<COptions, CUnit> = {
  id: 'c',
  sourceEndings: ['.c'],
  createCompiler,
  createLinker: () => new CLinker(),
};
