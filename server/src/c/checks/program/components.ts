/**
 * The strongly connected components of the part of a graph that `roots` reach, each after all that it reaches.
 * Within a component, nodes are in the order in which a depth-first search leaves them.
 */
export function components<Node>(roots: Iterable<Node>, successors: (node: Node) => readonly Node[]): Node[][] {
  interface Visit {
    readonly node: Node;
    readonly index: number;
    readonly edges: readonly Node[];
    next: number;
    lowest: number;
    placed: boolean;
  }
  const visits = new Map<Node, Visit>();
  const result: Node[][] = [];
  const active: Visit[] = [];
  const left: Visit[] = [];

  function enter(node: Node): void {
    const index = visits.size;
    const visit = { node, index, edges: successors(node), next: 0, lowest: index, placed: false };
    visits.set(node, visit);
    active.push(visit);
  }

  function leave(visit: Visit): void {
    left.push(visit);
    const parent = active.at(-1);
    if (parent && visit.lowest < visit.index) {
      parent.lowest = Math.min(parent.lowest, visit.lowest);
      return;
    }
    const members = left.splice(left.findLastIndex((other) => other.index < visit.index) + 1);
    for (const member of members) member.placed = true;
    result.push(members.map((member) => member.node));
  }

  for (const root of roots) {
    if (!visits.has(root)) enter(root);
    for (let visit = active.at(-1); visit; visit = active.at(-1)) {
      if (visit.next === visit.edges.length) {
        active.pop();
        leave(visit);
        continue;
      }
      const target = visit.edges[visit.next++];
      const seen = visits.get(target);
      if (!seen) enter(target);
      else if (!seen.placed) visit.lowest = Math.min(visit.lowest, seen.index);
    }
  }
  return result;
}
