/** Pointers to data are not solved for. Their targets are found by a search back from the one that is asked about. */
import type { SetExpr, SetVariable } from '../../../../../../solver/src/index.js';
import type { Cell, Target, TraceStep } from '../../../../analysis/findings.js';
import type { Shape } from '../../../ir/shape.js';
import type { Pointer, Questions, Reached, Wanted } from '../../analysis.js';
import { keyOfSpan } from '../../answers/order.js';
import type { FieldSolution } from '../field-solution.js';
import { elementOf, memberOf, scalarOf } from '../memory/parts.js';
import { isMark, Kind, type Name } from '../name-table.js';
import { narrate } from './narrate.js';
import { Objects, type NamedObject } from './objects.js';

const UNKNOWN: Reached = { targets: [], complete: false };

interface Found extends NamedObject {
  readonly source: SetExpr;
}

export class FieldQuestions implements Questions {
  readonly #objects: Objects;
  /** By `Target.object`. */
  readonly #named = new Map<string, Found>();

  constructor(private readonly solution: FieldSolution) {
    this.#objects = new Objects(solution);
  }

  targetsOf(pointers: readonly Pointer[]): Reached {
    // Every file is opened before the first search, so that they are solved together.
    const sets = pointers.map((pointer) => this.#setOf(pointer));
    const answers = sets.map((set, index) =>
      set === undefined ? UNKNOWN : this.#reached(set, pointers[index].pointee),
    );
    return { targets: answers.flatMap(({ targets }) => targets), complete: answers.every(({ complete }) => complete) };
  }

  mayBeNull(pointer: Pointer): boolean {
    const set = this.#setOf(pointer);
    return set !== undefined && this.solution.namesIn(set).some(({ kind }) => kind === Kind.Null);
  }

  cellsOf(object: string): readonly Cell[] {
    const { shape, cell } = this.#named.get(object) ?? {};
    if (!shape || this.solution.isInterim) return [];
    const { names } = this.solution.linker.world;
    const cells: Cell[] = [];
    const seen = new Set<string>();
    const add = (type: Shape, path: string, set: () => SetVariable): void => {
      const element = elementOf(type);
      const field = type.kind === 'array' && path !== '' ? `${path}[]` : path;
      if (element.kind === 'pointer') cells.push({ field, ...this.#reached(set(), element.pointee) });
      // The objects of one type share their cells, so a second would show nothing new.
      if (element.kind !== 'record' || seen.size === seen.add(element.key).size) return;
      element.members.forEach(({ name, shape: inner }, index) =>
        add(inner, [field, name].filter(Boolean).join('.'), () => names.cell(scalarOf(memberOf(element, index))).read),
      );
    };
    add(shape, '', cell ?? ((): SetVariable => names.cell({ shape: elementOf(shape) }).read));
    return cells;
  }

  explain(pointer: Pointer, wanted: Wanted, arrival: TraceStep): TraceStep[] | undefined {
    const set = this.#setOf(pointer);
    if (set === undefined) return undefined;
    const isWanted = ({ name, span }: Target): boolean =>
      name === wanted.name && (!wanted.span || keyOfSpan(span) === keyOfSpan(wanted.span));
    const found = this.#find(set, pointer.pointee).find(({ target }) => isWanted(target));
    const chain = found && this.solution.linker.world.root.chain(found.source, set);
    return chain && narrate(this.solution, this.#objects, found, chain, arrival);
  }

  #reached(set: SetVariable, pointee: Shape | undefined): Reached {
    const found = this.#find(set, pointee);
    for (const each of found) if (each.target.object !== undefined) this.#named.set(each.target.object, each);
    const solved = this.solution.namesIn(set);
    // A number that a union or a copy has put in a pointer is all that is known of it.
    const isNumber = found.length === 0 && solved.some(({ kind }) => kind === Kind.Number);
    return { targets: found.map(({ target }) => target), complete: !isNumber && !solved.some(isMark) };
  }

  #find(set: SetVariable, pointee: Shape | undefined): Found[] {
    const { root, table } = this.solution.linker.world;
    const searched = pointee?.kind === 'function' ? [] : root.searchLowerBounds(set);
    return [...searched, ...root.sharedLowerBounds(set)].flatMap((source) => {
      const object = this.#objects.of(table.nameOf(source) as Name, pointee);
      return object ? { ...object, source } : [];
    });
  }

  /** Undefined while the solver is at work. */
  #setOf({ routine, value, inMemory }: Pointer): SetVariable | undefined {
    const { solution } = this;
    const body = solution.isInterim
      ? undefined
      : solution.links.files.get(routine.unit.path)?.open(routine.body.symbol);
    if (!body) return undefined;
    return inMemory ? body.values.contentsOf(value) : body.values.variableOf(value);
  }
}
