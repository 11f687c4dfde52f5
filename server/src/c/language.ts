import { isDeepStrictEqual } from 'node:util';
import { areEqual } from '../analysis/collections.js';
import type { Answers, Language, LinkSettings, Linker, Pause } from '../analysis/language.js';
import { CAnswers, type Analysed } from './answers.js';
import { createAssistant } from './assistant.js';
import { Checks } from './checks/index.js';
import { createCompiler } from './compiler.js';
import type { CUnit } from './ir/unit.js';
import { ProgramLinker } from './link/linker.js';
import { Models, type ReadBuilt } from './link/models.js';
import { Platforms } from './link/platforms.js';
import { definedNamesOf, neededNamesOf } from './link/link-sets.js';
import { Splitter, type ProgramUnits } from './link/split.js';
import type { COptions } from './options.js';
import { PointsToAnalysis } from './points-to/analysis.js';
import { loadParser } from './syntax/parser.js';

class CLinker implements Linker<CUnit> {
  #splitter = new Splitter();
  #settings: LinkSettings | undefined;
  #models: readonly CUnit[] = [];
  /** By name. */
  #programs = new Map<string, Analysed>();

  constructor(private readonly readBuilt: ReadBuilt | undefined) {}

  link(units: readonly CUnit[], settings: LinkSettings, pause?: Pause, publish?: (interim: Answers) => void): Answers {
    const models = units.filter(({ isModel }) => isModel);
    const isAsBefore = isDeepStrictEqual(this.#settings, settings) && areEqual(this.#models, models);
    const earlier = isAsBefore ? this.#programs : undefined;
    const splitter = (this.#splitter = isAsBefore ? this.#splitter : new Splitter(settings.programs));
    const programs = new Map<string, Analysed>();
    const kept: [PointsToAnalysis, ProgramUnits][] = [];
    const linked = units.filter(({ isModel }) => !isModel);
    // New programs come first, while the last answers still stand.
    for (const own of linked.length > 0 ? splitter.split(linked) : []) {
      const isLibrary = own.isLibrary || settings.partial === true;
      let analysed = earlier?.get(own.name);
      if (analysed && canFollow(analysed.pointsTo, own, isLibrary)) kept.push([analysed.pointsTo, own]);
      else {
        const { pointerSize } = own.units[0];
        const library = new Models(pointerSize, models, this.readBuilt);
        const program = new ProgramLinker(pointerSize, isLibrary, library, new Set(settings.namedOutside));
        const pointsTo = new PointsToAnalysis(program, settings);
        pointsTo.begin(own.units)(pause);
        analysed = { name: own.name, pointsTo, checks: new Checks(pointsTo, settings) };
      }
      programs.set(own.name, analysed);
    }
    [this.#settings, this.#models, this.#programs] = [settings, models, programs];
    const solvers = kept.map(([pointsTo, own]) => pointsTo.begin(own.units));
    const answers = (): Answers => new CAnswers(units, [...programs.values()], () => splitter.describe());
    publish?.(answers());
    for (const solve of solvers) solve(pause);
    return answers();
  }
}

function canFollow({ program, byField }: PointsToAnalysis, { units }: ProgramUnits, isLibrary: boolean): boolean {
  return program.isLibrary === isLibrary && program.pointerSize === units[0].pointerSize && !byField.linker.isWornOut;
}

/** With no `readBuilt`, each library model is compiled when a program first needs it. */
export function createCLanguage(readBuilt?: ReadBuilt): Language<COptions, CUnit> {
  return {
    id: 'c',
    sourceEndings: ['.c'],
    load: loadParser,
    linkNamesOf: (unit) => ({ defines: definedNamesOf(unit), uses: neededNamesOf(unit) }),
    createCompiler,
    createAssistant,
    createChooser: () => new Platforms(),
    createLinker: () => new CLinker(readBuilt),
  };
}

export const cLanguage = createCLanguage();
