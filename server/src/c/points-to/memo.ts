/** What has been worked out from sets of locations. None of it depends on the solution, so it outlives edits. */
import type { SetExpr, SetVariable } from '../../../../solver/src/index.js';
import type { Shape } from '../ir/shape.js';
import type { World } from './constraints/world.js';
import { keyOfMove, type Move } from './flow/graph.js';
import { LocationSets, type Locations } from './location-sets.js';
import type { Location } from './memory/objects.js';
import { PairCache } from './memory/pair-cache.js';
import type { Cell, Possible } from './solution.js';

/** A memo that holds more locations than this is dropped at the next edit. */
const HEAVIEST = 4_000_000;

/** Some locations, and the sets that hold the rest. */
export interface Derived {
  readonly locations: Locations;
  readonly sets: readonly SetExpr[];
}

type Extent = 'scalar' | 'object';

const memos = new WeakMap<World, Memo>();

export function memoOf(world: World): Memo {
  let memo = memos.get(world);
  if (!memo || memo.sets.weight > HEAVIEST) memos.set(world, (memo = new Memo(world)));
  return memo;
}

export class Memo {
  readonly sets = new LocationSets();
  readonly #bySources = new WeakMap<readonly SetExpr[], Locations>();
  readonly #derived = new PairCache<Locations, string, Derived>();
  readonly #cells = new PairCache<Locations, Extent, Possible<Cell>>();
  readonly #cellSets = new PairCache<boolean, string, Possible<Cell>>();

  constructor(private readonly world: World) {}

  locationsOf(sources: readonly SetExpr[]): Locations {
    let locations = this.#bySources.get(sources);
    if (!locations) {
      locations = this.sets.intern(sources.map((source) => this.world.memory.locationOf(source)));
      this.#bySources.set(sources, locations);
    }
    return locations;
  }

  moved(locations: Locations, move: Move): Derived {
    const { navigator, selectors } = this.world;
    return this.#derived.get(locations, keyOfMove(move), () => {
      const moved = new Set<Location>();
      const sets = new Set<SetVariable>();
      for (const location of locations) {
        for (const target of navigator.move(location, move)) {
          const blocks = selectors.blocksFor(location, move, target);
          moved.add(target);
          if (blocks !== undefined) sets.add(blocks);
        }
      }
      return { locations: this.sets.intern([...moved]), sets: [...sets] };
    });
  }

  loaded(locations: Locations, shape: Shape, move: Move | undefined): Derived {
    return this.#derived.get(locations, `*${shape.key} ${move && keyOfMove(move)}`, () => {
      const sets = new Set(locations.flatMap((location) => this.world.selectors.contents(location, shape, move)));
      return { locations: this.sets.empty, sets: [...sets] };
    });
  }

  cells(locations: Locations, extent: Extent): Possible<Cell> {
    const { memory } = this.world;
    return this.#cells.get(locations, extent, () => {
      const cells = new Set<Cell>();
      for (const location of locations) {
        const own = extent === 'scalar' ? memory.scalarsAt(location) : memory.scalarsOf(location.object);
        for (const cell of own) cells.add(cell);
      }
      const items = Array.from(Int32Array.from(cells).sort());
      const complete = !locations.includes(memory.unknown);
      return this.#cellSets.get(complete, items.join(), () => ({ items, complete }));
    });
  }
}
