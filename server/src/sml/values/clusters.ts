/** Values pass only between files that use each other. Each such cluster is solved alone, and kept until it changes. */
import { addTo } from '../../analysis/collections.js';
import type { Precision } from '../../analysis/language.js';
import type { Binding } from '../core/terms.js';
import type { Verdicts } from '../dry-run/verdicts.js';
import { ownerOf } from '../elaborate/context.js';
import { namedBy } from '../elaborate/environment.js';
import type { Elaborated } from '../elaborate/file.js';
import { KeptAnalyses } from './demand.js';
import type { Escapes } from './escapes.js';

/** The bindings of a cluster's parts. */
type Code = readonly (readonly Binding[])[];

/** Signatures, types and fixities hold no values. */
function keysUsedBy({ imports: { asked } }: Elaborated): (string | undefined)[] {
  const modules = [...asked.structures.values(), ...asked.functors.values()].map((entry) => entry?.named.key);
  return [...modules, ...[...asked.values.values()].map((entry) => entry && namedBy(entry.meaning).key)];
}

/** The parts of each file's cluster, in the order in which they run. */
function clustersOf(parts: readonly Elaborated[]): Map<string, Elaborated[]> {
  const paths = new Map(parts.map(({ part }) => [part.id, part.path]));
  const neighbours = new Map<string, string[]>();
  for (const user of parts) {
    for (const path of new Set(keysUsedBy(user).map((key) => key && paths.get(ownerOf(key))))) {
      if (!path) continue;
      addTo(neighbours, path, user.part.path);
      addTo(neighbours, user.part.path, path);
    }
  }
  const clusters = new Map<string, Elaborated[]>();
  for (const elaborated of parts) {
    const cluster = clusters.get(elaborated.part.path) ?? [];
    const reached = new Set(cluster.length === 0 ? [elaborated.part.path] : []);
    for (const path of reached) {
      clusters.set(path, cluster);
      for (const other of neighbours.get(path) ?? []) reached.add(other);
    }
    cluster.push(elaborated);
  }
  return clusters;
}

export function idOf(cluster: readonly Elaborated[]): string {
  return cluster[0].part.id;
}

/** What was worked out from each cluster's code, until that changes. */
class Kept<Result> {
  /** By the id of the cluster's first part. */
  readonly #kept = new Map<string, { code: Code; result: Result }>();

  /** `solve` may spend what it gave for the cluster before. */
  get(id: string, code: Code, solve: (bindings: readonly Binding[], earlier?: Result) => Result): Result {
    const kept = this.#kept.get(id);
    if (kept?.code.length === code.length && code.every((bindings, index) => bindings === kept.code[index]))
      return kept.result;
    this.#kept.delete(id);
    const result = solve(code.flat(), kept?.result);
    this.#kept.set(id, { code, result });
    return result;
  }

  keepOnly(ids: ReadonlySet<string>): void {
    for (const id of this.#kept.keys()) if (!ids.has(id)) this.#kept.delete(id);
  }
}

export class KeptValues {
  readonly analyses: KeptAnalyses;
  readonly escapes = new Kept<Escapes | undefined>();
  readonly verdicts = new Kept<Verdicts>();

  constructor(readonly precision: Precision) {
    this.analyses = new KeptAnalyses(precision);
  }

  /** As `clustersOf`. It lets go of the clusters that are no more. */
  clustersOf(parts: readonly Elaborated[]): Map<string, Elaborated[]> {
    const clusters = clustersOf(parts);
    const ids = new Set([...clusters.values()].map(idOf));
    for (const kept of [this.escapes, this.verdicts]) kept.keepOnly(ids);
    return clusters;
  }
}
