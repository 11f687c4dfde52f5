/** Solves one file of the constraint language, outside any workspace. */
import { SolvedFile } from '../constraints/solved-file.js';
import type { FileStore } from './files/file-store.js';
import { stepsOf } from './reports/diagnostics.js';
import { Locator } from './reports/locator.js';
import type { Step } from './results.js';

export interface Inconsistency extends Step {
  /** The statements that lead from the one expression to the other. */
  readonly trace: readonly Step[];
}

export interface SolvedConstraints {
  /** What keeps the file from being solved, in the order of the text. */
  readonly faults: readonly Step[];
  readonly inconsistencies: readonly Inconsistency[];
  solutions(): Map<string, string[]>;
  dot(): string;
  statistics(): Record<string, number>;
}

export function solveConstraints(file: string, files: FileStore): SolvedConstraints {
  const solved = new SolvedFile(file, files.read(file) ?? '');
  const locator = new Locator(files, files);
  const faults = stepsOf(
    solved.findings.filter(({ code }) => code !== 'inconsistent'),
    locator,
  );
  const inconsistencies = solved.findings
    .filter(({ code }) => code === 'inconsistent')
    .map(({ span, message, trace = [] }) => ({ ...locator.extentOf(span), message, trace: stepsOf(trace, locator) }));
  return {
    faults,
    inconsistencies,
    solutions: () => solved.solutions(),
    dot: () => solved.dot(),
    statistics: () => solved.statistics(),
  };
}
