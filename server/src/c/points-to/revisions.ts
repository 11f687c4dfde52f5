/** Tells, after an edit, for which routines the solution still says what it said. */
import type { Routine } from '../link/program.js';
import type { Instance } from './constraints/instance.js';
import type { Instances } from './constraints/instances.js';
import type { Input } from './evaluate.js';

/** What the answers about one routine rest on. */
interface Revision {
  readonly instances: readonly Instance[];
  /** Those of the instances, which get new ones with new constraints. */
  readonly origins: readonly number[];
  readonly inputs: Set<Input>;
}

export class Revisions {
  /** By the key of a routine. */
  readonly #known = new Map<string, Revision>();

  constructor(private readonly instances: Instances) {}

  of({ key }: Routine): Revision {
    let revision = this.#known.get(key);
    if (!revision) {
      const instances = [...(this.instances.byRoutine.get(key) ?? [])];
      revision = { instances, origins: instances.map(({ firstOrigin }) => firstOrigin), inputs: new Set() };
      this.#known.set(key, revision);
    }
    return revision;
  }

  takeOver(earlier: Revisions, changed: ReadonlySet<Input>): void {
    for (const [key, revision] of earlier.#known) {
      const { instances, origins, inputs } = revision;
      const present = this.instances.byRoutine.get(key);
      const hasSameInstances =
        present?.size === instances.length &&
        instances.every((instance, index) => present.has(instance) && instance.firstOrigin === origins[index]);
      if (hasSameInstances && !overlap(inputs, changed)) this.#known.set(key, revision);
    }
  }
}

function overlap(a: ReadonlySet<Input>, b: ReadonlySet<Input>): boolean {
  if (b.size < a.size) return overlap(b, a);
  for (const input of a) if (b.has(input)) return true;
  return false;
}
