/** Brings a program's field solution up to date. */
import type { LinkSettings, Pause } from '../../../analysis/language.js';
import type { LinkedProgram } from '../../link/program.js';
import { Stopwatch } from '../stopwatch.js';
import { FieldSolution } from './field-solution.js';
import { FieldLinker } from './link/linker.js';

/** From one solution to the next, in three steps, between which there is always one that can be asked. */
export interface Prepared {
  /** Changes the constraints, which is quick, and spends the last solution. */
  begin(): Begun;
}

interface Begun {
  /** The new program, with the last solution's sets. */
  readonly interim: FieldSolution;
  finish(): FieldSolution;
}

export function prepareFieldUpdate(
  program: LinkedProgram,
  settings: LinkSettings,
  earlier: FieldSolution | undefined,
  pause?: Pause,
): Prepared {
  const watch = new Stopwatch();
  const { pointerSize } = program.units[0];
  const isKept = earlier?.linker.world.layouts.pointerSize === pointerSize && !earlier.linker.isWornOut;
  const linker = isKept ? earlier.linker : new FieldLinker(pointerSize);
  const links = watch.time('link systems', () => linker.prepare(program, settings, pause));
  const solve = (times: Record<string, number>): FieldSolution => {
    watch.time('solve by field', () => linker.solve(pause));
    return new FieldSolution(program, linker, links, { times: { ...watch.times, ...times }, earlier });
  };
  if (!isKept) {
    linker.commit(links);
    const solved = solve({});
    return { begin: () => ({ interim: solved, finish: () => solved }) };
  }
  const begin = (): Begun => {
    const snapshot = linker.world.root.snapshot();
    const replaced = linker.commit(links);
    const interim = new FieldSolution(program, linker, links, { times: {}, snapshot });
    return { interim, finish: () => solve({ 'files relinked': replaced }) };
  };
  return { begin };
}
