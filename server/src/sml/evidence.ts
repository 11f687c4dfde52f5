/** What comments, values and dry runs say about the exceptions that the types let escape. */
import type { Pause } from '../analysis/language.js';
import type { Binding } from './core/terms.js';
import { Verdicts } from './dry-run/verdicts.js';
import type { Elaborated } from './elaborate/file.js';
import type { Evidence } from './exceptions/ranking.js';
import type { Loaded } from './project/loader.js';
import { lacksCode } from './project/undeclared.js';
import { idOf, type KeptValues } from './values/clusters.js';
import { Escapes } from './values/escapes.js';

export function evidenceOf(
  { parts, isSilenced }: Loaded,
  clusterOf: (file: string) => readonly Elaborated[],
  kept: KeptValues,
  count: (label: string, amount: number) => void,
  pause?: Pause,
): Evidence {
  const files = new Map<Binding, string>();
  for (const { part, bindings } of parts) for (const binding of bindings) files.set(binding, part.path);
  const solve = (cluster: readonly Elaborated[]): Escapes | undefined => {
    // Code that was not read may call any function, and so fill any reference.
    if (cluster.some(lacksCode)) return undefined;
    const code = cluster.map(({ bindings }) => bindings);
    return kept.escapes.get(idOf(cluster), code, (bindings) => Escapes.solve(bindings, kept.precision));
  };
  const solved = new Map<readonly Elaborated[], Escapes | undefined>();
  const escapesAround = (binding: Binding): Escapes | undefined => {
    const cluster = clusterOf(files.get(binding) ?? '');
    if (!solved.has(cluster)) solved.set(cluster, solve(cluster));
    return solved.get(cluster);
  };
  const run = (bindings: readonly Binding[], earlier?: Verdicts): Verdicts => {
    const verdicts = new Verdicts(bindings, earlier, pause);
    count('declarations in dry runs', verdicts.runCount);
    return verdicts;
  };
  const tried = new Map<readonly Elaborated[], Verdicts>();
  const verdictsAround = (binding: Binding): Verdicts => {
    const cluster = clusterOf(files.get(binding) ?? '');
    const verdicts =
      tried.get(cluster) ??
      kept.verdicts.get(
        idOf(cluster),
        cluster.map(({ bindings }) => bindings),
        run,
      );
    tried.set(cluster, verdicts);
    return verdicts;
  };
  return {
    isSilenced,
    verdictOn: (binding, maker, key) => verdictsAround(binding).of(binding, maker, key),
    mayEscape: (binding, maker, key) => escapesAround(binding)?.mayEscape(binding, maker, key) ?? true,
    isStandardStream: (binding, term) => escapesAround(binding)?.isStandardStream(term) ?? false,
  };
}
