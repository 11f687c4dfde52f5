import type { Answers, Language, LinkSettings, Linker } from '../analysis/language.js';
import { CAnswers } from './answers.js';
import { Checker } from './checks/index.js';
import { createCompiler } from './compiler.js';
import type { CUnit } from './ir/unit.js';
import { linkProgram } from './link/link.js';
import { splitPrograms } from './link/split.js';
import type { COptions } from './options.js';
import { solveProgram } from './points-to/solve.js';

class CLinker implements Linker<CUnit> {
  private readonly checker = new Checker();

  link(units: readonly CUnit[], settings: LinkSettings): Answers {
    const programs = splitPrograms(units).map((own) =>
      solveProgram(linkProgram(own, settings.partial ?? false), settings),
    );
    return new CAnswers(units, programs, settings, this.checker);
  }
}

export const cLanguage: Language<COptions, CUnit> = {
  id: 'c',
  sourceEndings: ['.c'],
  createCompiler,
  createLinker: () => new CLinker(),
};
