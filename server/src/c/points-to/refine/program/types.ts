/** From ids back to types. Two structs of one tag have one id, and then nothing is concluded from it. */
import type { SetVariable } from '../../../../../../solver/src/index.js';
import { remembered } from '../../../../analysis/collections.js';
import { memo } from '../../../../analysis/queries/memo.js';
import type { RecordLayout, LayoutType, TypeId } from '../../../ir/layout-type.js';
import { Stratum } from '../../../strata.js';
import type { FieldSolution } from '../../field/field-solution.js';
import { cellIdOf, elementOf, ownerOf, type Layouts, type Part } from '../../field/memory/parts.js';
import { Kind, type Name } from '../../field/name-table.js';

export class Types {
  /** By the key of a record, and the id of a cell. */
  readonly #cells = new Map<string, ReadonlyMap<string, Part>>();
  readonly #pointees = new Map<SetVariable, RecordLayout | null>();

  readonly partOf: (cell: string) => Part | undefined;

  constructor(private readonly solution: FieldSolution) {
    this.partOf = memo(solution.program.engine, Stratum.Code, (cell) => this.#findPart(cell));
  }

  /** The type with its members, which a pointer's own type lacks. */
  layoutOf(type: LayoutType): LayoutType {
    return (type.kind === 'opaque' && type.isRecord ? this.#withId(type.id) : undefined) ?? type;
  }

  /** What is in each pointer of the type, though no store puts it there. */
  filledOf(id: TypeId): SetVariable {
    const [{ names }, type] = [this.solution.linker.world, this.#withId(id)];
    return type ? names.ofMembers(Kind.Filled, type) : names.variable(Kind.Filled, id);
  }

  #findPart(cell: string): Part | undefined {
    const { types, world } = this.solution.linker;
    const [scalar] = types.withId(cell);
    if (scalar) return { layout: scalar };
    const parts = types
      .withId(ownerOf(cell))
      .flatMap((type) => (type.kind === 'record' ? (this.#cellsOf(type, world.layouts).get(cell) ?? []) : []));
    return parts.length === 1 ? parts[0] : undefined;
  }

  /** The record that a variable of the field solution is declared to point to. It is for searches, which read all the graph. */
  pointeeOf(variable: SetVariable): RecordLayout | undefined {
    let pointee = this.#pointees.get(variable);
    if (pointee === undefined) {
      const name = this.solution.linker.world.table.nameOf(variable);
      const type = name && this.#typeOf(name);
      const layout = type?.kind === 'pointer' ? this.layoutOf(type.pointee) : undefined;
      this.#pointees.set(variable, (pointee = layout?.kind === 'record' ? layout : null));
    }
    return pointee ?? undefined;
  }

  forgetPointees(): void {
    this.#pointees.clear();
  }

  #withId(id: TypeId): LayoutType | undefined {
    const types = this.solution.linker.types.withId(id);
    // Integers of one size have one id.
    return types.length > 1 && types[0].kind === 'record' ? undefined : types.at(0);
  }

  #cellsOf(record: RecordLayout, layouts: Layouts): ReadonlyMap<string, Part> {
    const list = (): Map<string, Part> => new Map(layouts.scalarsOf(record).map((part) => [cellIdOf(part), part]));
    return remembered(this.#cells, record.key, list);
  }

  #typeOf({ kind, id, index }: Name): LayoutType | undefined {
    if (kind === Kind.MemberCell || kind === Kind.UnnamedCell) return this.partOf(id)?.layout;
    if (kind !== Kind.Parameter && kind !== Kind.Result && kind !== Kind.VariableCell) return undefined;
    const entity = this.solution.program.entity(id);
    const layout = entity && entity.routines.length <= 1 ? entity.symbol.layout : undefined;
    if (layout?.kind !== 'function') return layout && elementOf(layout);
    return kind === Kind.Result ? layout.result : layout.parameters.at(index);
  }
}
