/** Every program gets the field solution. Above `fast`, one that is small enough is solved by object too. */
import type { LinkSettings, Pause } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import type { PointsToAnalysis, Prepared } from './analysis.js';
import { BoundedSolution } from './bounded.js';
import { FieldSolution } from './field/field-solution.js';
import { prepareFieldUpdate } from './field/update.js';
import type { SolvedProgram } from './solved-program.js';
import { prepareUpdate } from './update.js';

/** The analysis by object takes seconds up to here, and minutes soon after. Redis has 376,000 and CPython 615,000. */
const MOST_INSTRUCTIONS = 500_000;

export class AnalysisChoice {
  /** By program: how many instructions it had when it outgrew the budget. Trying again at each edit would take as long. */
  readonly #failures = new Map<string, number>();

  prepare(
    name: string,
    program: LinkedProgram,
    settings: LinkSettings,
    earlier: PointsToAnalysis | undefined,
    pause: Pause | undefined,
  ): Prepared<PointsToAnalysis> {
    const bounded = earlier instanceof BoundedSolution ? earlier : undefined;
    const lastByField = earlier instanceof FieldSolution ? earlier : bounded?.byField;
    const byField = prepareFieldUpdate(program, settings, lastByField, pause);
    const size = program.routines.reduce((sum, { body }) => sum + body.instructions.length, 0);
    if (settings.precision === 'fast' || size >= (this.#failures.get(name) ?? MOST_INSTRUCTIONS)) return byField;

    const byObject = prepareUpdate(program, settings, bounded?.byObject, pause);
    const combine = (objects: SolvedProgram | undefined, fields: FieldSolution): PointsToAnalysis => {
      if (!objects) this.#failures.set(name, 0.9 * size);
      return objects ? new BoundedSolution(objects, fields) : fields;
    };
    return {
      begin: () => {
        const [objects, fields] = [byObject.begin(), byField.begin()];
        return {
          interim: combine(objects.interim, fields.interim),
          finish: () => combine(objects.finish(), fields.finish()),
        };
      },
    };
  }
}
