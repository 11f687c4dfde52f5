import { isDeepStrictEqual } from 'node:util';
import type { Answers, Language, LinkSettings, Linker, Pause } from '../analysis/language.js';
import { CAnswers } from './answers.js';
import { Checker } from './checks/index.js';
import { createCompiler } from './compiler.js';
import { haveSameCode } from './ir/same-code.js';
import type { CUnit } from './ir/unit.js';
import { linkProgram } from './link/link.js';
import { nameOf } from './link/program.js';
import { Moves, reposition } from './link/reposition.js';
import { splitPrograms } from './link/split.js';
import type { COptions } from './options.js';
import { PointsToAnalysis } from './points-to/analysis.js';
import { prepareFieldUpdate } from './points-to/field/update.js';

interface Linked {
  readonly units: readonly CUnit[];
  readonly settings: LinkSettings;
  readonly programs: readonly PointsToAnalysis[];
}

class CLinker implements Linker<CUnit> {
  private readonly checker = new Checker();
  private last: Linked | undefined;

  link(units: readonly CUnit[], settings: LinkSettings, pause?: Pause, lend?: (interim: Answers) => void): Answers {
    const { last, checker } = this;
    if (last && isDeepStrictEqual(last.settings, settings) && haveSameCode(last.units, units)) {
      const moves = new Moves(last.units, units);
      for (const solved of last.programs) {
        reposition(solved.program, moves);
        solved.times = { 'files relinked': 0 };
      }
      this.last = { ...last, units };
      return new CAnswers(units, last.programs, settings, checker);
    }

    const earlier = new Map(last?.programs.map((solved) => [nameOf(solved.program), solved]));
    const prepared = splitPrograms(units).map((own) => {
      const program = linkProgram(own.units, own.isLibrary || settings.partial === true);
      pause?.();
      return prepareFieldUpdate(program, settings, earlier.get(nameOf(program))?.byField, pause);
    });
    const begun = prepared.map((update) => update.begin());
    const interim = begun.map((update) => new PointsToAnalysis(update.interim, settings));
    lend?.(new CAnswers(units, interim, settings, checker));
    const programs = begun.map((update) => new PointsToAnalysis(update.finish(), settings));
    this.last = { units, settings, programs };
    return new CAnswers(units, programs, settings, checker);
  }
}

export const cLanguage: Language<COptions, CUnit> = {
  id: 'c',
  sourceEndings: ['.c'],
  createCompiler: () => createCompiler(),
  createLinker: () => new CLinker(),
};
