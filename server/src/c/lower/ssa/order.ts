import { DraftBlock } from './draft.js';

/**
 * The reachable blocks in reverse postorder, then the others, with their predecessors filled in. No edge is left
 * from dead code into live code, so what dead code assigns reaches nothing.
 */
export function orderBlocks(started: readonly DraftBlock[]): DraftBlock[] {
  const ordered: DraftBlock[] = [];
  for (const root of started) {
    if (root.visited) continue;
    const isEntry = ordered.length === 0;
    const before = root.textualPredecessor;
    if (!isEntry) root.continues = before?.visited ? before : started[0];
    const region = postorder(root);
    for (let i = region.length - 1; i >= 0; i--) {
      region[i].reachable = isEntry;
      region[i].order = ordered.push(region[i]) - 1;
    }
  }
  for (const block of ordered) {
    for (const { predecessors } of block.targets) {
      if (predecessors.length === 0 || predecessors[predecessors.length - 1] !== block) predecessors.push(block);
    }
  }
  return ordered;
}

function postorder(root: DraftBlock): DraftBlock[] {
  const finished: DraftBlock[] = [];
  const path = [root];
  // Targets are visited last to first, which keeps the result close to the order of the text.
  const remaining = [root.targets.length];
  root.visited = true;
  while (path.length > 0) {
    const top = path.length - 1;
    const block = path[top];
    const index = --remaining[top];
    if (index < 0) {
      finished.push(block);
      path.pop();
      remaining.pop();
      continue;
    }
    if (block.targets[index].reachable) block.targets[index] = new DraftBlock();
    const target = block.targets[index];
    if (target.visited) continue;
    target.visited = true;
    path.push(target);
    remaining.push(target.targets.length);
  }
  return finished;
}
