/** A file's system in the program's universe. */
import { ConstraintSystem, type Encoded } from '../../../../../../solver/src/index.js';
import type { Body } from '../../../ir/unit.js';
import { bodyKey, type LinkedUnit } from '../../../link/program.js';
import { BodyConstraints } from '../file/body.js';
import { BodyContext, originCount } from '../file/context.js';
import type { FileSystem } from '../file/system.js';
import { Kind } from '../name-table.js';
import { Names } from '../names.js';
import type { World } from './world.js';

/** One section of a file. */
export class LinkedFile {
  readonly system: ConstraintSystem;
  readonly names: Names;
  /** The ids of the functions whose addresses it takes. */
  readonly addresses: readonly string[];
  /** That of `home` when it was made. */
  readonly version: number;

  /** `bodies` are replaced by each later list that has the same code. */
  constructor(
    private readonly world: World,
    readonly home: LinkedUnit,
    public bodies: readonly Body[],
    readonly summary: FileSystem,
  ) {
    this.version = home.version;
    this.names = new Names(world.table, {
      ofSymbol: (symbol) => home.entities.get(symbol)?.key ?? symbol,
      ofBody: (symbol) => bodyKey(home.unit, symbol),
    });
    const parts: Encoded['parts'] = summary.names.map((name) => this.names.translate(name));
    this.system = new ConstraintSystem(world.universe);
    this.system.decode({ code: summary.code, parts }, () => this.#original());
    this.addresses = summary.names.flatMap(({ kind, id }) => (kind === Kind.Address ? id : []));
  }

  /** The constraints as they were before simplifying, with their origins. */
  #original(): ConstraintSystem {
    const { world, home } = this;
    const emit = world.emitter(undefined, this.names);
    for (const body of this.bodies) {
      const origin = world.origins.reserve({ body: bodyKey(home.unit, body.symbol) }, originCount(body));
      new BodyConstraints(new BodyContext(emit, body, home.symbols, origin));
    }
    return emit.system;
  }
}
