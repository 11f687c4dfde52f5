import type { Finding } from '../analysis/findings.js';
import type { FileStore } from './files/file-store.js';
import { realPath } from './files/paths.js';
import { Locator } from './locator.js';
import type { SolvedProgram } from './program.js';
import { callSitesOf, diagnosticOf, diagnosticsOf, inspectionOf } from './reports.js';
import type { CallsResult, CheckResult, Inspection, Position, Summary } from './results.js';

export interface Solution {
  readonly files: FileStore;
  readonly versions: ReadonlyMap<string, number>;
  /** What `check` and `calls` cover. */
  readonly programs: readonly SolvedProgram[];
  /** Open files that lie in a root but are no part of its program. They are analysed for the editor alone. */
  readonly strays: readonly SolvedProgram[];
  readonly statistics: Readonly<Record<string, number>>;
}

export function hasRead({ compiled }: SolvedProgram, file: string): boolean {
  return compiled.some(({ reads }) => reads.get(file) !== undefined);
}

function findingsOf(programs: readonly SolvedProgram[]): Finding[] {
  return programs.flatMap(({ findings, answers }) => [
    ...findings,
    ...(answers?.findings() ?? []),
    ...(answers?.warnings?.() ?? []),
  ]);
}

/** The answers for one version of the files. It stays usable while the next is computed. */
export class Snapshot {
  readonly summary: Summary;
  readonly #solution: Solution;
  readonly #locator: Locator;

  constructor(solution: Solution) {
    const { files, versions, programs, strays } = solution;
    this.#solution = solution;
    this.#locator = new Locator(files, files);

    const diagnostics = diagnosticsOf(findingsOf([...programs, ...strays]), this.#locator);
    const error = programs.find((program) => program.error)?.error;
    const statistics = { ...solution.statistics };
    for (const [label, amount] of programs.flatMap(({ answers }) => Object.entries(answers?.statistics() ?? {})))
      statistics[label] = (statistics[label] ?? 0) + amount;
    this.summary = {
      diagnostics,
      versions,
      sourceCount: programs.reduce((count, { compiled }) => count + compiled.length, 0),
      error: error && diagnosticOf(error, this.#locator),
      statistics,
    };
  }

  check(): CheckResult {
    const { programs, strays } = this.#solution;
    return {
      diagnostics: strays.length === 0 ? this.summary.diagnostics : diagnosticsOf(findingsOf(programs), this.#locator),
    };
  }

  calls(): CallsResult {
    const calls = this.#solution.programs.flatMap(({ answers }) => answers?.calls?.() ?? []);
    return { calls: callSitesOf(calls, this.#locator) };
  }

  /** `position` is in `current`, which may be newer. Undefined if it has no counterpart in the text that was analysed. */
  inspect(position: Position, current: FileStore): Omit<Inspection, 'updating'> | undefined {
    const { files, programs, strays } = this.#solution;
    const file = this.#spellingOf(position.file);
    if (file === undefined) return { coverage: 'unread' };
    const locator = new Locator(files, current);
    const offset = locator.offsetOf({ ...position, file });
    if (offset === undefined) return undefined;

    const own = programs.filter((program) => hasRead(program, file));
    const readers = own.length > 0 ? own : strays.filter((program) => hasRead(program, file));
    const answers = readers.flatMap((program) => program.answers ?? []);
    return answers.length > 0 ? inspectionOf(answers, file, offset, locator) : { coverage: 'unread' };
  }

  /** The name under which a program read the file; with symbolic links it may be another. */
  #spellingOf(file: string): string | undefined {
    const all = [...this.#solution.programs, ...this.#solution.strays];
    if (all.some((program) => hasRead(program, file))) return file;
    const read = new Set<string>();
    for (const { reads } of all.flatMap(({ compiled }) => compiled))
      for (const [path, text] of reads) if (text !== undefined) read.add(path);
    const real = realPath(file);
    return [...read].find((path) => realPath(path) === real);
  }
}
