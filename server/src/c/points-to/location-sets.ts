import type { Location } from './memory/objects.js';

export type Locations = readonly Location[];

/** Makes equal sets of locations one array, so that what is worked out for a set is worked out once. */
export class LocationSets {
  readonly #byHash = new Map<number, Locations[]>();

  /** `locations` has no repeats. */
  intern(locations: Location[]): Locations {
    let hash = 0;
    for (const { serial } of locations) hash = (hash + Math.imul(serial, serial ^ 0x9e3779b9)) | 0;
    const candidates = this.#byHash.get(hash) ?? [];
    if (candidates.length === 0) this.#byHash.set(hash, candidates);
    const own = candidates.length > 0 ? new Set(locations) : undefined;
    const known = candidates.find(
      (other) => other.length === locations.length && other.every((item) => own?.has(item)),
    );
    if (!known) candidates.push(locations);
    return known ?? locations;
  }

  union(sets: readonly Locations[]): Locations {
    const distinct = [...new Set(sets)].filter((set) => set.length > 0);
    if (distinct.length === 1) return distinct[0];
    const all = new Set<Location>();
    for (const set of distinct) for (const location of set) all.add(location);
    return this.intern([...all]);
  }
}
