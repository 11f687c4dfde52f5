/** Runs the programs' checks, unless their warnings are known. */
import type { Finding } from '../analysis/findings.js';
import type { Answers, Pause } from '../analysis/language.js';
import { WarningCache } from './cache/warning-cache.js';
import { delayOptimising, suspendInlining } from './compile/tuning.js';
import { limitAt, type SolvedProgram } from './program.js';
import type { Update } from './update.js';
import { messageOf } from './wording.js';

const warningLists = new WeakMap<Answers, readonly Finding[]>();
/** Those whose warnings the cache has. */
const stored = new WeakSet<Answers>();

function warningsOf(program: SolvedProgram, answers: Answers, update: Update): readonly Finding[] {
  const { files, cache, pause } = update;
  const known = program.isFirst && cache && new WarningCache(cache.place).load(program, files);
  if (known) stored.add(answers);
  if (cache) update.count('programs with warnings from the cache', known ? 1 : 0);
  return known || (answers.warnings?.(pause) ?? []);
}

/** Adds what the program's checks find. */
export function checked(program: SolvedProgram, update: Update): SolvedProgram {
  const { answers, compiled, findings } = program;
  if (!answers?.warnings) return program;
  const resumes = [suspendInlining(), ...(program.compilesInLink ? [delayOptimising()] : [])];
  try {
    const warnings = warningLists.get(answers) ?? warningsOf(program, answers, update);
    warningLists.set(answers, warnings);
    if (program.isFirst) storeWarnings(program, update);
    return { ...program, findings: [...findings, ...warnings] };
  } catch (cause) {
    const message = `Whither failed while checking this program (${messageOf(cause)}), so it has no warnings; please report this`;
    const error = limitAt(compiled[0].job.path, message);
    return { ...program, findings: [...findings, error], error: program.error ?? error };
  } finally {
    for (const resume of resumes) resume();
  }
}

export function storeWarnings(program: SolvedProgram, { files, cache }: Update): void {
  const { answers, findings, isFirst } = program;
  const warnings = answers && warningLists.get(answers);
  // Half-typed code keeps its last good meaning, which a start on the same text would not have.
  if (!cache || !warnings || stored.has(answers) || (!isFirst && findings.some(({ code }) => code === 'syntax')))
    return;
  new WarningCache(cache.place).save(program, files, warnings);
  stored.add(answers);
}

/** Runs the checks that the cache has stood in for, so that the first edit need check only what it changes. */
export function catchUp({ answers }: SolvedProgram, pause?: Pause): void {
  try {
    answers?.warnings?.(pause);
  } catch {
    // The next edit meets the same fault, and reports it.
  }
}

/** False if the program has nothing left to prepare for the next edit. */
export function prepareNext({ answers }: SolvedProgram): boolean {
  try {
    return answers?.prepare?.() ?? false;
  } catch {
    // An edit that needs this work meets the same fault, and reports it.
    return false;
  }
}
