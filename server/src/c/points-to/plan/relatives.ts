import type { FlowGraph } from '../flow/graph.js';
import { Kinship } from '../memory/kinship.js';
import { partsAt } from '../memory/layout.js';

/** Collects the signs that one type stands in for another. */
export function kinshipOf(graphs: readonly FlowGraph[], isStrict: boolean): Kinship {
  const kinship = new Kinship(isStrict);
  for (const { puns, nodes } of isStrict ? graphs : []) {
    for (const [from, to] of puns) kinship.relate(from, to);
    for (const node of nodes) {
      if (node.op !== 'move' || !('record' in node.move) || !kinship.learn(node.move.record)) continue;
      const { record } = node.move;
      const bases = partsAt(record, 0).filter((part) => part !== record && part.kind === 'record' && !part.union);
      for (const base of bases) kinship.relate(record.name, base.name);
    }
  }
  return kinship;
}
