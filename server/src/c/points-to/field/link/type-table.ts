/** The types that the linked files use. Each has its rules linked for as long as one does. */
import { Counts } from '../../../../analysis/collections.js';
import { Signal, Signals } from '../../../../analysis/queries/signal.js';
import type { LayoutType, TypeId } from '../../../ir/layout-type.js';
import type { FileSystem } from '../file/system.js';
import { elementOf, type Layouts } from '../memory/parts.js';
import type { Need, Parts } from './parts.js';
import { addTypeRules, addUnionRules } from './type-rules.js';

export function needType(type: LayoutType, isView: boolean, need: Need): void {
  need(type.key, (emit) => addTypeRules(emit, type));
  if (type.kind === 'record' && type.union)
    need(`union ${isView} ${type.key}`, (emit) => addUnionRules(emit, type, isView));
}

/** The type, and the records that are embedded in it. */
export function typesIn(layouts: Layouts, type: LayoutType): readonly LayoutType[] {
  return type.kind === 'record' ? layouts.recordsIn(type) : [type];
}

export class TypeTable {
  /** By key: as a file's own, and as a part of one of those. */
  readonly #named = new Counts<string>();
  readonly #used = new Counts<string>();
  /** A union that no variable, member or allocation has is only a view of objects that are made as its variants. */
  readonly #made = new Counts<TypeId>();
  readonly #byId = new Map<TypeId, readonly LayoutType[]>();
  readonly #scalars = new Set<TypeId>();
  readonly #ofId = new Signals<TypeId>();
  readonly #ofScalars = new Signal();

  constructor(
    private readonly layouts: Layouts,
    private readonly parts: Parts,
  ) {}

  /** There are several if files define one tag in different ways. */
  withId(id: TypeId): readonly LayoutType[] {
    this.#ofId.read(id);
    return this.#byId.get(id) ?? [];
  }

  get scalars(): ReadonlySet<TypeId> {
    this.#ofScalars.read();
    return this.#scalars;
  }

  /** A file's system has come, or gone. */
  count({ types, unions }: FileSystem, by: 1 | -1): void {
    const turns = (counts: Counts<string>, key: string): boolean => counts.change(key, by) === Math.max(by, 0);
    const changed = new Set(unions.filter((id) => turns(this.#made, id)));
    const named = types.filter(({ key }) => turns(this.#named, key));
    for (const type of named.flatMap((whole) => typesIn(this.layouts, whole))) {
      if (!turns(this.#used, type.key)) continue;
      this.#list(type, by === 1);
      changed.add(type.id);
      for (const member of type.kind === 'record' ? type.members.map(({ layout }) => elementOf(layout)) : [])
        if (member.kind === 'record' && member.union && turns(this.#made, member.id)) changed.add(member.id);
    }
    for (const id of changed) {
      this.parts.setNeeds(id, (need) => this.withId(id).forEach((type) => needType(type, !this.#made.has(id), need)));
    }
  }

  #list(type: LayoutType, isUsed: boolean): void {
    const { id } = type;
    const others = this.withId(id).filter(({ key }) => key !== type.key);
    const types = isUsed ? [...others, type].sort((a, b) => (a.key < b.key ? -1 : 1)) : others;
    this.#byId.set(id, types);
    this.#ofId.touch(id);
    if (type.kind === 'record' || others.length > 0) return;
    if (isUsed) this.#scalars.add(id);
    else this.#scalars.delete(id);
    this.#ofScalars.touch();
  }
}
