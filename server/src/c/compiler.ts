/** From the text of a C file to its lowered unit. */
import type { CompileJob, Compiler, FileReader, Pause } from '../analysis/language.js';
import type { CUnit } from './ir/unit.js';
import { fileSymbol } from './lower/declarations/symbols.js';
import { FileScope } from './lower/scope/file-scope.js';
import { lowerTopLevel } from './lower/top-level.js';
import { assembleUnit } from './lower/unit/assemble.js';
import type { COptions } from './options.js';
import { Preprocessor } from './preprocess/preprocessor.js';
import { readDeclarations } from './syntax/index.js';
import { Target } from './types/target.js';

class CCompiler implements Compiler<COptions, CUnit> {
  private readonly preprocessor = new Preprocessor();
  private readonly targets = new Map<string | undefined, Target>();

  compile({ path, options }: CompileJob<COptions>, files: FileReader, pause?: Pause): CUnit {
    const source = this.preprocessor.preprocess(path, options, files);
    const file = new FileScope(this.targetFor(options), readDeclarations(source));
    return assembleUnit(path, source, {
      file,
      declaration: (position) => {
        pause?.();
        return lowerTopLevel(file, position);
      },
      symbol: (name) => fileSymbol(file, name),
    });
  }

  private targetFor({ predefined }: COptions): Target {
    const target = this.targets.get(predefined) ?? new Target(predefined);
    this.targets.set(predefined, target);
    return target;
  }
}

export function createCompiler(): Compiler<COptions, CUnit> {
  return new CCompiler();
}
