/** What flows in a refinement. Each source is one of the solver's constants. */
import type { SetExpr, SetVariable, Universe } from '../../../../../solver/src/index.js';
import type { RecordLayout, LayoutType } from '../../ir/layout-type.js';
import type { Entity, Routine } from '../../link/program.js';
import type { FieldSolution } from '../field/field-solution.js';
import { Kind, type Mark } from '../field/name-table.js';
import type { Frame } from './frames.js';
import type { Point } from './program/callers.js';
import type { ProgramIndex } from './program/index.js';
import { keyOf, layoutTypeOf, type Referent, type Typing } from './referents.js';
import type { Subobject } from './subobjects.js';

/** A referent, in the calling context that made it. */
export interface MemoryObject {
  readonly id: number;
  readonly referent: Referent;
  readonly context: Frame | undefined;
  /** Absent if it has no type. */
  readonly whole: Subobject | undefined;
  /** It stands for all that an allocator hands out, and so may be any of those objects. */
  readonly isSummary?: boolean;
}

/**
 * A hidden location is no target, but loads and stores still go through it: it fails rule *used as*, or it only has
 * the contents of the target. One that the code is seen to use as another type is never hidden by that rule.
 */
export type Standing = 'shown' | 'hidden' | 'punned';

export interface Location {
  readonly kind: 'location';
  readonly object: MemoryObject;
  /** Absent if it may be anywhere in the object. */
  readonly at: Subobject | undefined;
  readonly standing: Standing;
}

/** Rule *used as*, put off until the objects are known. Once it `isFinal`, later uses say nothing of them. */
export interface TypeFilter {
  readonly type: RecordLayout | undefined;
  readonly typing: Typing;
  readonly isFinal: boolean;
  /** It has been a pointer to some type of data, so it holds no function. */
  readonly isData?: boolean;
  readonly isCastToRaw?: boolean;
}

export const NO_FILTER: TypeFilter = { type: undefined, typing: 'declared', isFinal: false };

/** All that the field solution has in a variable. As an address, it may be any. */
export interface Unrefined {
  readonly kind: 'unrefined';
  readonly variable: SetVariable;
  readonly filter: TypeFilter;
  /** Its numbers have been left behind. */
  readonly isAddress: boolean;
  /** As for a location. */
  readonly isHidden: boolean;
}

export type Source =
  | Location
  | Unrefined
  | { readonly kind: 'function'; readonly entity: Entity }
  | { readonly kind: 'null' | 'number' }
  | ({ readonly kind: 'mark'; readonly mark: Mark } & Point)
  /** An argument of a function that nothing calls, and what it is declared to point to. */
  | { readonly kind: 'uncalled'; readonly routine: Routine; readonly type: LayoutType | undefined };

const KINDS = { mark: Kind.Mark, null: Kind.Null, number: Kind.Number } as const;

/** Itself, or in a variable of the field solution. */
export function includesKind(solution: FieldSolution, sources: readonly Source[], kind: keyof typeof KINDS): boolean {
  return sources.some(
    (source) =>
      source.kind === kind ||
      (source.kind === 'unrefined' && !source.isHidden && solution.holds(source.variable, KINDS[kind])),
  );
}

export class Sources {
  readonly null: SetExpr;
  readonly number: SetExpr;
  readonly #byExpr = new Map<SetExpr, Source>();
  readonly #byKey = new Map<string | Entity, SetExpr>();
  readonly #objects = new Map<Frame | undefined, Map<string, MemoryObject>>();
  readonly #locations: Record<Standing, Map<Subobject | undefined, SetExpr>[]> = { shown: [], hidden: [], punned: [] };
  #objectCount = 0;

  constructor(
    private readonly universe: Universe,
    private readonly index: ProgramIndex,
  ) {
    this.null = this.#make({ kind: 'null' });
    this.number = this.#make({ kind: 'number' });
  }

  of(expr: SetExpr): Source {
    return this.#byExpr.get(expr) as Source;
  }

  function(entity: Entity): SetExpr {
    return this.#intern(entity, { kind: 'function', entity });
  }

  uncalled(routine: Routine, type: LayoutType | undefined): SetExpr {
    return this.#intern(`${routine.key} uncalled ${type?.id}`, { kind: 'uncalled', routine, type });
  }

  mark(mark: Mark, { routine, value }: Point): SetExpr {
    return this.#intern(`${mark} ${value} ${routine.key}`, { kind: 'mark', mark, routine, value });
  }

  unrefined(variable: SetVariable): SetExpr {
    return this.variant({ kind: 'unrefined', variable, filter: NO_FILTER, isAddress: false, isHidden: false });
  }

  variant(source: Unrefined): SetExpr {
    const { variable, filter, isAddress, isHidden } = source;
    const flags = [filter.isFinal, filter.isData ?? false, filter.isCastToRaw ?? false, isAddress, isHidden].reduce(
      (sum, flag) => 2 * sum + Number(flag),
      0,
    );
    return this.#intern(`${variable} ${flags} ${filter.typing} ${filter.type?.key}`, source);
  }

  object(referent: Referent, context?: Frame): MemoryObject {
    const objects = this.#objects.get(context) ?? new Map<string, MemoryObject>();
    this.#objects.set(context, objects);
    const key = keyOf(referent);
    let object = objects.get(key);
    if (object) return object;
    const layout = layoutTypeOf(referent);
    const whole = layout && layout.kind !== 'opaque' ? this.index.wholeOf(layout, referent.kind === 'heap') : undefined;
    objects.set(key, (object = { id: this.#objectCount++, referent, context, whole }));
    return object;
  }

  start(referent: Referent, context?: Frame): SetExpr {
    const object = this.object(referent, context);
    return this.location(object, object.whole, 'shown');
  }

  summary(referent: Referent): SetExpr {
    const key = `summary ${keyOf(referent)}`;
    const object = { id: this.#objectCount++, referent, context: undefined, whole: undefined, isSummary: true };
    const location = this.#byKey.get(key) ?? this.location(object, undefined, 'shown');
    this.#byKey.set(key, location);
    return location;
  }

  location(object: MemoryObject, at: Subobject | undefined, standing: Standing): SetExpr {
    const locations = (this.#locations[standing][object.id] ??= new Map<Subobject | undefined, SetExpr>());
    let location = locations.get(at);
    if (location === undefined) locations.set(at, (location = this.#make({ kind: 'location', object, at, standing })));
    return location;
  }

  #intern(key: string | Entity, source: Source): SetExpr {
    let expr = this.#byKey.get(key);
    if (expr === undefined) this.#byKey.set(key, (expr = this.#make(source)));
    return expr;
  }

  #make(source: Source): SetExpr {
    const expr = this.universe.constant();
    this.#byExpr.set(expr, source);
    return expr;
  }
}
