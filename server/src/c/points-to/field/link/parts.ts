/** The small systems of types, symbols and calls. Each is linked for as long as something needs it. */
import type { ConstraintSystem } from '../../../../../../solver/src/index.js';
import type { Emitter } from '../emitter.js';
import type { World } from './world.js';

/** Parts with equal keys have equal constraints. */
export type Need = (key: string, add: (emit: Emitter) => void) => void;

interface Part {
  readonly key: string;
  readonly system: ConstraintSystem;
  owners: number;
}

export class Parts {
  readonly #byKey = new Map<string, Part>();
  readonly #byOwner = new Map<unknown, readonly Part[]>();

  constructor(private readonly world: World) {}

  /** From now on `owner` needs what `gather` asks for, and nothing else. */
  setNeeds(owner: unknown, gather?: (need: Need) => void): void {
    const { root } = this.world;
    const needed: Part[] = [];
    gather?.((key, add) => {
      let part = this.#byKey.get(key);
      if (!part) {
        const emit = this.world.emitter();
        add(emit);
        this.#byKey.set(key, (part = { key, system: emit.system, owners: 0 }));
        root.link(part.system);
      }
      part.owners++;
      needed.push(part);
    });
    for (const part of this.#byOwner.get(owner) ?? []) {
      if (--part.owners > 0) continue;
      this.#byKey.delete(part.key);
      root.unlink(part.system);
    }
    if (needed.length > 0) this.#byOwner.set(owner, needed);
    else this.#byOwner.delete(owner);
  }
}
