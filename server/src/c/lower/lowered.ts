/** What a top-level declaration is lowered to. It counts in tokens, so it holds wherever the text moves. */
import type { DiagnosticCode } from '../../analysis/findings.js';
import type { Body, CSymbol } from '../ir/unit.js';
import type { Range } from '../syntax/ast.js';

export interface Problem extends Range {
  readonly code: DiagnosticCode;
  readonly message: string;
  /** A missing header would explain it. */
  readonly undeclared: boolean;
}

export interface LoweredBody {
  readonly code: Omit<Body, 'places'>;
  /** The first and last token of each place. */
  readonly ranges: Int32Array;
}

export type UnplacedSymbol = Omit<CSymbol, 'span'>;

/** A symbol that is declared inside a function, or by being used. */
export interface OwnSymbol {
  readonly symbol: UnplacedSymbol;
  readonly token: number | undefined;
}

export interface Lowered {
  readonly bodies: readonly LoweredBody[];
  readonly symbols: readonly OwnSymbol[];
  /** The ids of the symbols that it needs. */
  readonly uses: readonly string[];
  readonly exposed: readonly string[];
  readonly problems: readonly Problem[];
}
