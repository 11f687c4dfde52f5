/** The questions about names that a language may also answer. */
import type { Span } from './findings.js';
import type { Answers } from './language.js';

export type SymbolKind = 'module' | 'interface' | 'function' | 'variable' | 'type' | 'constructor' | 'exception';

export interface DeclaredSymbol<Place = Span> {
  readonly name: string;
  readonly kind: SymbolKind;
  /** Its type, or the keyword that declares it. */
  readonly detail: string;
  readonly whole: Place;
  /** Its name, which lies inside that. */
  readonly selection: Place;
  readonly children: readonly DeclaredSymbol<Place>[];
}

export interface Navigation {
  /** Each place that names what is named at `offset`. */
  referencesAt(file: string, offset: number, withDeclaration: boolean): readonly Span[];
  symbolsIn(file: string): readonly DeclaredSymbol[];
}

export function canNavigate(answers: Answers): answers is Answers & Navigation {
  return 'referencesAt' in answers;
}
