/** Which analysis a program gets. */
import type { LinkSettings, Pause } from '../../analysis/language.js';
import type { LinkedProgram } from '../link/program.js';
import type { PointsToAnalysis, Prepared } from './analysis.js';
import { FieldSolution } from './field/field-solution.js';
import { prepareFieldUpdate } from './field/update.js';
import { SolvedProgram } from './solved-program.js';
import { prepareUpdate } from './update.js';

/** The analysis by object takes seconds up to here, and minutes soon after. Redis has about half as many. */
const MOST_INSTRUCTIONS = 700_000;

export function prepareAnalysis(
  program: LinkedProgram,
  settings: LinkSettings,
  earlier: PointsToAnalysis | undefined,
  pause: Pause | undefined,
): Prepared {
  const byField = earlier instanceof FieldSolution ? earlier : undefined;
  const instructions = program.routines.reduce((sum, { body }) => sum + body.instructions.length, 0);
  if (process.env.DBG) console.error('instructions', instructions);
  if (settings.precision === 'fast' || instructions > MOST_INSTRUCTIONS)
    return prepareFieldUpdate(program, settings, byField, pause);
  const fallBack = (): PointsToAnalysis => prepareFieldUpdate(program, settings, undefined, pause).begin().finish();
  return prepareUpdate(program, settings, earlier instanceof SolvedProgram ? earlier : undefined, pause, fallBack);
}
