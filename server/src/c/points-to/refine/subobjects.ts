import type { LayoutType } from '../../ir/layout-type.js';
import { elementOf, type Part } from '../field/memory/parts.js';

/** A whole object of some type, or a member of one at any depth. The elements of an array are one. */
export class Subobject {
  readonly type: LayoutType;
  readonly isArray: boolean;
  /** A block may be an array too, though nothing says so. */
  private readonly isDeclaredArray: boolean;
  readonly offset: number;
  /** The outermost union that it is or lies in. */
  readonly union: Subobject | undefined;
  readonly #members: Subobject[] = [];

  constructor(
    layout: LayoutType,
    isArray: boolean,
    readonly parent?: Subobject,
    readonly index = 0,
  ) {
    const type = (this.type = elementOf(layout));
    this.isDeclaredArray = layout.kind === 'array';
    this.isArray = isArray || this.isDeclaredArray;
    this.offset = parent?.type.kind === 'record' ? parent.offset + parent.type.members[index].offset : 0;
    this.union = parent?.union ?? (type.kind === 'record' && type.union ? this : undefined);
  }

  /** Two scalars can overlap only if this is equal. */
  get start(): number {
    return (this.union ?? this).offset;
  }

  /** The cell of a scalar. */
  get part(): Part {
    const owner = this.parent?.type;
    return owner?.kind === 'record'
      ? { layout: this.type, owner, member: owner.members[this.index].name }
      : { layout: this.type };
  }

  /** As C spells it after the object's name. */
  get path(): string {
    const { parent } = this;
    if (parent?.type.kind !== 'record') return '';
    const { name } = parent.type.members[this.index];
    return parent.path + (parent.isDeclaredArray ? '[]' : '') + (name && `.${name}`);
  }

  /** The largest that begins at the same address. */
  get outermost(): Subobject {
    return this.parent?.offset === this.offset ? this.parent.outermost : this;
  }

  member(index: number): Subobject {
    const { type } = this;
    if (type.kind !== 'record') return this;
    return (this.#members[index] ??= new Subobject(type.members[index].layout, false, this, index));
  }

  /** Its member of the name that `record`'s has. Files that are built with other macros lay out one type differently. */
  memberAs(record: LayoutType, index: number): Subobject | undefined {
    const { type } = this;
    if (type.key === record.key || type.kind !== 'record' || record.kind !== 'record') return this.member(index);
    const { name } = record.members[index];
    const own =
      type.members[index]?.name === name ? index : type.members.findIndex((each) => name && each.name === name);
    return own < 0 ? undefined : this.member(own);
  }

  /** One at the same address whose type passes the test. */
  find(isWanted: (type: LayoutType) => boolean): Subobject | undefined {
    if (isWanted(this.type)) return this;
    const candidates: Subobject[] = [this, this.outermost];
    const seen = new Set<string>();
    for (const candidate of candidates) {
      const { type } = candidate;
      if (isWanted(type)) return candidate;
      if (type.kind !== 'record' || seen.size === seen.add(type.key).size) continue;
      for (let index = 0; type.members[index]?.offset === 0; index++) candidates.push(candidate.member(index));
    }
    return undefined;
  }

  as({ id }: LayoutType): Subobject | undefined {
    return this.find((type) => type.id === id);
  }
}
