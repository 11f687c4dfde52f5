/** The neighbourhood of a pointer: the objects that it may point to, what their fields may point to, and so on. */
import { groupBy } from '../../analysis/collections.js';
import type { Cell, Target } from '../../analysis/findings.js';
import type { Answers, Pause } from '../../analysis/language.js';
import { Rank } from '../../analysis/rank.js';
import type { Graph, GraphChoices, GraphField, GraphNode } from '../results.js';
import type { Focus } from './inspection.js';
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
/** An object that would add more nodes than this opens with each field's targets folded into its row. */
const CROWD = 20;
const ROOT = 'expression';

/** The fields of one object are one node. */
function idOf({ object, kind, name, type, span }: Target): string {
  return object === undefined ? `${kind} ${type ?? name} ${span?.file}:${span?.start}` : `object ${object}`;
}

/** What only a cast leads to, such as an integer at the end of a `char *`, has no arrow while a better target has one. */
function isFar({ kind, rank = 0, hasPointers }: Target): boolean {
  return rank >= Rank.Cast || (kind === 'variable' && rank === Rank.OtherType && !hasPointers);
}

/** Best first, one for each node. The first `count` are worth an arrow. */
function objectsOf(targets: readonly Target[]): { objects: Target[]; count: number } {
  const ranked = sortedSet(targets, compareTargets).toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  const distinct = [...groupBy(ranked, idOf).values()].map(([first]) => first);
  const near = distinct.filter((target) => !isFar(target));
  return { objects: [...near, ...distinct.filter(isFar)], count: near.length || distinct.length };
}

class GraphBuilder {
  readonly nodes = new Map<string, GraphNode>();
  readonly #waiting: Target[] = [];
  readonly #opened: ReadonlySet<string>;
  readonly #closed: ReadonlySet<string>;

  constructor(
    private readonly answers: Answers,
    { opened, closed }: GraphChoices,
    private readonly locator: Locator,
    private readonly pause?: Pause,
  ) {
    this.#opened = new Set(opened);
    this.#closed = new Set(closed);
  }

  fieldOf(owner: string, { field, complete, targets }: Cell, isChosen = false): GraphField {
    const { objects, count } = objectsOf(targets);
    const foldAfter = (count: number): string => `${owner} ${field} after ${count}`;
    let shown = isChosen || count <= SHOWN_TARGETS ? Math.min(count, SHOWN_TARGETS) : 0;
    while (this.#opened.has(foldAfter(shown))) shown += PAGE;
    // A fold of one would save no room.
    if (objects.length === shown + 1 && count > shown) shown++;

    const arrows = objects.slice(0, shown).map((target) => this.#add(target));
    if (objects.length > shown) {
      const id = foldAfter(shown);
      const label = `${objects.length - shown} ${shown > 0 ? 'more' : 'targets'}`;
      this.nodes.set(id, { id, kind: 'fold', label, fields: [], expandable: true });
      arrows.push(id);
    }
    return { name: field, complete, arrows };
  }

  /** The ids of the objects that open by themselves, nearest first. */
  openNearest(): string[] {
    const opened: string[] = [];
    for (const target of this.#waiting) {
      if (this.nodes.size > COMFORTABLE_NODES || !target.hasPointers) continue;
      const cells = this.#cellsOf(target);
      if (this.nodes.size + this.#countNew(cells) > COMFORTABLE_NODES) continue;
      this.#open(target, cells);
      opened.push(idOf(target));
    }
    return opened;
  }

  openChosen(): void {
    for (const target of this.#waiting) {
      const id = idOf(target);
      if (this.#opened.has(id) && !this.#closed.has(id)) this.#open(target, this.#cellsOf(target));
    }
  }

  #cellsOf({ object }: Target): readonly Cell[] {
    return object === undefined ? [] : (this.answers.contentsOf?.(object, this.pause) ?? []);
  }

  #countNew(cells: readonly Cell[], known: { has(id: string): boolean } = this.nodes): number {
    const added = cells.flatMap(({ field, targets }) => {
      const { objects, count } = objectsOf(targets);
      const shown = objects.slice(0, count > SHOWN_TARGETS ? 0 : count).map(idOf);
      return [...shown.filter((id) => !known.has(id)), ...(shown.length < objects.length ? [`fold ${field}`] : [])];
    });
    return new Set(added).size;
  }

  #open(target: Target, cells: readonly Cell[]): void {
    const id = idOf(target);
    // It goes by the object alone, so that opening another never changes it.
    const isCrowded = this.#countNew(cells, new Set()) > CROWD;
    const fields = cells.map((cell): GraphField => {
      const fold = { id: `${id} ${cell.field}`, count: new Set(cell.targets.map(idOf)).size };
      if (!isCrowded || fold.count === 0) return this.fieldOf(id, cell);
      if (this.#opened.has(fold.id)) return { ...this.fieldOf(id, cell, true), fold };
      return { name: cell.field, complete: cell.complete, arrows: [], fold };
    });
    this.nodes.set(id, { ...this.#nodeOf(target), fields, expandable: false });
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
    const extent = span && this.locator.extentOf(span);
    return { id: idOf(target), kind, label, extent, fields: [], expandable: target.hasPointers === true };
  }
}

export function graphOf(
  { programs, file, offset, locator }: Focus,
  choices: GraphChoices,
  pause?: Pause,
): Graph | undefined {
  for (const answers of programs) {
    const pointer = answers.pointsTo?.(file, offset);
    if (!pointer) continue;
    const cell = { ...pointer, field: '' };
    // What opens by itself is settled apart, so that a click never opens or closes another node.
    const untouched = new GraphBuilder(answers, { opened: [], closed: [] }, locator, pause);
    untouched.fieldOf(ROOT, cell, true);
    const opened = [...untouched.openNearest(), ...choices.opened];
    const builder = new GraphBuilder(answers, { ...choices, opened }, locator, pause);
    const root: GraphNode = {
      id: ROOT,
      kind: 'expression',
      label: locator.textOf(pointer.span),
      extent: locator.extentOf(pointer.span),
      fields: [builder.fieldOf(ROOT, cell, true)],
      expandable: false,
    };
    builder.openChosen();
    return { nodes: [root, ...builder.nodes.values()] };
  }
  return undefined;
}
