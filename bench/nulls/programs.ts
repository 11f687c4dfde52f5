import { PROGRAM_NAMES, type ProgramName } from '../corpus.js';

const USUAL: ProgramName[] = ['cjson', 'zlib', 'lua', 'redis', 'sqlite'];

/** The programs named on the command line, or else the usual five. */
export function chosenPrograms(names: readonly string[]): ProgramName[] {
  const unknown = names.find((name) => !PROGRAM_NAMES.includes(name as ProgramName));
  if (unknown) throw new Error(`There is no program called ${unknown}. Choose from ${PROGRAM_NAMES.join(', ')}.`);
  return names.length > 0 ? (names as ProgramName[]) : USUAL;
}
