/** A file's system in the program's universe. */
import { ConstraintSystem } from '../../../../../../solver/src/index.js';
import type { Encoded } from '../../../../../../solver/src/index.js';
import type { CUnit } from '../../../ir/unit.js';
import type { Entity } from '../../../link/program.js';
import { BodyConstraints } from '../file/body.js';
import { BodyContext, originCount } from '../file/context.js';
import { symbolsOf, systemOf, type FileSystem } from '../file/system.js';
import { Kind } from '../name-table.js';
import { Names } from '../names.js';
import type { World } from './world.js';

export function bodyKey(unit: CUnit, symbol: string): string {
  return `${symbol} ${unit.path}`;
}

export class LinkedFile {
  readonly summary: FileSystem;
  readonly system: ConstraintSystem;
  readonly names: Names;
  /** The ids of the functions whose addresses it takes. */
  readonly addresses: readonly string[];

  /** `keys` has the key of each symbol's entity. `unit` is replaced by each later one that has the same code. */
  constructor(
    private readonly world: World,
    public unit: CUnit,
    readonly keys: ReadonlyMap<string, string>,
  ) {
    const { path } = unit;
    const summary = (this.summary = systemOf(unit));
    this.names = new Names(world.table, {
      ofSymbol: (symbol) => keys.get(symbol) ?? symbol,
      ofBody: (symbol) => `${symbol} ${path}`,
    });
    const parts: Encoded['parts'] = summary.names.map((name) => this.names.translate(name));
    this.system = new ConstraintSystem(world.universe);
    this.system.decode({ code: summary.code, parts }, () => this.#original());
    this.addresses = summary.names.flatMap(({ kind, id }) => (kind === Kind.Address ? id : []));
  }

  resolvesAs(entities: ReadonlyMap<string, Entity>): boolean {
    for (const [id, { key }] of entities) if (this.keys.get(id) !== key) return false;
    return true;
  }

  /** The constraints as they were before simplifying, with their origins. */
  #original(): ConstraintSystem {
    const { world, unit } = this;
    const emit = world.emitter(undefined, this.names);
    const symbols = symbolsOf(unit);
    for (const body of unit.bodies) {
      const origin = world.origins.reserve({ body: bodyKey(unit, body.symbol) }, originCount(body));
      new BodyConstraints(new BodyContext(emit, body, symbols, origin));
    }
    return emit.system;
  }
}
