/** Reads off the field solution which writes a load of a cell may find, so that its rules are stated only there. */
import type { SetExpr, SetVariable } from '../../../../../../solver/src/index.js';
import { areSameSets } from '../../../../analysis/collections.js';
import { memo, single } from '../../../../analysis/queries/memo.js';
import { pointerTo, VOID, type TypeId } from '../../../ir/layout-type.js';
import { Stratum } from '../../../strata.js';
import type { FieldSolution } from '../../field/field-solution.js';
import { Carrier, ownerOf } from '../../field/memory/parts.js';
import { extendsRecord } from '../../field/memory/prefixes.js';
import { Kind, type Name } from '../../field/name-table.js';
import type { Types } from './types.js';

export interface Overlap {
  /** The ids of the cells whose stores it may find. Its own is one. */
  readonly cells: ReadonlySet<string>;
  /** What is stored in each of those, its own first. */
  readonly written: readonly SetVariable[];
  /** The records that have those cells, and the types of those that are unnamed memory. */
  readonly types: ReadonlySet<TypeId>;
}

const RULES: readonly Kind[] = [Kind.Inlet, Kind.ReadByOffset, Kind.WrittenByOffset];
export const UNTYPED = pointerTo(VOID);

export class Overlaps {
  /** `read` is that set of a member's cell, or of unnamed memory. */
  readonly of: (read: SetVariable) => Overlap;
  /** Whether a copy of bytes of unknown type may write an object of the type. */
  readonly isCopiedInto: (type: TypeId) => boolean;

  constructor(
    private readonly solution: FieldSolution,
    private readonly types: Types,
  ) {
    const { engine } = solution.program;
    const { names, layouts } = solution.linker.world;
    this.of = memo(engine, Stratum.Refined, (read) => this.#search(read), {
      equals: (a, b) => areSameSets(a.cells, b.cells) && areSameSets(a.types, b.types),
    });
    const copiedInto = single(engine, Stratum.Refined, () => {
      const regions = solution.namesIn(names.variable(Kind.CopiedInto, ''));
      return new Set(
        regions.flatMap(({ type }) => (type ? [type, ...layouts.recordsIn(type)] : [])).map(({ id }) => id),
      );
    });
    this.isCopiedInto = memo(engine, Stratum.Refined, (type) => copiedInto().has(type));
  }

  /** From the cell's loads back to each store, along the edges that are rules about memory. */
  #search(read: SetVariable): Overlap {
    const { names, table, root, universe } = this.solution.linker.world;
    const own = table.nameOf(read) as Name;
    const [written, types] = [new Map<string, SetVariable>(), new Set<TypeId>()];
    const add = (kind: Kind, id: string): unknown => written.set(id, names.cellOf(kind, id).written);
    const addWithType = ({ kind, id }: Name): void => {
      add(kind, id);
      types.add(kind === Kind.MemberCell ? ownerOf(id) : id);
    };
    addWithType(own);
    const stepBack = root.searchBackwards();
    const reached = new Set<SetExpr>([read, ...[0, 1].map((index) => names.variable(Kind.Inlet, own.id, index))]);
    for (const variable of reached) {
      this.solution.sets.cellEdges.read(variable);
      stepBack(variable as SetVariable, undefined, (from, _, __, because) => {
        const name = table.nameOf(from);
        if (!name) return void (universe.isVariable(from) && reached.add(from));
        const { kind, id, index } = name;
        if (RULES.includes(kind)) reached.add(from);
        else if (kind === Kind.UnnamedCell && !isWritten(name)) reached.add(from).add(names.variable(Kind.Inlet, id));
        else if (kind === Kind.StoredThrough && index === 1) add(Kind.UnnamedCell, id);
        else if (isWritten(name) && (because === undefined || this.#agree(own.id, id))) addWithType(name);
      });
    }
    return { cells: new Set(written.keys()), types, written: [...written.values()] };
  }

  /**
   * Rule *used as*, for two cells whose types only meet. Pointers to data of different types are the same memory only if
   * one struct is laid out like the start of the other, or if one is unnamed memory of `void *`.
   */
  #agree(first: string, second: string): boolean {
    const { layouts } = this.solution.linker.world;
    const [a, b] = [first, second].map((id) => this.types.partOf(id));
    if (!a || !b || a.layout.id === b.layout.id || first === UNTYPED || second === UNTYPED) return true;
    if (layouts.carrierOf(a.layout) === Carrier.Function) return true;
    if (!a.owner || !b.owner || a.owner.union || b.owner.union) return false;
    return extendsRecord(layouts, a.owner, b.owner) || extendsRecord(layouts, b.owner, a.owner);
  }
}

function isWritten({ kind, index }: Name): boolean {
  return (kind === Kind.MemberCell || kind === Kind.UnnamedCell) && index === 0;
}
