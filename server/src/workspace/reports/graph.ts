/** The neighbourhood of a pointer: the objects that it may point to, what their fields may point to, and so on. */
import type { Cell, Target } from '../../analysis/findings.js';
import type { Answers } from '../../analysis/language.js';
import type { Graph, GraphField, GraphNode } from '../results.js';
import type { Place } from './inspection.js';
import type { Locator } from './locator.js';
import { compareTargets, sortedSet } from './order.js';

/** Objects open by themselves, nearest first, while the picture stays within this many nodes. */
const COMFORTABLE_NODES = 10;
/**
 * Of the expression's own set, the rest is folded into one node. A field's larger set is folded whole, or the arrows of
 * a few fields would be a tangle. Each click on a fold opens another page.
 */
const SHOWN_TARGETS = 5;
const PAGE = 10;
const ROOT = 'expression';

/** The fields of one object are one node. */
function idOf({ object, kind, name, type, span }: Target): string {
  return object === undefined ? `${kind} ${type ?? name} ${span?.file}:${span?.start}` : `object ${object}`;
}

class GraphBuilder {
  readonly nodes = new Map<string, GraphNode>();
  readonly #waiting: Target[] = [];
  readonly #answers: Answers;
  readonly #opened: ReadonlySet<string>;
  readonly #locator: Locator;

  constructor(answers: Answers, opened: readonly string[], locator: Locator) {
    this.#answers = answers;
    this.#opened = new Set(opened);
    this.#locator = locator;
  }

  fieldOf(owner: string, { field, complete, targets }: Cell): GraphField {
    const objects = [...new Map(sortedSet(targets, compareTargets).map((target) => [idOf(target), target])).values()];
    const foldAfter = (count: number): string => `${owner} ${field} after ${count}`;
    let shown = owner === ROOT || objects.length <= SHOWN_TARGETS ? SHOWN_TARGETS : 0;
    while (this.#opened.has(foldAfter(shown))) shown += PAGE;
    // A fold of one would save no room.
    if (objects.length === shown + 1) shown++;

    const arrows = objects.slice(0, shown).map((target) => this.#add(target));
    if (objects.length > shown) {
      const id = foldAfter(shown);
      const label = `${objects.length - shown} ${shown > 0 ? 'more' : 'targets'}`;
      this.nodes.set(id, { id, kind: 'fold', label, fields: [], expandable: true });
      arrows.push(id);
    }
    return { name: field, complete, arrows };
  }

  /** What opens by itself is settled first, so that a click never closes another node. */
  openObjects(): void {
    const closed: Target[] = [];
    for (const target of this.#waiting) if (!this.#openIf(target, (cells) => this.#fits(cells))) closed.push(target);
    this.#waiting.splice(0, Infinity, ...closed);
    for (const target of this.#waiting) this.#openIf(target, () => this.#opened.has(idOf(target)));
  }

  #fits(cells: readonly Cell[]): boolean {
    const added = cells.flatMap(({ field, targets }) => {
      const ids = [...new Set(targets.map(idOf))];
      return ids.length > SHOWN_TARGETS ? [`fold ${field}`] : ids.filter((id) => !this.nodes.has(id));
    });
    return this.nodes.size + new Set(added).size <= COMFORTABLE_NODES;
  }

  #openIf(target: Target, isWanted: (cells: readonly Cell[]) => boolean): boolean {
    const id = idOf(target);
    const all = target.object === undefined ? [] : (this.#answers.contentsOf?.(target.object) ?? []);
    const cells = all.filter(({ targets, complete }) => targets.length > 0 || !complete);
    const opens = cells.length === 0 || isWanted(cells);
    const fields = opens ? cells.map((cell) => this.fieldOf(id, cell)) : [];
    this.nodes.set(id, { ...this.#nodeOf(target), fields, expandable: !opens });
    return opens;
  }

  #add(target: Target): string {
    const id = idOf(target);
    if (!this.nodes.has(id)) {
      this.nodes.set(id, this.#nodeOf(target));
      this.#waiting.push(target);
    }
    return id;
  }

  #nodeOf(target: Target): GraphNode {
    const { kind, name, type, span } = target;
    const spelled = target.label?.replace(/^`[^`]*` in /, '').replaceAll('`', '');
    const label = kind === 'variable' ? (spelled ?? name.replace(/[.[].*/, '')) : (type ?? spelled ?? name);
    const extent = span && this.#locator.extentOf(span);
    return { id: idOf(target), kind, label, extent, fields: [], expandable: false };
  }
}

/** `opened` holds the ids of the nodes that the user has expanded. */
export function graphOf({ programs, file, offset, locator }: Place, opened: readonly string[]): Graph | undefined {
  for (const answers of programs) {
    const pointer = answers.pointsTo?.(file, offset);
    if (!pointer) continue;
    const builder = new GraphBuilder(answers, opened, locator);
    const root: GraphNode = {
      id: ROOT,
      kind: 'expression',
      label: locator.textOf(pointer.span),
      extent: locator.extentOf(pointer.span),
      fields: [builder.fieldOf(ROOT, { ...pointer, field: '' })],
      expandable: false,
    };
    builder.openObjects();
    return { nodes: [root, ...builder.nodes.values()] };
  }
  return undefined;
}
