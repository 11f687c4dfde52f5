/** What lasts from one edit to the next: the universe, the names, and the constraints that hold whatever is linked. */
import { ConstraintSystem, type Universe } from '../../../../../../solver/src/index.js';
import type { FunctionLayout } from '../../../ir/layout-type.js';
import { Emitter } from '../emitter.js';
import { layoutsFor } from '../file/system.js';
import { isModelFunction } from '../functions.js';
import type { Layouts } from '../memory/parts.js';
import { Kind, NameTable } from '../name-table.js';
import { Names, traitsOfSelector } from '../names.js';
import type { SelectorName } from '../selector-names.js';
import { Origins } from './origins.js';
import { addCallback, addPairedCallback } from './outside.js';
import { Selectors } from './selectors.js';

export class World {
  readonly root: ConstraintSystem;
  readonly origins = new Origins();
  readonly layouts: Layouts;
  readonly table: NameTable;
  /** For keys, which need no scope. */
  readonly names: Names;

  constructor(
    pointerSize: number,
    readonly universe: Universe,
  ) {
    const root = (this.root = new ConstraintSystem(universe));
    this.layouts = layoutsFor(pointerSize);
    const table: NameTable = (this.table = new NameTable(universe, (name) => {
      const { variance, transparent } = traitsOfSelector(name);
      const select = selectors.byName[name.id as SelectorName];
      return universe.selector(
        name.id,
        variance,
        (source) => {
          const sourceName = table.nameOf(source);
          return sourceName && select(sourceName, source, name);
        },
        { transparent },
      );
    }));
    this.names = new Names(table);
    const selectors = new Selectors(this.emitter(root));
    [addCallback, addPairedCallback].forEach((add, way) =>
      root.onSource(
        this.names.variable(Kind.Callbacks, '', way),
        (source, into) => {
          const name = table.nameOf(source);
          if (name && !isModelFunction(name)) add(this.emitter(into), name.id, name.type as FunctionLayout);
        },
        0,
      ),
    );
  }

  emitter(system = new ConstraintSystem(this.universe), names = this.names): Emitter {
    return new Emitter(system, names, this.layouts);
  }
}
