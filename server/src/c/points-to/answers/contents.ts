/** The pointers inside the objects that answers have named. */
import type { Cell, Target } from '../../../analysis/findings.js';
import type { Shape } from '../../ir/shape.js';
import { ANY_POINTER, pathTo, pointerOffsets, typesAt } from '../memory/layout.js';
import type { Location, MemoryObject } from '../memory/objects.js';
import type { SolvedProgram } from '../solved-program.js';
import { keyOfSpan } from './order.js';
import { plausible, targetOf } from './targets.js';

export function isComplete(locations: readonly Location[]): boolean {
  return !locations.some(({ object: { birth } }) => birth.kind === 'unknown' || birth.kind === 'foreign');
}

export class Contents {
  /** Copies of a function, and views of a block, make several objects that the user knows as one. */
  readonly #named = new Map<string, Set<MemoryObject>>();

  constructor(private readonly solved: SolvedProgram) {}

  /** Names a location, and remembers its object. */
  targetOf(location: Location, pointee: Shape | undefined): Target {
    const target = targetOf(location, pointee);
    // The library's memory has nothing to show.
    if (!location.object.hasCells || !target.span) return target;
    const object = `${target.name.replace(/(?<=[\w)])[.[].*/, '')} ${keyOfSpan(target.span)}`;
    this.#named.set(object, (this.#named.get(object) ?? new Set<MemoryObject>()).add(location.object));
    return { ...target, object };
  }

  cellsOf(name: string): Cell[] {
    const { solved } = this;
    const { pointerSize } = solved.generator.world.memory;
    return [...(this.#named.get(name) ?? [])].flatMap((object) => {
      const { shape } = object;
      return (shape ? pointerOffsets(shape, pointerSize) : [0]).map((offset) => {
        const type = (shape && typesAt(shape, offset, pointerSize).at(0)) ?? ANY_POINTER;
        const held = solved.evaluator.contentsOf([object.at(offset)], type);
        const path = shape ? pathTo(shape, offset, ({ kind }) => kind !== 'record' && kind !== 'array') : '';
        const targets = plausible(solved, held, undefined).map((location) => this.targetOf(location, undefined));
        return { field: path.replace(/^\./, ''), complete: isComplete(held), targets };
      });
    });
  }
}
