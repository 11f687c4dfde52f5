import type { Answers, Language, Linker, LinkSettings, Pause } from '../analysis/language.js';
import { SmlAnswers } from './answers.js';
import { ExceptionLinker } from './exceptions/linker.js';
import { ProgramInference } from './exceptions/program.js';
import { SOURCE_ENDINGS, type SmlOptions, type SmlUnit } from './project/description.js';
import { Loader } from './project/loader.js';
import { KeptValues } from './values/clusters.js';

class SmlLinker implements Linker<SmlUnit> {
  readonly #loader = new Loader();
  #exceptions?: { readonly inference: ProgramInference; readonly linker: ExceptionLinker };
  #values?: KeptValues;

  link(units: readonly SmlUnit[], { precision }: LinkSettings, pause?: Pause): Answers {
    const loaded = this.#loader.load(units, pause);
    if (this.#exceptions?.inference.precision !== precision || this.#exceptions.inference.isWornOut) {
      const inference = new ProgramInference(precision);
      this.#exceptions = { inference, linker: new ExceptionLinker(inference.words) };
    }
    if (this.#values?.precision !== precision) this.#values = new KeptValues(precision);
    return new SmlAnswers(loaded, this.#values, this.#exceptions.inference, this.#exceptions.linker);
  }
}

/** What a file means depends on the files before it, so a unit is only its text, and the linker does the work. */
export const SML: Language<SmlOptions, SmlUnit> = {
  id: 'sml',
  sourceEndings: SOURCE_ENDINGS,
  hasOutline: true,
  createCompiler: () => ({
    compile: ({ path, options }, files) => ({ ...options, path, text: files.read(path) ?? '' }),
  }),
  createLinker: () => new SmlLinker(),
};
