/** Where a member's address, arithmetic or a cast takes each source. */
import type { SetExpr } from '../../../../../solver/src/index.js';
import type { RecordLayout, LayoutType } from '../../ir/layout-type.js';
import { contains } from '../field/memory/containment.js';
import { elementOf, type Layouts } from '../field/memory/parts.js';
import { Kind } from '../field/name-table.js';
import type { Demand, Move } from './demand.js';
import type { Point } from './program/callers.js';
import { fits } from './referents.js';
import type { Location, Sources, TypeFilter } from './sources.js';
import type { Subobject } from './subobjects.js';

/** The filter of a pointer that is now used as a `record`, or `isCast` to one. */
export function usedAs(layouts: Layouts, filter: TypeFilter, record: RecordLayout, isCast = false): TypeFilter {
  const { type } = filter;
  // A cast to a union only leads to one of its variants.
  const isStronger =
    type && (record.union || (contains(layouts, type, record) && !(type.union && filter.typing !== 'declared')));
  if (filter.isFinal || isStronger) return filter;
  const typing = !isCast || filter.type ? 'declared' : filter.typing === 'moved' ? 'moved' : 'cast';
  return { ...filter, type: record, typing };
}

/** The filter of a pointer that is now to bytes or narrow numbers. */
export function usedAsRaw(filter: TypeFilter): TypeFilter {
  return filter.type || filter.isFinal || filter.isCastToRaw ? filter : { ...filter, typing: 'raw' };
}

/** What a moved pointer is used as says less of its object than what it was used as before. */
function moved(filter: TypeFilter): TypeFilter {
  return filter.type ? { ...filter, isFinal: true } : filter.isFinal ? filter : { ...filter, typing: 'moved' };
}

export function isShownAs(layouts: Layouts, { object, at, standing }: Location, record: RecordLayout): boolean {
  if (standing !== 'shown') return standing === 'punned';
  const isMoved = !at || (at.isArray && at.parent !== undefined && at.type.kind === 'integer');
  return at?.as(record) !== undefined || fits(layouts, object.referent, record, isMoved ? 'moved' : 'cast');
}

export class Moves {
  readonly #sources: Sources;
  readonly #layouts: Layouts;

  constructor(private readonly demand: Demand) {
    this.#sources = demand.sources;
    this.#layouts = demand.index.world.layouts;
  }

