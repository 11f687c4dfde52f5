import type { Call } from '../analysis/findings.js';
import type { FileStore } from './files/file-store.js';
import { realPath } from './files/paths.js';
import type { SolvedProgram } from './program.js';
import { rankBoundaries } from './reports/boundaries.js';
import { callSitesOf } from './reports/calls.js';
import { diagnosticsOf, type ProjectFinding } from './reports/diagnostics.js';
import { pagesOfFacts } from './reports/facts.js';
import { headerFixesOf, healthOf, troublesOf } from './reports/health.js';
import type { Focus } from './reports/inspection.js';
import { Locator } from './reports/locator.js';
import type { CallsResult, CheckResult, DoctorResult, PlacedFact, Position, Summary } from './results.js';

export interface Solution {
  readonly files: FileStore;
  /** What `check` and `calls` cover. */
  readonly programs: readonly SolvedProgram[];
  /** Open files that lie in a root but are no part of its program. They are analysed for the editor alone. */
  readonly strays: readonly SolvedProgram[];
}

export function callsOf({ answers, results }: SolvedProgram): readonly Call[] {
  return (results.calls ??= answers?.calls?.() ?? []);
}

export function hasRead({ compiled }: SolvedProgram, file: string): boolean {
  return compiled.some(({ reads }) => reads.get(file) !== undefined);
}

function findingsOf(programs: readonly SolvedProgram[]): ProjectFinding[] {
  return programs.flatMap(({ findings, project }) => findings.map((finding) => ({ finding, project })));
}

/** The answers for one version of the files. It stays usable while the next is computed. */
export class Snapshot {
  readonly files: FileStore;
  readonly #solution: Solution;
  readonly #spellings = new Map<string, string | undefined>();

  constructor(solution: Solution) {
    this.files = solution.files;
    this.#solution = solution;
  }

  summary(versions: Summary['versions'], phases: Summary['statistics']): Summary {
    const { files, programs, strays } = this.#solution;
    const statistics = { ...phases };
    for (const [label, amount] of programs.flatMap(({ answers }) => Object.entries(answers?.statistics() ?? {})))
      statistics[label] = (statistics[label] ?? 0) + amount;
    const error = programs.find((program) => program.error)?.error;
    return {
      diagnostics: diagnosticsOf(findingsOf([...programs, ...strays]), files),
      versions,
      sourceCount: programs.reduce((count, { compiled, leftOut = [] }) => count + compiled.length + leftOut.length, 0),
      error: error && { ...new Locator(files, files).extentOf(error.span), message: error.message },
      troubles: troublesOf(programs, strays, files),
      headerFixes: headerFixesOf([...programs, ...strays], files),
      statistics,
    };
  }

  check(): CheckResult {
    return { diagnostics: diagnosticsOf(findingsOf(this.#solution.programs), this.files) };
  }

  calls(): CallsResult {
    return { calls: callSitesOf(this.#solution.programs.flatMap(callsOf), new Locator(this.files, this.files)) };
  }

  facts(): Generator<PlacedFact[], void> {
    const programs = this.#solution.programs.flatMap(({ answers }) => answers ?? []);
    return pagesOfFacts(programs, new Locator(this.files, this.files));
  }

  doctor(): DoctorResult {
    const { programs } = this.#solution;
    const bodiless = new Set(programs.flatMap(({ answers }) => answers?.bodiless?.() ?? []));
    const incomplete = programs.flatMap(({ answers }) => answers?.boundariesOfCalls?.() ?? []);
    const boundaries = rankBoundaries(incomplete, new Locator(this.files, this.files));
    return { ...healthOf(programs, this.files), functionsWithNoBody: [...bodiless].sort(), boundaries };
  }

  get programs(): readonly SolvedProgram[] {
    return this.#solution.programs;
  }

  /** Undefined in a file that was not read, and in text that is newer than the solution. */
  placeOf(position: Position, locator: Locator): Focus | undefined {
    const readers = this.readersOf(position.file);
    if (!readers) return undefined;
    const { file } = readers;
    const offset = locator.offsetOf({ ...position, file });
    const programs = readers.programs.flatMap(({ answers }) => answers ?? []);
    return offset === undefined ? undefined : { programs, file, offset, locator };
  }

  /** The solved programs that read a file, and their name for it: with symbolic links it may be another. */
  readersOf(path: string): { file: string; programs: readonly SolvedProgram[] } | undefined {
    if (!this.#spellings.has(path)) this.#spellings.set(path, this.#spellingOf(path));
    const file = this.#spellings.get(path);
    if (file === undefined) return undefined;
    const reads = (program: SolvedProgram): boolean => program.answers !== undefined && hasRead(program, file);
    const own = this.#solution.programs.filter(reads);
    const programs = own.length > 0 ? own : this.#solution.strays.filter(reads);
    return programs.length > 0 && !programs.some(({ results }) => results.isSuperseded)
      ? { file, programs }
      : undefined;
  }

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
