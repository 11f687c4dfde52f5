/** Lays out a points-to graph, and draws it. Objects are boxes with a row for each pointer in them. */
import { basename } from 'node:path';
import dagre from '@dagrejs/dagre';
import type { Graph, GraphField, GraphNode } from '../../../server/src/lsp/protocol.js';

/** The page sets a monospace font of 12 pixels. */
const CHARACTER_WIDTH = 7.3;
const ROW_HEIGHT = 22;
const PADDING = 10;
const MAX_LABEL = 32;
const LOOP_REACH = 34;

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Between nodes, by their indices. */
interface Arrow {
  readonly from: number;
  readonly row: number;
  readonly to: number;
}

interface Row {
  readonly text: string;
  readonly style: 'name' | 'place' | 'field' | 'more';
  readonly field?: GraphField;
}

function escapeHtml(text: string): string {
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
    return `<g class="${style}" data-row="${index} ${row}"${button}><rect y="${top}" width="${width}" height="${ROW_HEIGHT}"/>${rule}<text x="${PADDING}" y="${top + 15}">${escapeHtml(text)}</text></g>`;
  });
  const frame = `<rect class="frame" width="${width}" height="${height}" rx="4"/>`;
  return `<g class="node ${node.kind}" transform="translate(${x} ${y})"><title>${escapeHtml(node.label)}</title>${frame}${rows.join('')}</g>`;
}

/** From a field's row to an object's name. An arrow that leads no further right goes round by the right-hand sides. */
function pathOf(from: Box, row: number, to: Box): string {
  const start = { x: from.x + from.width, y: from.y + (row + 0.5) * ROW_HEIGHT };
  const endY = to.y + ROW_HEIGHT / 2;
  if (to.x > start.x) {
    const middle = (start.x + to.x) / 2;
    return `M${start.x} ${start.y}C${middle} ${start.y} ${middle} ${endY} ${to.x} ${endY}`;
  }
  const endX = to.x + to.width;
  const reach = Math.max(start.x, endX) + LOOP_REACH;
  return `M${start.x} ${start.y + 3}C${reach} ${start.y + 3} ${reach} ${endY - 5} ${endX} ${endY - 5}`;
}

/** How many arrows each node is from the first. */
function depthsOf(arrows: readonly Arrow[]): Map<number, number> {
  const depths = new Map([[0, 0]]);
  for (const [node, depth] of depths)
    for (const { from, to } of arrows) if (from === node && !depths.has(to)) depths.set(to, depth + 1);
  return depths;
}

export function drawGraph({ nodes }: Graph): string {
  const layout = new dagre.graphlib.Graph();
  layout.setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 70, rankalign: 'top', marginx: LOOP_REACH, marginy: PADDING });
  const keys = new Map(nodes.map(({ id }, index) => [id, index]));
  const arrows = nodes.flatMap((node, index) => {
    const rows = rowsOf(node);
    const width = Math.ceil(Math.max(...rows.map(({ text }) => text.length)) * CHARACTER_WIDTH) + 2 * PADDING;
    layout.setNode(String(index), { width, height: rows.length * ROW_HEIGHT });
    return rows.flatMap(({ field }, row) =>
      (field?.arrows ?? []).map((id) => ({ from: index, row, to: keys.get(id) ?? 0 })),
    );
  });
  // Only arrows that lead away place the boxes, so that a linked list is a column and not a tangle.
  const depths = depthsOf(arrows);
  const leadsAway = ({ from, to }: Arrow): boolean => (depths.get(to) ?? 0) > (depths.get(from) ?? 0);
  for (const { from, to } of arrows.filter(leadsAway)) layout.setEdge(String(from), String(to), {});
  // Boxes keep the order of the rows that point to them. The layout's own order knows no rows, and crosses arrows.
  dagre.layout(layout, { disableOptimalOrderHeuristic: true });

  const boxes = nodes.map((_, index): Box => {
    const { x, y, width, height } = layout.node(String(index));
    return { x: x - width / 2, y: y - height / 2, width, height };
  });
  const paths = arrows.map((arrow) => {
    const path = pathOf(boxes[arrow.from], arrow.row, boxes[arrow.to]);
    return `<path class="arrow" data-from="${arrow.from} ${arrow.row}"${leadsAway(arrow) ? '' : ' stroke-dasharray="3 3"'} marker-end="url(#head)" d="${path}"/>`;
  });
  const { width, height } = layout.graph();
  const head = `<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerUnits="userSpaceOnUse" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>`;
  const drawn = nodes.map((node, index) => drawNode(node, index, boxes[index]));
  return `<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${head}${paths.join('')}${drawn.join('')}</svg>`;
}
