/** The rows of a box in the graph, and what a click on each does. */
import { basename } from 'node:path';
import type { GraphField, GraphNode } from '../../../server/src/lsp/protocol.js';

const MAX_LABEL = 32;
/** An embedded struct with this many folded members has one row for them. */
const FOLDED_MEMBERS = 3;

/** `source` shows a node's code. The others name a node, a fold, or some members of a node. */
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

/** The end of a member's path tells it from its neighbours. */
function shortenPath(path: string): string {
  const characters = [...path];
  return characters.length > MAX_LABEL ? `…${characters.slice(1 - MAX_LABEL).join('')}` : path;
}

function outside(field: GraphField | undefined): string {
  return field?.complete === false ? ' + outside' : '';
}

function fieldRow(field: GraphField, action: Action | undefined): Row {
  const { name, arrows, fold } = field;
  const row: Row = { text: shortenPath(name) + outside(field), style: 'field', field, action };
  if (!fold) return row;
  const isOpen = arrows.length > 0;
  const toggle = {
    verb: isOpen ? 'collapse' : 'expand',
    id: fold.id,
    text: `${isOpen ? '−' : '+'}${fold.count}`,
  } as const;
  return { ...row, action: toggle, toggle };
}

function rowsOfMembers(
  node: GraphNode,
  members: readonly GraphField[],
  opened: ReadonlySet<string>,
  source: Action | undefined,
): Row[] {
  const embedded = new Map<string, GraphField[]>();
  for (const field of members) {
    const [outer] = field.name.split('.');
    embedded.set(outer, [...(embedded.get(outer) ?? []), field]);
  }
  return [...embedded].flatMap(([outer, fields]): Row[] => {
    if (fields.filter(({ fold }) => fold).length < FOLDED_MEMBERS)
      return fields.map((field) => fieldRow(field, source));
    const id = `${node.id} in ${outer}`;
    const isOpen = opened.has(id);
    const text = `${isOpen ? '−' : '+'} ${shorten(outer)}: ${fields.length} members`;
    const shown = fields.filter(({ arrows }) => isOpen || arrows.length > 0);
    const heading: Row = { text, style: 'more', action: { verb: isOpen ? 'collapse' : 'expand', id } };
    return [heading, ...shown.map((field) => fieldRow(field, source))];
  });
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
  const leading = members.filter((field) => !isIdle(field));
  rows.push(...rowsOfMembers(node, leading, opened, source));
  rows.push(...rowsOfIdle(node, members.filter(isIdle), opened, source));
  if (expandable) rows.push({ text: '+ expand', style: 'more', action: { verb: 'expand', id } });
  return rows;
}
