import type { Finding } from '../analysis/findings.js';

/** A stretch of the text that is being read, in UTF-16 code units. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export type ProblemCode =
  'syntax' | 'type-error' | 'limit' | 'missing-include' | 'non-exhaustive-match' | 'redundant-match';

export function findingAt(file: string, { start, end }: Range, code: ProblemCode, message: string): Finding {
  return { span: { file, start, end }, code, message };
}
