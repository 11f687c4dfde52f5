/** Finds what a position is about. */
import { groupBy } from '../analysis/collections.js';
import type { Span } from '../analysis/findings.js';
import { spanOf, type Binding, type Pattern, type Term, type ValueBinding, type Variable } from './core/terms.js';
import { termsOf, variablesOf, walk } from './core/walk.js';
import type { Type } from './types/type.js';

export type Subject = Term | Variable;

export interface Subjects {
  readonly span: Span;
  /** The term or variable there: in a functor's body, one for each expansion. */
  readonly copies: readonly Subject[];
  /** In a functor's body, the type that holds for any argument. */
  readonly type: Type;
  /** For a variable that a `val` binds, the terms that it is bound to. */
  readonly boundTo: readonly Term[];
}

export function isTerm(subject: Subject): subject is Term {
  return 'file' in subject;
}

class Finder {
  span?: Span;
  copies: Subject[] = [];
  boundTo: Term[] = [];

  constructor(
    readonly file: string,
    readonly offset: number,
    bindings: readonly Binding[],
  ) {
    this.#bindings(bindings);
    walk(bindings.flatMap(termsOf), (term) => this.#term(term));
  }

  #holds({ file, start, end }: Span): boolean {
    return start <= this.offset && this.offset < end && file === this.file;
  }

  #offer(subject: Subject, span: Span, source?: ValueBinding): void {
    if (!this.#holds(span)) return;
    const excess = this.span ? span.end - span.start - (this.span.end - this.span.start) : -1;
    // A derived form may wrap a term in another of the same extent; the inner one is what was written.
    if (excess < 0 || (excess === 0 && subject.kind !== this.copies[0].kind))
      Object.assign(this, { span, copies: [], boundTo: [] });
    if (excess > 0) return;
    this.copies.push(subject);
    if (source) this.boundTo.push(source.term);
  }

  #pattern(pattern: Pattern, source?: ValueBinding): void {
    if (this.#holds(pattern)) for (const variable of variablesOf(pattern)) this.#offer(variable, variable.span, source);
    if (
      source &&
      (pattern.kind === 'any' || pattern.kind === 'record') &&
      variablesOf(pattern).length === 0 &&
      this.#holds(pattern)
    )
      this.#offer(source.term, pattern);
  }

  #bindings(bindings: readonly Binding[]): void {
    for (const binding of bindings) {
      if (binding.kind === 'value') this.#pattern(binding.pattern, binding);
      else if (binding.kind === 'recursive')
        for (const { variable } of binding.functions) this.#offer(variable, variable.span);
    }
  }

  #term(term: Term): boolean {
    if (!this.#holds(term)) return false;
    if (term.kind !== 'fn' || !term.heads) this.#offer(term, term);
    else for (const head of term.heads.slice(1)) this.#offer(term.name ?? term, head);
    if (term.kind === 'let') this.#bindings(term.bindings);
    if ('rules' in term) for (const pattern of term.rules.flatMap(({ patterns }) => patterns)) this.#pattern(pattern);
    return true;
  }
}

function byFile(bindings: readonly Binding[]): Map<string | undefined, Binding[]> {
  return groupBy(bindings, (binding) => termsOf(binding).at(0)?.file);
}

export class Locator {
  readonly #bindings: ReadonlyMap<string | undefined, readonly Binding[]>;
  readonly #templates: ReadonlyMap<string | undefined, readonly Binding[]>;

  /** `templates` are the functors' bodies as they were checked. */
  constructor(bindings: readonly Binding[], templates: readonly Binding[]) {
    this.#bindings = byFile(bindings);
    this.#templates = byFile(templates);
  }

  bindingsIn(file: string): readonly Binding[] {
    return this.#bindings.get(file) ?? [];
  }

  subjectsAt(file: string, offset: number): Subjects | undefined {
    const { span, copies, boundTo } = new Finder(file, offset, this.bindingsIn(file));
    if (!span) return undefined;
    const { type } = new Finder(file, offset, this.#templates.get(file) ?? []).copies.at(0) ?? copies[0];
    return { span: spanOf(span), copies, type, boundTo };
  }
}
