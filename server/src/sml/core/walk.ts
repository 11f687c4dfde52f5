import type { Binding, Pattern, Term, Variable } from './terms.js';

export function termsOf(binding: Binding): readonly Term[] {
  if (binding.kind === 'exception') return [];
  return binding.kind === 'value' ? [binding.term] : binding.functions.map(({ term }) => term);
}

export function childrenOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'fn':
      return term.rules.map(({ body }) => body);
    case 'apply':
      return [term.callee, term.argument];
    case 'handle':
      return [term.body, ...term.rules.map(({ body }) => body)];
    case 'case':
      return [term.subject, ...term.rules.map(({ body }) => body)];
    case 'record':
      return term.fields.map(({ value }) => value);
    case 'list':
    case 'vector':
    case 'sequence':
      return term.items;
    case 'if':
      return [...term.branches.flatMap(({ test, body }) => [test, body]), term.otherwise];
    case 'primitive':
      return term.callbacks ?? [];
    case 'while':
      return [term.test, term.body];
    case 'raise':
      return [term.exception];
    case 'let':
      return [...term.bindings.flatMap(termsOf), term.body];
    default:
      return [];
  }
}

/** In the order of the text, outer terms first. `visit` gives false to leave out what is inside one. */
export function walk(roots: readonly Term[], visit: (term: Term) => unknown): void {
  const pending = roots.toReversed();
  for (let term; (term = pending.pop());) {
    if (visit(term) === false) continue;
    const children = childrenOf(term);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
  }
}

export function partsOf(pattern: Pattern): readonly Pattern[] {
  if (pattern.kind === 'record') return pattern.fields.map(({ value }) => value);
  if ('items' in pattern) return pattern.items;
  const part = pattern.kind === 'bind' ? pattern.inner : 'payload' in pattern ? pattern.payload : undefined;
  return part ? [part] : [];
}

export function variablesOf(pattern: Pattern): Variable[] {
  if (pattern.kind === 'bind' && !pattern.inner) return [pattern.variable];
  const variables = new Set<Variable>();
  const pending = [pattern];
  for (const next of pending) {
    if (next.kind === 'bind') variables.add(next.variable);
    for (const part of partsOf(next)) pending.push(part);
  }
  return [...variables];
}

export function variablesBoundBy(binding: Binding): readonly Variable[] {
  if (binding.kind === 'exception') return [];
  return binding.kind === 'value' ? variablesOf(binding.pattern) : binding.functions.map(({ variable }) => variable);
}
