import { isDeepStrictEqual } from 'node:util';
import type { Answers, Language, LinkSettings, Linker, Pause } from '../analysis/language.js';
import { CAnswers, type Analysed } from './answers.js';
import { Checks } from './checks/index.js';
import { createCompiler } from './compiler.js';
import type { CUnit } from './ir/unit.js';
import { ProgramLinker } from './link/linker.js';
import { Splitter, type ProgramUnits } from './link/split.js';
import type { COptions } from './options.js';
import { PointsToAnalysis } from './points-to/analysis.js';

class CLinker implements Linker<CUnit> {
  readonly #splitter = new Splitter();
  #settings: LinkSettings | undefined;
  /** By name. */
  #programs = new Map<string, Analysed>();

  link(units: readonly CUnit[], settings: LinkSettings, pause?: Pause, lend?: (interim: Answers) => void): Answers {
    const earlier = isDeepStrictEqual(this.#settings, settings) ? this.#programs : undefined;
    const programs = new Map<string, Analysed>();
    const kept: [PointsToAnalysis, ProgramUnits][] = [];
    // New programs come first, while the last answers still stand.
    for (const own of this.#splitter.split(units)) {
      const isLibrary = own.isLibrary || settings.partial === true;
      let analysed = earlier?.get(own.name);
      if (analysed && canFollow(analysed.pointsTo, own, isLibrary)) kept.push([analysed.pointsTo, own]);
      else {
        const pointsTo = new PointsToAnalysis(new ProgramLinker(own.units[0].pointerSize, isLibrary), settings);
        pointsTo.begin(own.units)(pause);
        analysed = { pointsTo, checks: new Checks(pointsTo, settings) };
      }
      programs.set(own.name, analysed);
    }
    [this.#settings, this.#programs] = [settings, programs];
    const solvers = kept.map(([pointsTo, own]) => pointsTo.begin(own.units));
    lend?.(new CAnswers(units, [...programs.values()]));
    for (const solve of solvers) solve(pause);
    return new CAnswers(units, [...programs.values()]);
  }
}

function canFollow({ program, byField }: PointsToAnalysis, { units }: ProgramUnits, isLibrary: boolean): boolean {
  return program.isLibrary === isLibrary && program.pointerSize === units[0].pointerSize && !byField.linker.isWornOut;
}

export const cLanguage: Language<COptions, CUnit> = {
  id: 'c',
  sourceEndings: ['.c'],
  createCompiler: () => createCompiler(),
  createLinker: () => new CLinker(),
};
