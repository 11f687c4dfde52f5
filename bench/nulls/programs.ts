import { PROGRAM_NAMES, type ProgramName } from '../corpus.js';

/** The programs named on the command line, or all of them. */
export function chosenPrograms(names: readonly string[]): ProgramName[] {
  const unknown = names.find((name) => !PROGRAM_NAMES.includes(name as ProgramName));
  if (unknown) throw new Error(`There is no program called ${unknown}. Choose from ${PROGRAM_NAMES.join(', ')}.`);
  return names.length > 0 ? (names as ProgramName[]) : PROGRAM_NAMES;
}
