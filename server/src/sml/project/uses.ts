import type { Declaration, Expression, Literal } from '../syntax/ast.js';

const ITERATORS = new Set(['app', 'map', 'List.app', 'List.map']);

function isUse(expression: Expression | undefined): boolean {
  return expression?.kind === 'name' && (expression.text === 'use' || expression.text === 'PolyML.use');
}

function stringsIn(expression: Expression | undefined): Literal[] {
  if (expression?.kind === 'literal' && expression.type === 'string') return [expression];
  const isGroup = expression?.kind === 'list' || (expression?.kind === 'flat' && expression.items.length === 1);
  return isGroup ? expression.items.flatMap(stringsIn) : [];
}

function usesIn(expression: Expression): Literal[] {
  if (expression.kind === 'sequence') return expression.items.flatMap(usesIn);
  if (expression.kind !== 'flat') return [];
  const [first, second, third] = expression.items;
  if (expression.items.length === 1) return usesIn(first);
  if (isUse(first)) return stringsIn(second);
  return first.kind === 'name' && ITERATORS.has(first.text) && isUse(second) ? stringsIn(third) : [];
}

/** The files that a top-level declaration loads, as `use "a"` or `app use ["a", "b"]`. */
export function usesOf(declaration: Declaration): Literal[] {
  return declaration.kind === 'val' ? declaration.bindings.flatMap(({ body }) => usesIn(body)) : [];
}

/** A quick test, to spare most files a parse. */
export function mayUse(text: string): boolean {
  return /(?<!")\buse[\s([]*"/.test(text);
}
