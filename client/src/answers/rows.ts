/** The rows of the answer tree. */
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { OutlineParams, OutlineRow } from '../../../server/src/lsp/protocol.js';
import type { Tracker } from '../tracking.js';

/** A function's rows start folded in a group of more. */
const OPEN_FUNCTIONS = 25;

const ICONS: Record<string, string> = {
  function: 'symbol-function',
  variable: 'symbol-variable',
  heap: 'package',
  string: 'symbol-string',
  exception: 'zap',
  write: 'edit',
  free: 'trash',
  read: 'eye',
  call: 'call-outgoing',
  'indirect call': 'type-hierarchy-sub',
  registration: 'link',
  boundary: 'debug-disconnect',
};

export interface Row extends Omit<OutlineRow, 'kind' | 'children'> {
  readonly kind: string;
  readonly children?: readonly Row[];
  /** The question that its button asks, about the text as it is now. */
  readonly why?: (tracker: Tracker) => OutlineParams;
}

export function withFolds(rows: readonly Row[]): Row[] {
  return rows.map((row) => ({
    ...row,
    isFolded: row.isFolded || (row.kind === 'function' && rows.length > OPEN_FUNCTIONS),
    children: row.children && withFolds(row.children),
  }));
}

export function itemOf(row: Row, tracker: Tracker): vscode.TreeItem {
  const { kind, label, detail, extent, children, isFolded, why } = row;
  const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
  const item = new vscode.TreeItem(label, !children ? None : isFolded ? Collapsed : Expanded);
  const location = extent && tracker.location(extent);
  const file = kind === 'function' ? children?.[0].extent?.file : undefined;
  const place = location ? `${basename(location.uri.fsPath)}:${location.range.start.line + 1}` : file && basename(file);
  item.description = [detail, place].filter(Boolean).join(' · ');
  item.iconPath = kind in ICONS ? new vscode.ThemeIcon(ICONS[kind]) : undefined;
  item.contextValue = why && 'explainable';
  if (location) item.command = { title: 'Open', command: 'whither.openRow', arguments: [row] };
  return item;
}
