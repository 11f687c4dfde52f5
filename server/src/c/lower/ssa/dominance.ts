/** Dominators and their frontiers, after Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm". */
import type { DraftBlock } from './draft.js';

/** `blocks` are ordered. Dead code counts as coming after the text before it. */
export function findDominators(blocks: readonly DraftBlock[]): void {
  blocks[0].dominator = blocks[0];
  for (let changed = true; changed;) {
    let loops = false;
    changed = false;
    for (let order = 1; order < blocks.length; order++) {
      const block = blocks[order];
      const { predecessors } = block;
      let common = block.continues;
      // Last to first, so that a long `else if` is climbed once.
      for (let i = predecessors.length - 1; i >= 0; i--) {
        loops ||= predecessors[i].order >= order;
        if (predecessors[i].dominator) common = common ? commonDominator(common, predecessors[i]) : predecessors[i];
      }
      changed ||= common !== block.dominator;
      block.dominator = common;
    }
    changed &&= loops;
  }
  numberTree(blocks);
  for (let order = 1; order < blocks.length; order++) addToFrontiers(blocks[order]);
}

export function dominates(upper: DraftBlock, lower: DraftBlock): boolean {
  return upper.treeStart <= lower.treeStart && lower.treeStart < upper.treeStart + upper.treeSize;
}

function parentOf(block: DraftBlock): DraftBlock {
  return block.dominator ?? block;
}

function commonDominator(one: DraftBlock, other: DraftBlock): DraftBlock {
  while (one !== other) {
    if (one.order > other.order) one = parentOf(one);
    else other = parentOf(other);
  }
  return one;
}

/** Gives each subtree a range of numbers. A block's dominator comes before it, so no stack is needed. */
function numberTree(blocks: readonly DraftBlock[]): void {
  for (let order = blocks.length - 1; order > 0; order--) {
    const block = blocks[order];
    const parent = parentOf(block);
    block.treeStart = parent.treeSize;
    parent.treeSize += block.treeSize;
  }
  for (let order = 1; order < blocks.length; order++) blocks[order].treeStart += parentOf(blocks[order]).treeStart;
}

function addToFrontiers(join: DraftBlock): void {
  const { predecessors, dominator } = join;
  for (let i = 0; i < predecessors.length; i++) {
    for (let block = predecessors[i]; block !== dominator; block = parentOf(block)) {
      const frontier = (block.frontier ??= []);
      if (frontier.length > 0 && frontier[frontier.length - 1] === join) break;
      frontier.push(join);
    }
  }
}
