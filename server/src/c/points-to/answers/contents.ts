/** The pointers inside the objects that answers have named. */
import type { Cell, Target } from '../../../analysis/findings.js';
import type { Shape } from '../../ir/shape.js';
import { ANY_POINTER, pathTo, pointerOffsets, typesAt } from '../memory/layout.js';
import type { Location, MemoryObject } from '../memory/objects.js';
import type { SolvedProgram } from '../solved-program.js';
import { distinct, keyOfSpan } from './order.js';
import { plausible, targetOf } from './targets.js';

export function isComplete(locations: readonly Location[]): boolean {
  return !locations.some(({ object: { birth } }) => birth.kind === 'unknown' || birth.kind === 'foreign');
}

export class Contents {
  /** Copies of a function, and views of a block, make several objects that the user knows as one. */
  readonly #named = new Map<string, Map<MemoryObject, SolvedProgram>>();

  /** Names a location, and remembers its object. */
  targetOf(solved: SolvedProgram, location: Location, pointee: Shape | undefined): Target {
    const target = targetOf(location, pointee);
    // The library's memory has nothing to show.
    if (!location.object.hasCells || !target.span) return target;
    const object = `${target.name.replace(/(?<=[\w)])[.[].*/, '')} ${keyOfSpan(target.span)}`;
    this.#named.set(object, (this.#named.get(object) ?? new Map()).set(location.object, solved));
    return { ...target, object };
  }

  cellsOf(name: string): Cell[] {
    const cells = new Map<string, Cell>();
    for (const [object, solved] of [...(this.#named.get(name) ?? [])]) {
      const { shape } = object;
      const { pointerSize } = solved.generator.world.memory;
      for (const offset of shape ? pointerOffsets(shape, pointerSize) : [0]) {
        const type = (shape && typesAt(shape, offset, pointerSize).at(0)) ?? ANY_POINTER;
        const held = solved.evaluator.contentsOf([object.at(offset)], type);
        const field = shape
          ? pathTo(shape, offset, ({ kind }) => kind !== 'record' && kind !== 'array').replace(/^\./, '')
          : '';
        const earlier = cells.get(field);
        const targets = plausible(solved, held, undefined).map((location) =>
          this.targetOf(solved, location, undefined),
        );
        const complete = isComplete(held) && earlier?.complete !== false;
        cells.set(field, { field, complete, targets: distinct([...(earlier?.targets ?? []), ...targets]) });
      }
    }
    return [...cells.values()];
  }
}
