/** A library model's constraints, made once and copied for each call. Each copy has its own locals and objects. */
import type { ConstraintSystem, Expr, Scheme, SetExpr } from '../../../../../../solver/src/index.js';
import type { Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { NO_ORIGIN } from '../emitter.js';
import { BodyConstraints } from '../file/body.js';
import { BodyContext } from '../file/context.js';
import type { Name } from '../name-table.js';
import { Names } from '../names.js';
import type { World } from './world.js';

const FIRST_ORIGIN = NO_ORIGIN + 1;

export class ModelScheme {
  /** The calls that it leaves to the linker, and those that pass a callback and its data. */
  readonly sites: readonly Value[];
  readonly handovers: readonly Value[];
  readonly types: ReadonlyMap<string, LayoutType>;
  /** That of the model's unit when it was made. */
  readonly version: number;
  readonly #scheme: Scheme;

  constructor(
    private readonly world: World,
    { body, entity, entities, home }: Routine,
  ) {
    const key = `* ${entity.key}`;
    const names = new Names(world.table, {
      ofBody: () => key,
      ofSymbol: (symbol) => (symbol === body.symbol ? key : (entities.get(symbol)?.key ?? symbol)),
    });
    const emit = world.emitter(undefined, names);
    const { sites, cx } = new BodyConstraints(new BodyContext(emit, body, home.symbols, FIRST_ORIGIN));
    [this.sites, this.handovers, this.types, this.version] = [sites, cx.handovers, emit.types, home.version];
    // Questions and the linker refer to any of its variables, so none may go.
    this.#scheme = emit.system.quantify(world.table.partsOf(key), emit.nothing, { simplify: false });
  }

  /** The copy's names have the id `key`. */
  copyInto(system: ConstraintSystem, key: string, firstOrigin: number): void {
    const { table } = this.world;
    const fresh = (part: Expr): SetExpr => {
      const { kind, index } = table.nameOf(part) as Name;
      return table.get(kind, key, index) as SetExpr;
    };
    const origin = (own: number): number => (own === NO_ORIGIN ? own : own - FIRST_ORIGIN + firstOrigin);
    system.instantiate(this.#scheme, undefined, { fresh, origin });
  }
}
