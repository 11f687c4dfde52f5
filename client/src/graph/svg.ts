/** Draws a points-to graph. Objects are boxes with a row for each pointer in them. */
import type { Graph, GraphNode } from '../../../server/src/lsp/protocol.js';
import { layOut, type Box, type Size } from './layout.js';
import { rowsOf, type Action, type Row } from './rows.js';

/** The page sets a monospace font of 12 pixels. */
const CHARACTER_WIDTH = 7.3;
const ROW_HEIGHT = 22;
const BASELINE = 15;
const PADDING = 10;
const LOOP_REACH = 34;
const OUTSIDE = 'It may also hold a pointer from code that was not analysed, which has no box.';

function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (mark) =>
    '&<>"\''.includes(mark) ? `&#${mark.charCodeAt(0)};` : '\ufffd',
  );
}

function widthOf(text: string): number {
  return Math.ceil(text.length * CHARACTER_WIDTH) + 2 * PADDING;
}

function sizeOf(rows: readonly Row[]): Size {
  const widths = rows.map(({ text, toggle }) => widthOf(text) + (toggle ? widthOf(toggle.text) - PADDING : 0));
  return { width: Math.max(...widths), height: rows.length * ROW_HEIGHT };
}

/** An id may have any character, and must come back from the page as it is. */
function attributeOf(id: string): string {
  return Buffer.from(id, 'utf16le').toString('base64');
}

export function idOfAttribute(attribute: string): string {
  return Buffer.from(attribute, 'base64').toString('utf16le');
}

function buttonOf(action: Action | undefined): string {
  return action ? ` role="button" tabindex="0" data-verb="${action.verb}" data-id="${attributeOf(action.id)}"` : '';
}

function drawRow({ text, style, field, action, toggle }: Row, key: string, top: number, width: number): string {
  const rule = style === 'field' ? `<line x2="${width}" y1="${top}" y2="${top}"/>` : '';
  const title = field?.complete === false ? `<title>${OUTSIDE}</title>` : '';
  const cell = (x: number, words: string): string =>
    `<rect x="${x}" y="${top}" width="${width - x}" height="${ROW_HEIGHT}"/><text x="${x + PADDING}" y="${top + BASELINE}">${escapeHtml(words)}</text>`;
  const button = toggle
    ? `<g class="toggle" data-row="${key}" aria-label="${toggle.verb}"${buttonOf(toggle)}>${cell(width - widthOf(toggle.text), toggle.text)}</g>`
    : '';
  return `<g class="${style}" data-row="${key}"${buttonOf(action)}>${title}${cell(0, text)}${rule}</g>${button}`;
}

function drawNode(node: GraphNode, rows: readonly Row[], index: number, { x, y, width, height }: Box): string {
  const drawn = rows.map((row, at) => drawRow(row, `${index} ${at}`, at * ROW_HEIGHT, width));
  const frame = `<rect class="frame" width="${width}" height="${height}" rx="4"/>`;
  return `<g class="node ${node.kind}" data-node="${attributeOf(node.id)}" transform="translate(${x} ${y})"><title>${escapeHtml(node.label)}</title>${frame}${drawn.join('')}</g>`;
}

/** From a field's row to an object's name. An arrow that leads no further right goes round by the right-hand sides. */
function pathOf(from: Box, offset: number, to: Box): string {
  const start = { x: from.x + from.width, y: from.y + offset + ROW_HEIGHT / 2 };
  const endY = to.y + ROW_HEIGHT / 2;
  if (to.x > start.x) {
    const middle = (start.x + to.x) / 2;
    return `M${start.x} ${start.y}C${middle} ${start.y} ${middle} ${endY} ${to.x} ${endY}`;
  }
  const endX = to.x + to.width;
  const reach = Math.max(start.x, endX) + LOOP_REACH;
  return `M${start.x} ${start.y + 3}C${reach} ${start.y + 3} ${reach} ${endY - 5} ${endX} ${endY - 5}`;
}

/** The contents of an `<svg>`. `opened` has the ids of what the user has expanded. */
export function drawGraph({ nodes }: Graph, opened: ReadonlySet<string>): string {
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  const rows = nodes.map((node) => rowsOf(node, opened));
  const arrows = rows.flatMap((own, from) =>
    own.flatMap(({ field }, row) =>
      (field?.arrows ?? []).map((id) => ({ from, row, offset: row * ROW_HEIGHT, to: indices.get(id) ?? 0 })),
    ),
  );
  const boxes = layOut(rows.map(sizeOf), arrows);
  const paths = arrows.map(({ from, row, offset, to }) => {
    const dashes = boxes[to].column > boxes[from].column ? '' : ' stroke-dasharray="3 3"';
    return `<path class="arrow" data-from="${from} ${row}"${dashes} marker-end="url(#head)" d="${pathOf(boxes[from], offset, boxes[to])}"/>`;
  });
  return [...paths, ...nodes.map((node, index) => drawNode(node, rows[index], index, boxes[index]))].join('');
}
