/** The page around a drawing. It loads nothing, and only its own style and script may run. */
import { randomBytes } from 'node:crypto';

const STYLE = `
  body { padding: 8px 12px; }
  p { margin: 0 0 8px; color: var(--vscode-descriptionForeground); }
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
  .more text { fill: var(--vscode-textLink-foreground); }
  [role=button] { cursor: pointer; }
  [role=button]:hover rect { fill: var(--vscode-toolbar-hoverBackground); }
  .arrow { fill: none; stroke: var(--vscode-descriptionForeground); }
  .arrow.traced { stroke: var(--vscode-textLink-foreground); stroke-width: 2; }
  svg:has(.traced) .arrow:not(.traced) { opacity: 0.2; }
  marker path { fill: var(--vscode-descriptionForeground); }
`;

const SCRIPT = `
  const editor = acquireVsCodeApi();
  const press = ({ target }) => {
    const button = target.closest('[data-action]');
    if (button) editor.postMessage({ action: button.dataset.action, node: Number(button.dataset.node) });
  };
  const trace = ({ target }) => {
    const row = target.closest?.('[data-row]')?.dataset.row;
    for (const arrow of document.querySelectorAll('.arrow')) arrow.classList.toggle('traced', arrow.dataset.from === row);
  };
  addEventListener('mouseover', trace);
  addEventListener('focusin', trace);
  addEventListener('click', press);
  addEventListener('keydown', (event) => event.key === 'Enter' && press(event));
  addEventListener('scroll', () => editor.setState([scrollX, scrollY]));
  scrollTo(...(editor.getState() ?? [0, 0]));
`;

export function pageOf(svg: string): string {
  const nonce = randomBytes(16).toString('base64');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<style nonce="${nonce}">${STYLE}</style>
</head>
<body>
<p>Arrows show what may point to what; dashed ones lead back. Hover over a field to see its own, and click for the source.</p>
${svg}
<script nonce="${nonce}">${SCRIPT}</script>
</body>
</html>`;
}
