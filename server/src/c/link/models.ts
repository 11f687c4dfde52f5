/** The units of the library model, compiled when a program first needs them. */
import type { Compiler } from '../../analysis/language.js';
import { createCompiler } from '../compiler.js';
import type { CUnit } from '../ir/unit.js';
import { MODEL_FILES, MODEL_SOURCES } from '../library/models.js';
import type { COptions } from '../options.js';

const FOLDER = '/<model>/';
const OPTIONS: COptions = {
  quoteFolders: [],
  includeFolders: [],
  systemFolders: [],
  guessedFolders: [],
  forcedIncludes: [],
  macros: [],
};

const units = new Map<string, CUnit>();
let compiler: Compiler<COptions, CUnit> | undefined;

function read(path: string): string | undefined {
  return path.startsWith(FOLDER) ? MODEL_SOURCES.get(path.slice(FOLDER.length)) : undefined;
}

/** The unit that defines the library function `name`, if it has a model. */
export function modelUnit(name: string): CUnit | undefined {
  const file = MODEL_FILES.get(name);
  if (file === undefined) return undefined;
  let unit = units.get(file);
  if (!unit) {
    unit = (compiler ??= createCompiler({ forModels: true })).compile(
      { path: FOLDER + file, options: OPTIONS },
      { read },
    );
    units.set(file, unit);
  }
  return unit;
}