  /** `&p->member` */
  member(record: RecordLayout, index: number): Move {
    const { layout, offset } = record.members[index];
    const own = elementOf(layout);
    const used = record.union && own.kind === 'record' ? own : record;
    const isRoom = layout.kind === 'array' && this.#layouts.isRaw(layout);
    const change = this.#move(
      `member ${record.key} ${index}`,
      (location) => {
        const { object, at, standing } = location;
        const found = at?.as(record)?.memberAs(record, index);
        if (found) return this.#sources.location(object, found, standing);
        // `&((union object *) p)->table` is `p` under another type.
        const same = offset === 0 && own.kind === 'record' ? (at?.as(own) ?? at) : undefined;
        const isShown = isShownAs(this.#layouts, location, used);
        return this.#sources.location(object, same, isShown ? standing : 'hidden');
      },
      (filter) => {
        const typed = usedAs(this.#layouts, filter, used);
        return isRoom ? moved(typed) : typed;
      },
    );
    return {
      ...change,
      apply: (source, itself) =>
        ['function', 'null', 'number'].includes(source.kind) ? undefined : change.apply(source, itself),
    };
  }

  /** `p + i` */
  element(element: LayoutType): Move {
    const type = elementOf(element);
    const isRecord = type.kind === 'record';
    return this.#move(
      `element ${type.id}`,
      ({ object, at, standing }) => {
        const array = isRecord ? at?.as(type) : at;
        const stays = array?.isArray && array.type.id === type.id;
        return this.#sources.location(object, stays ? array : undefined, standing);
      },
      (filter) => (isRecord ? usedAs(this.#layouts, filter, type) : moved(filter)),
    );
  }

  /** Arithmetic that no type describes. */
  get anywhere(): Move {
    return this.#move('anywhere', ({ object, standing }) => this.#sources.location(object, undefined, standing), moved);
  }

  /** `(struct job *) data` */
  cast(record: RecordLayout): Move {
    return {
      key: `cast ${record.key}`,
      apply: (source, itself) =>
        source.kind === 'unrefined'
          ? this.#sources.variant({ ...source, filter: usedAs(this.#layouts, source.filter, record, true) })
          : itself,
    };
  }

  /** `(void *) job` */
  castFrom(pointee: LayoutType): Move {
    const type = this.demand.index.types.layoutOf(elementOf(pointee));
    return {
      key: `cast from ${type.key}`,
      apply: (source, itself) => {
        if (source.kind !== 'unrefined') return itself;
        const filter =
          type.kind === 'record' ? usedAs(this.#layouts, source.filter, type) : { ...source.filter, isData: true };
        return this.#sources.variant({ ...source, filter });
      },
    };
  }

  /** `(char *) data` may be to any object. */
  get castToRaw(): Move {
    return this.#move(
      'cast to raw',
      ({ object, at, standing }) => this.#sources.location(object, at, standing),
      (filter) => ({ ...filter, isCastToRaw: true }),
    );
  }

  /** `(struct sockaddr *) &internet` */
  get pun(): Move {
    return this.#move(
      'pun',
      ({ object, standing }) => this.#sources.location(object, undefined, standing === 'hidden' ? standing : 'punned'),
      (filter) => ({ ...filter, isFinal: true }),
    );
  }

  /** A copy has the contents of its original, but is not it. */
  get copy(): Move {
    return {
      key: 'copy',
      apply: (source) => {
        if (source.kind === 'location') return this.#sources.location(source.object, source.at, 'hidden');
        if (source.kind === 'unrefined') return this.#sources.variant({ ...source, isHidden: true });
        // Only its being unknown matters.
        const unknown = this.demand.index.world.names.variable(Kind.StoredThrough, '', 1);
        return source.kind === 'mark' || source.kind === 'uncalled' ? this.#sources.unrefined(unknown) : undefined;
      },
    };
  }

  /** The second operand of `address + n`. */
  get summand(): Move {
    const { anywhere } = this;
    return {
      key: 'summand',
      apply: (source, itself) => {
        if (source.kind === 'number' || source.kind === 'null') return undefined;
        return anywhere.apply(source.kind === 'unrefined' ? { ...source, isAddress: true } : source, itself);
      },
    };
  }

  /** `(T *) n`: a number becomes a mark. */
  address(cast: Point, pointee?: LayoutType): Move {
    const { universe, index } = this.demand;
    const mark = (): SetExpr => this.#sources.mark('number', cast);
    return {
      key: `address ${pointee?.key} ${cast.value} ${cast.routine.key}`,
      apply: (source, itself) => {
        if (source.kind === 'number') return mark();
        if (source.kind !== 'unrefined') return itself;
        const filter =
          pointee?.kind === 'record'
            ? usedAs(this.#layouts, source.filter, pointee, true)
            : { ...source.filter, isCastToRaw: true };
        const address = this.#sources.variant({ ...source, filter, isAddress: true });
        return !source.isAddress && index.solution.holds(source.variable, Kind.Number)
          ? universe.union(address, mark())
          : address;
      },
    };
  }

  /** To the part of a copied record that a load wants. `path` leads there from the record. */
  inside(record: LayoutType, path: readonly number[]): Move {
    const follow = (start: Subobject | undefined): Subobject | undefined => {
      let [at, type] = [start?.as(record), record];
      for (const index of path) {
        at = at?.memberAs(type, index);
        if (type.kind === 'record') type = elementOf(type.members[index].layout);
      }
      return at;
    };
    return this.#move(
      `inside ${record.key} ${path.join()}`,
      ({ object, at, standing }) => this.#sources.location(object, follow(at), standing),
      (filter) => filter,
    );
  }

  #move(key: string, ofLocation: (location: Location) => SetExpr, ofFilter: (filter: TypeFilter) => TypeFilter): Move {
    return {
      key,
      apply: (source, itself) => {
        if (source.kind === 'location') return ofLocation(source);
        return source.kind === 'unrefined'
          ? this.#sources.variant({ ...source, filter: ofFilter(source.filter) })
          : itself;
      },
    };
  }
}
