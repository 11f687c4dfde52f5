/** From ids back to types. Two structs of one tag have one id, and then nothing is concluded from it. */
import type { SetVariable } from '../../../../../../solver/src/index.js';
import type { RecordShape, Shape, TypeId } from '../../../ir/shape.js';
import type { FieldSolution } from '../../field/field-solution.js';
import { cellIdOf, elementOf, type Part } from '../../field/memory/parts.js';
import { Kind, type Name } from '../../field/name-table.js';

export class Types {
  readonly #layouts = new Map<TypeId, Shape | undefined>();
  readonly #parts = new Map<string, Part | undefined>();
  readonly #pointees = new Map<SetVariable, RecordShape | null>();

  constructor(private readonly solution: FieldSolution) {
    const { layouts } = solution.linker.world;
    const types = new Map<string, Shape>();
    for (const { summary } of solution.links.files.values()) {
      for (const type of summary.types) {
        if (types.has(type.key)) continue;
        for (const each of [type, ...layouts.recordsIn(type)]) types.set(each.key, each);
      }
    }
    for (const type of types.values()) {
      // Integers of one size have one id.
      this.#layouts.set(type.id, type.kind === 'record' && this.#layouts.has(type.id) ? undefined : type);
      for (const part of type.kind === 'record' ? layouts.scalarsOf(type) : [{ shape: type }]) {
        const id = cellIdOf(part);
        this.#parts.set(id, part.owner && this.#parts.has(id) ? undefined : part);
      }
    }
  }

  /** The type with its members, which a pointer's own type lacks. */
  layoutOf(type: Shape): Shape {
    return (type.kind === 'opaque' && type.isRecord ? this.#layouts.get(type.id) : undefined) ?? type;
  }

  /** What is in each pointer of the type, though no store puts it there. */
  filledOf(id: TypeId): SetVariable {
    const [{ names }, type] = [this.solution.linker.world, this.#layouts.get(id)];
    return type ? names.ofMembers(Kind.Filled, type) : names.variable(Kind.Filled, id);
  }

  partOf(cell: string): Part | undefined {
    return this.#parts.get(cell);
  }

  /** The record that a variable of the field solution is declared to point to. */
  pointeeOf(variable: SetVariable): RecordShape | undefined {
    let pointee = this.#pointees.get(variable);
    if (pointee === undefined) {
      const name = this.solution.linker.world.table.nameOf(variable);
      const type = name && this.#typeOf(name);
      const layout = type?.kind === 'pointer' ? this.layoutOf(type.pointee) : undefined;
      this.#pointees.set(variable, (pointee = layout?.kind === 'record' ? layout : null));
    }
    return pointee ?? undefined;
  }

  #typeOf({ kind, id, index }: Name): Shape | undefined {
    if (kind === Kind.MemberCell || kind === Kind.UnnamedCell) return this.#parts.get(id)?.shape;
    if (kind !== Kind.Parameter && kind !== Kind.Result && kind !== Kind.VariableCell) return undefined;
    const entity = this.solution.links.entities.get(id);
    const shape = entity && entity.routines.length <= 1 ? entity.symbol.shape : undefined;
    if (shape?.kind !== 'function') return shape && elementOf(shape);
    return kind === Kind.Result ? shape.result : shape.parameters.at(index);
  }
}
