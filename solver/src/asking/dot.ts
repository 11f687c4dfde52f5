import { Kind } from '../expressions/kinds.js';
import { print } from '../expressions/printer.js';
import type { Resolver } from '../resolver.js';
import { selectedFrom, selectionsOf } from './selected.js';

function quoted(text: string): string {
  return `"${text
    .replace(/["\\]/g, '\\$&')
    .replace(/&/g, '&amp;')
    .replace(/\p{Cc}/gu, ' ')}"`;
}

/** The solved graph for Graphviz. Derived edges are dashed, unifications have no arrow, and clashes are red. */
export function toDot(resolver: Resolver): string {
  const { universe, sets, unifier, rows, reasons, clashes } = resolver;
  const { store } = universe;
  const nodes = new Set<number>();
  const edges = new Set<string>();
  const draw = (from: number, to: number, ...attributes: string[]): void => {
    nodes.add(from).add(to);
    edges.add(`  n${from} -> n${to}${attributes.length === 0 ? '' : ` [${attributes.join(', ')}]`};`);
  };
  const styleOf = (reason: number): string[] => (reasons.meeting(reason) === undefined ? [] : ['style=dashed']);

  sets.atoms.forEach((lower, upper, reason) => {
    if (reasons.isRetracted(reason)) return;
    draw(lower, upper, ...styleOf(reason));
    for (const { selector, covariant, target } of selectionsOf(resolver, lower, upper, reason)) {
      for (const source of sets.sourcesIn(sets.solutionOf(lower))) {
        for (const other of selectedFrom(resolver, selector, source)) {
          draw(covariant ? other : target, covariant ? target : other, 'style=dashed');
        }
      }
    }
  });
  unifier.trail.forEach((lower, upper, reason) => {
    if (store.sort(lower) === 'term') draw(lower, upper, 'dir=none', ...styleOf(reason));
  });
  for (const { lower, upper, reason, shapeOnly } of rows.all) if (!shapeOnly) draw(lower, upper, ...styleOf(reason));
  for (const { lower, upper } of clashes) draw(lower, upper, 'color=red');

  const boxes = [...nodes].map((expr) => {
    const shape = store.kind(expr) === Kind.Variable ? 'ellipse' : 'box';
    return `  n${expr} [label=${quoted(print(store, expr))}, shape=${shape}];`;
  });
  return ['digraph constraints {', '  rankdir=LR;', ...boxes, ...edges, '}', ''].join('\n');
}
