/**
 * Keeps a large program's cells true to their types. An access of another type than the cell's, through `void **`, a
 * union, a copy or a struct that only looks alike, goes to a second cell that holds everything. What passes from there
 * to any pointer but `void *` is sorted first. Without this, one such access mixes all types for good.
 */
import type { Selector, SetVariable } from '../../../../../solver/src/index.js';
import type { PointerShape, Shape } from '../../ir/shape.js';
import { ANY_POINTER } from '../memory/layout.js';
import { NO_ORIGIN, type Memory } from '../memory/memory.js';
import { PairCache } from '../memory/pair-cache.js';
import { Emitter } from './emitter.js';

export function isSortable(shape: Shape | undefined): shape is PointerShape {
  return shape?.kind === 'pointer' && shape.to !== 'void';
}

export class Puns {
  readonly #memory: Memory;
  readonly #facts: Emitter;
  readonly #sorter: (shape: PointerShape) => Selector;
  readonly #unsorted = new Map<SetVariable, SetVariable>();
  readonly #words = new Map<SetVariable, SetVariable>();
  readonly #sorted = new PairCache<string, SetVariable, SetVariable>();

  constructor(memory: Memory, sorter: (shape: PointerShape) => Selector) {
    this.#memory = memory;
    this.#facts = new Emitter(memory.facts, NO_ORIGIN);
    this.#sorter = sorter;
  }

  writing(cell: SetVariable, shape: Shape): SetVariable {
    return shape.kind === 'integer' ? this.#wordsIn(cell) : this.#unsortedIn(cell, shape);
  }

  /** Integers that meet a pointer's cell see only what was stored there as an integer, or every count would hold pointers. */
  #wordsIn(cell: SetVariable): SetVariable {
    const holds = this.#memory.typeOf(cell);
    if (holds?.kind === 'integer') return cell;
    let words = this.#words.get(cell);
    if (words === undefined) {
      this.#words.set(cell, (words = this.#memory.universe.variable('set')));
      this.#facts.flow(words, this.#unsortedIn(cell, ANY_POINTER));
    }
    return words;
  }

  #unsortedIn(cell: SetVariable, shape: Shape): SetVariable {
    const holds = this.#memory.typeOf(cell);
    if (!holds || holds.key === shape.key || (holds.kind === 'pointer' && !isSortable(holds))) return cell;
    let unsorted = this.#unsorted.get(cell);
    if (unsorted === undefined) {
      this.#unsorted.set(cell, (unsorted = this.#memory.universe.variable('set')));
      this.#facts.flow(cell, unsorted);
      if (isSortable(holds)) this.#facts.select(unsorted, this.#sorter(holds), cell);
    }
    return unsorted;
  }

  reading(cell: SetVariable, shape: Shape): SetVariable {
    if (this.#memory.typeOf(cell)?.key === shape.key) return cell;
    const unsorted = this.writing(cell, shape);
    if (!isSortable(shape)) return unsorted;
    return this.#sorted.get(shape.key, cell, () => this.#facts.selected(unsorted, this.#sorter(shape)));
  }
}
