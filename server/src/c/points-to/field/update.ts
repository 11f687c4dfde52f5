/** Brings a program's field solution up to date. */
import type { LinkSettings, Pause } from '../../../analysis/language.js';
import type { LinkedProgram } from '../../link/program.js';
import type { Begun, Prepared } from '../analysis.js';
import { Stopwatch } from '../stopwatch.js';
import { FieldSolution } from './field-solution.js';
import { FieldLinker } from './link/linker.js';

export function prepareFieldUpdate(
  program: LinkedProgram,
  settings: LinkSettings,
  earlier: FieldSolution | undefined,
  pause?: Pause,
): Prepared<FieldSolution> {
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
  const begin = (): Begun<FieldSolution> => {
    const snapshot = linker.world.root.snapshot();
    const replaced = linker.commit(links);
    const interim = new FieldSolution(program, linker, links, { times: {}, snapshot });
    return { interim, finish: () => solve({ 'files relinked': replaced }) };
  };
  return { begin };
}
