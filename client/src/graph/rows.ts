/** The rows of a box in the graph, and what a click on each does. */
import { basename } from 'node:path';
import type { GraphField, GraphNode } from '../../../server/src/lsp/protocol.js';

const MAX_LABEL = 32;

/** `source` shows a node's code. The others name a node, a fold, or the members of a node that lead nowhere. */
export interface Action {
  readonly verb: 'source' | 'expand' | 'collapse';
  readonly id: string;
}

export interface Row {
  readonly text: string;
  readonly style: 'name' | 'place' | 'field' | 'more';
  readonly field?: GraphField;
  readonly action?: Action;
  /** A button at its right-hand end. */
  readonly toggle?: Action & { readonly text: string };
}

function shorten(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.length > MAX_LABEL ? `${characters.slice(0, MAX_LABEL - 1).join('')}…` : characters.join('');
}

function outside(field: GraphField | undefined): string {
  return field?.complete === false ? ' + outside' : '';
}

function fieldRow(field: GraphField, action: Action | undefined): Row {
  const { name, arrows, fold } = field;
  const row: Row = { text: shorten(name) + outside(field), style: 'field', field, action };
  if (!fold) return row;
  const isOpen = arrows.length > 0;
  const toggle = {
    verb: isOpen ? 'collapse' : 'expand',
    id: fold.id,
    text: `${isOpen ? '−' : '+'}${fold.count}`,
  } as const;
  return { ...row, action: toggle, toggle };
}

function rowsOfIdle(
  node: GraphNode,
  idle: readonly GraphField[],
  opened: ReadonlySet<string>,
  source: Action | undefined,
): Row[] {
  // A fold of one would save no room.
  if (idle.length <= 1) return idle.map((field) => fieldRow(field, source));
  const id = `${node.id} idle`;
  const text = `${idle.length} ${idle.every(({ complete }) => complete) ? 'lead nowhere' : 'have no known target'}`;
  if (!opened.has(id)) return [{ text: `+ ${text}`, style: 'more', action: { verb: 'expand', id } }];
  return [
    { text: `− ${text}`, style: 'more', action: { verb: 'collapse', id } },
    ...idle.map((field) => fieldRow(field, source)),
  ];
}

export function rowsOf(node: GraphNode, opened: ReadonlySet<string>): Row[] {
  const { id, kind, label, extent, fields, expandable } = node;
  if (kind === 'fold') return [{ text: `+ ${label}`, style: 'more', action: { verb: 'expand', id } }];
  const own = fields.find(({ name }) => name === '');
  const source = extent && ({ verb: 'source', id } as const);
  const toggle =
    fields.length > 0 && kind !== 'expression' ? ({ verb: 'collapse', id, text: '−' } as const) : undefined;
  const name = shorten(label) + (kind === 'function' ? '()' : '') + outside(own);
  const members = fields.filter((field) => field !== own);
  const isIdle = ({ arrows, fold }: GraphField): boolean => arrows.length === 0 && !fold;
  const rows: Row[] = [{ text: name, style: 'name', field: own, action: source, toggle }];
  if (kind === 'heap' && extent)
    rows.push({ text: shorten(`heap, ${basename(extent.file)}:${extent.line}`), style: 'place', action: source });
  for (const field of members) if (!isIdle(field)) rows.push(fieldRow(field, source));
  rows.push(...rowsOfIdle(node, members.filter(isIdle), opened, source));
  if (expandable) rows.push({ text: '+ expand', style: 'more', action: { verb: 'expand', id } });
  return rows;
}
