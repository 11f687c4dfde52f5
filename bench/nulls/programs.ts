import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { corpusProgram, PROGRAM_NAMES, type ProgramName, unpackedProgram } from '../corpus.js';
import { UNSEEN_PROGRAMS } from './unseen.js';

const USUAL: ProgramName[] = ['cjson', 'zlib', 'lua', 'redis', 'sqlite'];
const NAMES = [...PROGRAM_NAMES, ...Object.keys(UNSEEN_PROGRAMS)];

/** The programs or folders named on the command line, or else the usual five. */
export function chosenPrograms(names: readonly string[]): readonly string[] {
  const unknown = names.find((name) => !NAMES.includes(name) && !existsSync(name));
  if (unknown) throw new Error(`There is no program or folder called ${unknown}. Choose from ${NAMES.join(', ')}.`);
  return names.length > 0 ? names : USUAL;
}

/** The folder of one of the chosen programs. */
export function programFolder(name: string): string {
  if (!NAMES.includes(name)) return resolve(name);
  if (name in UNSEEN_PROGRAMS) return unpackedProgram(`unseen/${name}`, UNSEEN_PROGRAMS[name]);
  return corpusProgram(name as ProgramName);
}
