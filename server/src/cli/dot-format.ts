/** The call graph in Graphviz's language. Indirect calls are dashed. */
import type { CallsResult, Named } from '../workspace/results.js';
import { printable } from '../workspace/wording.js';
import { shownPath } from './terminal.js';

const OUTSIDE = '(outside)';

function quoted(text: string): string {
  return `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
}

/** Functions that share a name, as static ones may, are told apart by their files. */
function nodeNamer({ calls }: CallsResult): (named: Named) => string {
  const homes = new Map<string, Set<string>>();
  const note = ({ name, file }: Named): void => {
    if (file !== undefined) homes.set(name, (homes.get(name) ?? new Set<string>()).add(file));
  };
  for (const { caller, file, callees } of calls) {
    note({ name: caller, file });
    callees.forEach(note);
  }
  return ({ name, file }) =>
    quoted(file !== undefined && homes.get(name)?.size !== 1 ? `${name} (${shownPath(file)})` : name);
}

export function* callsDot(result: CallsResult): Generator<string> {
  const nodeOf = nodeNamer(result);
  const edges = new Set<string>();
  for (const { caller, file, indirect, complete, callees } of result.calls) {
    const from = nodeOf({ name: caller, file });
    for (const callee of callees) edges.add(`  ${from} -> ${nodeOf(callee)}${indirect ? ' [style=dashed]' : ''};`);
    if (indirect && !complete) edges.add(`  ${from} -> ${quoted(OUTSIDE)} [style=dotted];`);
  }
  yield* ['digraph calls {', '  rankdir=LR;', '  node [shape=box];'];
  yield* edges;
  yield '}';
}
