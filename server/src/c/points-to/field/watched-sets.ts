/** The solver's sets, as inputs of queries. The solver says which have changed, so none is asked again for nothing. */
import type { ConstraintSystem, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import { areEqual } from '../../../analysis/collections.js';
import { context, Signal, Signals } from '../../../analysis/queries/signal.js';
import { Kind, type NameTable } from './name-table.js';

type Sources = readonly SetExpr[] | undefined;

/** What queries have been told of a variable. Casts change its regions, which few of them ask about. */
class Reading extends Signal {
  readonly ofRegions = new Signal();

  constructor(public sources: Sources) {
    super();
  }
}

/** Those between which the rules about memory have their edges. */
const OF_CELLS: ReadonlySet<Kind> = new Set([
  ...[Kind.MemberCell, Kind.UnnamedCell, Kind.Inlet, Kind.ReadByOffset, Kind.WrittenByOffset],
  ...[Kind.Viewed, Kind.Meeting, Kind.StoredThrough],
]);

export class WatchedSets {
  /** Any constraint. */
  readonly graph = new Signal();
  /** By variable: the edges that lead to it from a cell. */
  readonly cellEdges = new Signals<SetExpr>();
  readonly #readings = new Map<SetExpr, Reading>();
  readonly #changed = { solutions: new Set<SetExpr>(), inflows: new Set<SetExpr>(), isAll: false };
  #snapshot: ((set: SetExpr) => Sources) | undefined;
  #isWatching = false;

  constructor(
    private readonly root: ConstraintSystem,
    private readonly table: NameTable,
  ) {}

  get isInterim(): boolean {
    return this.#snapshot !== undefined;
  }

  /** Undefined for a set that is new since the last solution. */
  sourcesOf(set: SetExpr, withRegions: boolean): Sources {
    const sources = this.#snapshot ? this.#snapshot(set) : this.root.sharedLowerBounds(set);
    if (context.reader === undefined) return sources;
    let reading = this.#readings.get(set);
    if (!reading) this.#readings.set(set, (reading = new Reading(sources)));
    if (!sources) this.#changed.solutions.add(set);
    reading.read();
    if (withRegions) reading.ofRegions.read();
    return sources;
  }

  /** The constraints are about to change. Until `thaw`, the sets are those of the last solution. */
  freeze(): void {
    const changed = this.#changed;
    if (!this.#isWatching) {
      this.root.watch({
        solutionChanged: (variable) => void changed.solutions.add(variable),
        follows: (from) => OF_CELLS.has(this.table.nameOf(from)?.kind ?? Kind.Inlet),
        inflowChanged: (variable) => void changed.inflows.add(variable),
        allChanged: () => void (changed.isAll = true),
      });
    }
    this.#isWatching = true;
    this.#snapshot = this.root.snapshot();
  }

  thaw(): void {
    const changed = this.#changed;
    this.#snapshot = undefined;
    for (const set of changed.isAll ? this.#readings.keys() : changed.solutions) this.#compare(set as SetVariable);
    if (changed.isAll) this.cellEdges.touchAll();
    for (const variable of changed.inflows) this.cellEdges.touch(variable);
    this.graph.touch();
    for (const set of [changed.solutions, changed.inflows]) set.clear();
    changed.isAll = false;
  }

  #compare(variable: SetVariable): void {
    const reading = this.#readings.get(variable);
    if (!reading?.isRead) return void this.#readings.delete(variable);
    const [before, after] = [reading.sources, this.root.sharedLowerBounds(variable)];
    reading.sources = after;
    if (before && areEqual(before, after)) return;
    const isValue = (source: SetExpr): boolean => {
      const kind = this.table.nameOf(source)?.kind;
      return kind !== Kind.Region && kind !== Kind.BlockRegion;
    };
    // A call that only regions get to is told from one that nothing does.
    const isSame =
      !!before?.length === after.length > 0 && before && areEqual(before.filter(isValue), after.filter(isValue));
    (isSame ? reading.ofRegions : reading).touch();
  }
}
