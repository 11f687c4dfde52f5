/** Lays out a points-to graph, and draws it. Objects are boxes with a row for each pointer in them. */
import { basename } from 'node:path';
import dagre from '@dagrejs/dagre';
import type { Graph, GraphField, GraphNode } from '../../../server/src/lsp/protocol.js';

/** The page sets a monospace font of 12 pixels. */
const CHARACTER_WIDTH = 7.3;
const ROW_HEIGHT = 22;
const PADDING = 10;
const MAX_LABEL = 32;
const LOOP_REACH = 26;

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

interface Row {
  readonly text: string;
  readonly style: 'name' | 'place' | 'field' | 'more';
  readonly field?: GraphField;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (mark) =>
    '&<>"\''.includes(mark) ? `&#${mark.charCodeAt(0)};` : '\ufffd',
  );
}

function shorten(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.length > MAX_LABEL ? `${characters.slice(0, MAX_LABEL - 1).join('')}…` : characters.join('');
}

function rowsOf({ kind, label, extent, fields, expandable }: GraphNode): Row[] {
  if (kind === 'fold') return [{ text: `+ ${label}`, style: 'more' }];
  const own = fields.find(({ name }) => name === '');
  const outside = (field?: GraphField): string => (field?.complete === false ? ' + outside' : '');
  const rows: Row[] = [
    { text: shorten(label) + (kind === 'function' ? '()' : '') + outside(own), style: 'name', field: own },
  ];
  if (kind === 'heap' && extent)
    rows.push({ text: shorten(`heap, ${basename(extent.file)}:${extent.line}`), style: 'place' });
  for (const field of fields)
    if (field !== own) rows.push({ text: shorten(field.name) + outside(field), style: 'field', field });
  if (expandable) rows.push({ text: '+ expand', style: 'more' });
  return rows;
}

function drawNode(node: GraphNode, index: number, { x, y, width, height }: Box): string {
  const rows = rowsOf(node).map(({ text, style }, row) => {
    const action = style === 'more' ? 'expand' : node.extent && 'open';
    const button = action ? ` role="button" tabindex="0" data-action="${action}" data-node="${index}"` : '';
    const top = row * ROW_HEIGHT;
    const rule = style === 'field' ? `<line x2="${width}" y1="${top}" y2="${top}"/>` : '';
    return `<g class="${style}"${button}><rect y="${top}" width="${width}" height="${ROW_HEIGHT}"/>${rule}<text x="${PADDING}" y="${top + 15}">${escapeHtml(text)}</text></g>`;
  });
  const frame = `<rect class="frame" width="${width}" height="${height}" rx="4"/>`;
  return `<g class="node ${node.kind}" transform="translate(${x} ${y})"><title>${escapeHtml(node.label)}</title>${frame}${rows.join('')}</g>`;
}

/** A smooth line that leaves each point, and meets the next, level. */
function curveThrough(points: readonly Point[]): string {
  const segments = points.slice(1).map((to, index) => {
    const from = points[index];
    const middle = (from.x + to.x) / 2;
    return `C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
  });
  return `M${points[0].x} ${points[0].y}${segments.join('')}`;
}

/** Arrows go from a field's row to an object's name, by the sides that face each other. `bends` is the layout's route. */
function pathOf(from: Box, row: number, to: Box, bends: readonly Point[]): string {
  const startY = from.y + (row + 0.5) * ROW_HEIGHT;
  const endY = to.y + ROW_HEIGHT / 2;
  const right = ({ x, width }: Box): number => x + width;
  if (from === to) {
    const reach = right(from) + LOOP_REACH;
    return `M${right(from)} ${startY + 3}C${reach} ${startY + 6} ${reach} ${endY - 6} ${right(from)} ${endY - 3}`;
  }
  const isForward = to.x > from.x;
  const start = { x: isForward ? right(from) : from.x, y: startY };
  const end = { x: isForward ? to.x : right(to), y: endY };
  // Between neighbouring ranks, the layout's single bend is no obstacle.
  return curveThrough([start, ...(bends.length > 1 ? bends : []), end]);
}

export function drawGraph({ nodes }: Graph): string {
  const layout = new dagre.graphlib.Graph();
  layout.setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 64, marginx: LOOP_REACH, marginy: PADDING });
  const keys = new Map(nodes.map(({ id }, index) => [id, String(index)]));
  const arrows = nodes.flatMap((node, index) => {
    const rows = rowsOf(node);
    const width = Math.ceil(Math.max(...rows.map(({ text }) => text.length)) * CHARACTER_WIDTH) + 2 * PADDING;
    layout.setNode(String(index), { width, height: rows.length * ROW_HEIGHT });
    return rows.flatMap(({ field }, row) =>
      (field?.arrows ?? []).map((id) => ({ from: String(index), row, to: keys.get(id) ?? '0' })),
    );
  });
  for (const { from, to } of arrows) if (from !== to) layout.setEdge(from, to, {});
  dagre.layout(layout);

  const boxes = nodes.map((_, index): Box => {
    const { x, y, width, height } = layout.node(String(index));
    return { x: x - width / 2, y: y - height / 2, width, height };
  });
  const paths = arrows.map(({ from, row, to }) => {
    const bends: Point[] = from === to ? [] : layout.edge(from, to).points.slice(1, -1);
    return `<path class="arrow" marker-end="url(#head)" d="${pathOf(boxes[Number(from)], row, boxes[Number(to)], bends)}"/>`;
  });
  const { width, height } = layout.graph();
  const head = `<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>`;
  const drawn = nodes.map((node, index) => drawNode(node, index, boxes[index]));
  return `<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${head}${paths.join('')}${drawn.join('')}</svg>`;
}
