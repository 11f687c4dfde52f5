/** A λ-calculus with integers. Each abstraction has a label. */
export type Term =
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'integer' }
  | { readonly kind: 'function'; readonly label: string; readonly formal: string; readonly body: Term }
  | { readonly kind: 'application'; readonly callee: Term; readonly argument: Term };

export const integer: Term = { kind: 'integer' };

function termOf(term: Term | string): Term {
  return typeof term === 'string' ? { kind: 'variable', name: term } : term;
}

/** `fn('true', ['x', 'y'], 'x')` is λx.λy.x, with the labels `true` and `true1`. */
export function fn(label: string, formals: readonly string[], body: Term | string): Term {
  return formals.reduceRight<Term>(
    (inner, formal, index) => ({ kind: 'function', label: label + (index || ''), formal, body: inner }),
    termOf(body),
  );
}

export function app(callee: Term | string, ...args: (Term | string)[]): Term {
  return args.reduce<Term>(
    (inner, argument) => ({ kind: 'application', callee: inner, argument: termOf(argument) }),
    termOf(callee),
  );
}

export function lookUp<Meaning>(scope: ReadonlyMap<string, Meaning>, name: string): Meaning {
  const meaning = scope.get(name);
  if (meaning === undefined) throw new Error(`${name} is not bound`);
  return meaning;
}
