/** Objects are not solved for. Those that a refinement leaves to the field solution are found by a search backwards. */
import type { BackwardSearch, SetExpr, SetVariable } from '../../../../../solver/src/index.js';
import type { RecordLayout, TypeId } from '../../ir/layout-type.js';
import { isUntypedPointer } from '../field/file/calls.js';
import { contains } from '../field/memory/containment.js';
import { isOfInstruction, isReadCell, Kind, type Name } from '../field/name-table.js';
import type { Point } from '../refine/program/callers.js';
import { UNTYPED } from '../refine/program/overlaps.js';
import type { ProgramIndex } from '../refine/program/index.js';
import { keyOf, type Referent } from '../refine/referents.js';
import type { Unrefined } from '../refine/sources.js';
import { across, admits, ANY_OBJECT, declaredAs, held, moved, overlapped, type SearchFilter } from './search-filter.js';

export interface Sighting {
  readonly referent: Referent;
  /** From the field solution's source for it, to where the search began. */
  readonly way: Way;
}

/** A variable that the search has reached, and the one that it came from. */
export interface Way {
  readonly variable: SetExpr;
  readonly start: Unrefined;
  readonly next: Way | undefined;
  /** The front in which the search goes on from here, if it does. */
  front: Front | undefined;
}

/** The part of the search that has one filter. */
interface Front extends SearchFilter {
  readonly reached: Map<SetExpr, Way>;
  readonly stepBack: BackwardSearch;
  /** Whether each variable leads to the goal, as far as that is known. Absent if none can. */
  readonly verdicts: Map<SetExpr, boolean> | undefined;
  /** The fronts that it becomes at a variable of a declared type, and across a selector. */
  readonly atPointee: Map<RecordLayout, readonly Front[]>;
  readonly across: Map<number, readonly Front[]>;
}

export interface Sightings {
  readonly found: readonly Sighting[];
  /** The budget ended the search, so only the nearest are found. */
  readonly isCut: boolean;
}

/** What a series of searches is for. Each ends at the first such object, and leaves what it learns for the next. */
export interface Goal {
  isWanted(referent: Referent): boolean;
  /** `Front.verdicts` */
  verdictsOf(filter: SearchFilter): Map<SetExpr, boolean> | undefined;
}

export interface GoalSearch {
  /** Undefined if the steps ran out. */
  readonly isReached: boolean | undefined;
  /** Absent if an earlier search had found the rest of the way. */
  readonly sighting: Sighting | undefined;
  readonly steps: number;
}

export function searchForGoal(index: ProgramIndex, start: Unrefined, goal: Goal, steps: number): GoalSearch {
  return index.solution.program.engine.apart(() => new ObjectSearch(index, steps, goal).runToGoal(start));
}

export function searchObjects(index: ProgramIndex, starts: readonly Unrefined[]): Sightings {
  if (starts.length === 0) return { found: [], isCut: false };
  index.solution.sets.graph.read();
  // The search reads too much to be worth telling apart.
  return index.solution.program.engine.apart(() => new ObjectSearch(index, index.searchSteps).run(starts));
}

class ObjectSearch {
  readonly #byType = new Map<TypeId | undefined, Front[]>();
  readonly #found = new Map<string, Sighting>();
  readonly #untyped: Front;
  #next: Way[] = [];
  #steps = 0;
  /** The way that has got to the goal. */
  #arrival: Way | undefined;

  constructor(
    private readonly index: ProgramIndex,
    private readonly mostSteps: number,
    private readonly goal?: Goal,
  ) {
    this.#untyped = this.#front(ANY_OBJECT);
  }

