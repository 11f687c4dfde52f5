// The script of the graph's page: it pans and zooms, tells the extension of clicks, and keeps the user's place in each new drawing.
/* global acquireVsCodeApi, addEventListener, document */
const MARGIN = 12;
const ZOOM_STEP = 1.25;
const [LEAST_SCALE, MOST_SCALE] = [0.05, 3];
/** A press that moves further than this is a drag, and no click. */
const DRAG_PIXELS = 4;

const editor = acquireVsCodeApi();
const [canvas, drawing, status, cancel] = ['canvas', 'drawing', 'status', 'cancel'].map((id) =>
  document.getElementById(id),
);
const view = { x: MARGIN, y: MARGIN, scale: 1 };
/** The box that was clicked last, which stays where it is on the screen. */
let anchor;
let press;

function place(x, y, scale = view.scale) {
  const [box, { width, height }] = [drawing.getBBox(), canvas.getBoundingClientRect()];
  // Some of the drawing always stays in sight.
  const within = (at, extent, room) =>
    Math.min(Math.max(at, Math.min(room / 3 - extent * scale, MARGIN)), (2 * room) / 3);
  Object.assign(view, { x: within(x, box.width, width), y: within(y, box.height, height), scale });
  drawing.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${scale})`);
}

function zoom(factor, x = MARGIN, y = MARGIN) {
  const scale = Math.min(Math.max(view.scale * factor, LEAST_SCALE), MOST_SCALE);
  place(x - ((x - view.x) * scale) / view.scale, y - ((y - view.y) * scale) / view.scale, scale);
}

function fit() {
  const [box, { width, height }] = [drawing.getBBox(), canvas.getBoundingClientRect()];
  place(MARGIN, MARGIN, Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height, 1));
}

function nodeNamed(id) {
  return [...drawing.querySelectorAll('.node')].find((node) => node.dataset.node === id);
}

function draw(svg) {
  const before = nodeNamed(anchor)?.getBoundingClientRect();
  const focused = drawing.contains(document.activeElement) ? document.activeElement.dataset.id : undefined;
  drawing.innerHTML = svg;
  const node = nodeNamed(anchor);
  const after = before && node?.getBoundingClientRect();
  place(view.x + (after ? before.x - after.x : 0), view.y + (after ? before.y - after.y : 0));
  const buttons = [...(node?.querySelectorAll('[data-verb=expand], [data-verb=collapse]') ?? [])];
  if (focused) buttons.find(({ dataset }) => dataset.id === focused)?.focus({ preventScroll: true });
}

function act(target) {
  const button = target.closest('[data-verb]');
  if (!button) return;
  anchor = button.closest('.node')?.dataset.node;
  editor.postMessage({ verb: button.dataset.verb, id: button.dataset.id });
}

function trace({ target }) {
  const row = target.closest?.('[data-row]')?.dataset.row;
  for (const arrow of drawing.querySelectorAll('.arrow')) arrow.classList.toggle('traced', arrow.dataset.from === row);
}

/** The keyboard's focus must not go out of sight. */
function reveal({ target }) {
  if (press || !drawing.contains(target) || !target.matches(':focus-visible')) return;
  const [box, room] = [target.getBoundingClientRect(), canvas.getBoundingClientRect()];
  const shift = (start, end) => Math.max(room[start] - box[start], Math.min(room[end] - box[end], 0));
  place(view.x + shift('left', 'right'), view.y + shift('top', 'bottom'));
}

const CONTROLS = { '+': () => zoom(ZOOM_STEP), '-': () => zoom(1 / ZOOM_STEP), 0: fit };
for (const button of document.querySelectorAll('[data-key]'))
  button.addEventListener('click', CONTROLS[button.dataset.key]);

canvas.addEventListener('pointerdown', ({ clientX, clientY }) => {
  press = { x: clientX - view.x, y: clientY - view.y, clientX, clientY, isDrag: false };
});
addEventListener('pointermove', ({ clientX, clientY, buttons }) => {
  if (!press || buttons === 0) return;
  press.isDrag ||= Math.hypot(clientX - press.clientX, clientY - press.clientY) > DRAG_PIXELS;
  if (press.isDrag) place(clientX - press.x, clientY - press.y);
});
addEventListener('click', ({ target }) => {
  if (!press?.isDrag) act(target);
  press = undefined;
});
canvas.addEventListener(
  'wheel',
  (event) => {
    event.preventDefault();
    const { x, y } = canvas.getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) zoom(ZOOM_STEP ** (-event.deltaY / 100), event.clientX - x, event.clientY - y);
    else place(view.x - event.deltaX, view.y - event.deltaY);
  },
  { passive: false },
);
addEventListener('keydown', ({ key, target, ctrlKey, metaKey }) => {
  if (key === 'Enter' && drawing.contains(target)) act(target);
  else if (!ctrlKey && !metaKey) CONTROLS[key]?.();
});
addEventListener('mouseover', trace);
addEventListener('focusin', trace);
addEventListener('focusin', reveal);
addEventListener('message', ({ data }) => {
  if (data.svg !== undefined) draw(data.svg);
  status.textContent = data.status;
  cancel.hidden = !data.isWorking;
  canvas.setAttribute('aria-busy', String(data.isWorking));
});
editor.postMessage({ verb: 'ready' });
