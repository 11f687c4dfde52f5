/** The page around a drawing. It loads nothing, and only its own style and script may run. */
import { randomBytes } from 'node:crypto';
import script from './viewport.js?raw';

const STYLE = `
  html, body { height: 100%; }
  body { display: flex; flex-direction: column; padding: 0; overflow: hidden; user-select: none; }
  header { display: flex; flex-wrap: wrap; align-items: center; gap: 4px; padding: 6px 12px; }
  button { padding: 2px 8px; border: 0; border-radius: 2px; font: inherit; cursor: pointer; }
  button { color: var(--vscode-button-secondaryForeground); background: var(--vscode-button-secondaryBackground); }
  button:hover { background: var(--vscode-button-secondaryHoverBackground); }
  #status { margin-left: 6px; }
  p { margin: 0; padding: 6px 12px; color: var(--vscode-descriptionForeground); font-size: 0.9em; }
  #canvas { flex: 1; min-height: 0; width: 100%; cursor: grab; touch-action: none; }
  #canvas[aria-busy=true] #drawing { opacity: 0.5; }
  svg { font: 12px var(--vscode-editor-font-family), monospace; }
  text { fill: var(--vscode-editor-foreground); }
  .frame { fill: var(--vscode-editorWidget-background); stroke: var(--colour); stroke-width: 1.5; }
  .node { --colour: var(--vscode-charts-blue); }
  .node.heap { --colour: var(--vscode-charts-green); }
  .node.function { --colour: var(--vscode-charts-purple); }
  .node.string, .node.fold { --colour: var(--vscode-descriptionForeground); }
  .node.expression { --colour: var(--vscode-charts-yellow); }
  .fold .frame { stroke-dasharray: 4 3; }
  .node g rect { fill: transparent; }
  .node line { stroke: var(--colour); stroke-opacity: 0.35; }
  .name text { font-weight: bold; }
  .place text { fill: var(--vscode-descriptionForeground); }
  .more text, .toggle text { fill: var(--vscode-textLink-foreground); }
  [role=button] { cursor: pointer; }
  [role=button]:hover rect { fill: var(--vscode-toolbar-hoverBackground); }
  .arrow { fill: none; stroke: var(--vscode-descriptionForeground); }
  .arrow.traced { stroke: var(--vscode-textLink-foreground); stroke-width: 2; }
  svg:has(.traced) .arrow:not(.traced) { opacity: 0.2; }
  marker path { fill: var(--vscode-descriptionForeground); }
`;

export function pageOf(): string {
  const nonce = randomBytes(16).toString('base64');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<style nonce="${nonce}">${STYLE}</style>
</head>
<body>
<header>
<button data-key="-" aria-label="Zoom out" title="Zoom out (-)">−</button>
<button data-key="+" aria-label="Zoom in" title="Zoom in (+)">+</button>
<button data-key="0" title="Show all of it (0)">Fit</button>
<button data-verb="reset" title="Close what you have expanded">Collapse all</button>
<span id="status" role="status"></span>
<button id="cancel" data-verb="cancel" hidden>Cancel</button>
</header>
<svg id="canvas">
<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerUnits="userSpaceOnUse" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
<g id="drawing"></g>
</svg>
<p>Arrows show what may point to what; dashed ones lead back. “+ outside”: it may also hold a pointer from code that was not analysed. Drag to move, and click a name for its source.</p>
<script nonce="${nonce}">${script}</script>
</body>
</html>`;
}