  /** It ends only between two distances, so what it finds does not depend on the order of the solver's edges. */
  run(starts: readonly Unrefined[]): Sightings {
    for (const start of starts) {
      const { variable, filter } = start;
      this.#reach(this.#front(filter), variable, {
        variable,
        start,
        next: undefined,
        front: undefined,
      });
    }
    while (this.#next.length > 0 && this.#steps < this.mostSteps && !this.#arrival) {
      // What is reached with no type needs no other front.
      const level = this.#next.filter(
        ({ variable, front }) => front === this.#untyped || !this.#untyped.reached.get(variable)?.front,
      );
      this.#next = [];
      this.#steps += level.length;
      for (const way of level) if (!this.#arrival) this.#step(way.front as Front, way);
    }
    return { found: [...this.#found.values()], isCut: this.#next.length > 0 };
  }

  runToGoal(start: Unrefined): GoalSearch {
    const { found, isCut } = this.run([start]);
    for (let way = this.#arrival; way; way = way.next) way.front?.verdicts?.set(way.variable, true);
    const isReached = this.#arrival ? true : isCut ? undefined : false;
    for (const { reached, verdicts } of isReached === false ? [...this.#byType.values()].flat() : [])
      for (const expr of reached.keys()) verdicts?.set(expr, false);
    return { isReached, sighting: found.at(0), steps: this.#steps };
  }

  #front({ type, typing: given }: SearchFilter): Front {
    const ofType = this.#byType.get(type?.id) ?? [];
    const typing = type || given === 'raw' ? given : 'declared';
    let front = ofType.find((known) => known.typing === typing);
    if (front) return front;
    const stepBack = this.index.world.root.searchBackwards();
    const verdicts = this.goal?.verdictsOf({ type, typing });
    front = { type, typing, reached: new Map(), stepBack, verdicts, atPointee: new Map(), across: new Map() };
    this.#byType.set(type?.id, [...ofType, front]);
    return front;
  }

  #fronts(filters: readonly SearchFilter[]): Front[] {
    return filters.map((filter) => this.#front(filter));
  }

  #reach(front: Front, expr: SetExpr, next: Way): void {
    const { goal } = this;
    const verdict = goal && (front.verdicts ? front.verdicts.get(expr) : false);
    if (verdict) this.#arrival ??= next;
    if (verdict !== undefined || this.#arrival) return;
    const { universe, table, layouts } = this.index.world;
    const isVariable = universe.isVariable(expr);
    const pointee = isVariable ? this.index.types.pointeeOf(expr as SetVariable) : undefined;
    let fronts = pointee && front.atPointee.get(pointee);
    if (pointee && !fronts) front.atPointee.set(pointee, (fronts = this.#fronts(declaredAs(layouts, front, pointee))));
    // Most of what flows into a `void *` is of an unrelated type, and is not worth remembering.
    if (fronts?.length === 0 || front.reached.has(expr)) return;
    const way: Way = { variable: expr, start: next.start, next, front: undefined };
    front.reached.set(expr, way);
    if (isVariable) {
      if (fronts) for (const other of fronts) if (other !== front) this.#reach(other, expr, next);
      if (fronts && !fronts.includes(front)) return;
      way.front = front;
      this.#next.push(way);
      return;
    }
    const name = table.nameOf(expr) as Name;
    if (name.kind === Kind.String && front.type) return;
    for (const referent of this.#referentsOf(name, front.type)) {
      const key = keyOf(referent);
      if (this.#found.has(key) || goal?.isWanted(referent) === false || !admits(layouts, front, referent)) continue;
      this.#found.set(key, { referent, way });
      if (goal) this.#arrival = way;
    }
  }

  #step(front: Front, way: Way): void {
    const { table, layouts } = this.index.world;
    const variable = way.variable as SetVariable;
    const name = table.nameOf(variable);
    if (name && this.#endsAt(name, front, way)) return;
    if (name && isReadCell(name)) {
      const { overlaps, types } = this.index;
      const own = types.partOf(name.id)?.layout.id === UNTYPED ? this.#front(held(front)) : front;
      const other = this.#front(overlapped(front));
      const [first, ...rest] = overlaps.of(variable).written;
      this.#reach(own, first, way);
      for (const written of rest) this.#reach(other, written, way);
      return;
    }
    front.stepBack(variable, undefined, (from, _, id) => {
      if (id === undefined) return this.#reach(front, from, way);
      let fronts = front.across.get(id);
      if (!fronts) {
        const selector = table.nameOfSelector({ id });
        front.across.set(id, (fronts = selector ? this.#fronts(across(layouts, front, selector)) : [front]));
      }
      for (const next of fronts) this.#reach(next, from, way);
    });
  }

  /** An allocator's blocks have the names of its calls, so the search goes on only from what it gives back. */
  #endsAt({ kind, id, index: position }: Name, front: Front, way: Way): boolean {
    if (kind !== Kind.Result && kind !== Kind.Parameter) return false;
    const { solution, allocators, world } = this.index;
    const instance = solution.linker.sites.instances.get(id);
    const entity = solution.program.entity(instance?.model ?? id);
    const type = entity?.symbol.layout;
    if (!entity || type?.kind !== 'function' || !isUntypedPointer(type.result)) return false;
    const allocator = allocators.of(entity);
    if (instance) return kind === Kind.Parameter && (allocator?.copied.has(position) ?? false);
    if (kind !== Kind.Result || !allocator?.block || allocator.returnChannel !== 'result') return false;
    for (const [passed, isMoved] of allocator.passed)
      this.#reach(isMoved ? this.#front(moved(front)) : front, world.names.variable(Kind.Parameter, id, passed), way);
    return true;
  }

  #referentsOf(name: Name, type: RecordLayout | undefined): Referent[] {
    const { index } = this;
    const { kind, id, index: tag } = name;
    const routine = index.solution.program.routine(id);
    const entity = index.solution.program.entity(id);
    if (kind === Kind.Boundary) return [];
    if (kind === Kind.Variable && entity) return [{ kind: 'variable', entity }];
    if (routine && kind === Kind.Slot) return [{ kind: 'slot', routine, slot: tag }];
    const point = isOfInstruction(kind) ? index.pointOf(id, tag) : undefined;
    if (routine && point && kind === Kind.String) return [{ kind: 'string', ...point }];
    // A model's own variables and strings.
    if (kind !== Kind.Block) return [{ kind: 'library' }];
    if (routine && point && !index.allocators.blockAt(point)) return [];
    const calls = point ? [point] : entity ? index.callers.of(entity) : [];
    // A block that has only its header yet stands for all that its callers make of it.
    const isTyped = (call: Point): boolean => {
      const block = index.allocators.blockAt(call);
      return (
        !type ||
        (block?.type !== undefined && (block.size !== 'open' || contains(index.world.layouts, block.type, type)))
      );
    };
    return calls
      .flatMap((call) => index.allocators.wrappersOf(call, isTyped))
      .map((call) => index.allocators.referentAt(call));
  }
}
