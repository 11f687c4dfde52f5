import type { Location } from './memory/objects.js';

export type Locations = readonly Location[];

/** Makes equal sets of locations one array, so that what is worked out for a set is worked out once. */
export class LocationSets {
  readonly #byHash = new Map<number, Locations[]>();
  readonly #numbers = new Map<Locations, number>();
  readonly #unions = new Map<string, Locations>();
  readonly #singletons = new Map<Location, Locations>();
  /** How many locations all the sets hold. */
  weight = 0;
  readonly empty = this.intern([]);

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
    if (known) return known;
    candidates.push(locations);
    this.#numbers.set(locations, this.#numbers.size);
    this.weight += locations.length;
    return locations;
  }

  only(location: Location): Locations {
    let set = this.#singletons.get(location);
    if (!set) this.#singletons.set(location, (set = this.intern([location])));
    return set;
  }

  /** Of sets that are interned. */
  union(sets: readonly Locations[]): Locations {
    const distinct = sets.length === 1 ? sets : [...new Set(sets)].filter((set) => set.length > 0);
    if (distinct.length <= 1) return distinct[0] ?? this.empty;
    const key = distinct.map((set) => this.#numbers.get(set)).join();
    let union = this.#unions.get(key);
    if (!union) {
      const all = new Set<Location>();
      for (const set of distinct) for (const location of set) all.add(location);
      this.#unions.set(key, (union = this.intern([...all])));
    }
    return union;
  }
}
