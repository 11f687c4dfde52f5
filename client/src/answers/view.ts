/** The panel that shows one answer as a tree. It shows that it is at work, and its places follow edits. */
import * as vscode from 'vscode';
import { messageOf } from '../requests.js';
import { Tracker } from '../tracking.js';
import { itemOf, withFolds, type Row } from './rows.js';

const VIEW = 'whither.explanation';
/** Line numbers are drawn again when typing has paused for this long. */
const REDRAW_MS = 300;

export interface Answer {
  readonly title: string;
  readonly notes?: readonly string[];
  readonly rows: readonly Row[];
}

interface Page extends Answer {
  readonly tracker: Tracker;
}

function setContext(key: string, value: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand('setContext', `whither.${key}`, value);
}

export class AnswerView implements vscode.Disposable {
  readonly #changed = new vscode.EventEmitter<Row[] | undefined>();
  readonly #view: vscode.TreeView<Row>;
  /** The last is on show. Those before it are the answers whose rows led there. */
  #pages: Page[] = [];
  /** With no id of its own, a row would take over the fold of another answer's row of the same label. */
  readonly #ids = new WeakMap<Row, string>();
  /** The rows on show that have a place, each with the line that it was drawn with. */
  readonly #lines = new Map<Row, number | undefined>();
  #rowCount = 0;
  #working: vscode.CancellationTokenSource | undefined;
  #redrawing: NodeJS.Timeout | undefined;

  constructor() {
    const treeDataProvider: vscode.TreeDataProvider<Row> = {
      onDidChangeTreeData: this.#changed.event,
      getChildren: (row) => [...((row ? row.children : this.#pages.at(-1)?.rows) ?? [])],
      getTreeItem: (row) => {
        if (!this.#ids.has(row)) this.#ids.set(row, String(this.#rowCount++));
        if (row.extent) this.#lines.set(row, this.#lineOf(row));
        return Object.assign(itemOf(row, this.tracker), { id: this.#ids.get(row) });
      },
    };
    this.#view = vscode.window.createTreeView(VIEW, { treeDataProvider, showCollapseAll: true });
  }

  /** For the answer on show. */
  get tracker(): Tracker {
    return this.#pages[this.#pages.length - 1].tracker;
  }

  /** The last answer goes at once. If the question `isFollowUp`, Back leads to it. */
  async show(
    doing: string,
    ask: (token: vscode.CancellationToken) => Promise<Answer>,
    isFollowUp = false,
  ): Promise<void> {
    this.#working?.cancel();
    const working = (this.#working = new vscode.CancellationTokenSource());
    const { token } = working;
    if (!isFollowUp) for (const { tracker } of this.#pages.splice(0)) tracker.dispose();
    const tracker = new Tracker(() => this.#redrawSoon());
    const position = this.#pages.push({ title: `${doing}…`, rows: [], tracker }) - 1;
    const cancelled = new Promise<Answer>((resolve) =>
      token.onCancellationRequested(() => resolve({ title: 'Cancelled', rows: [] })),
    );
    this.#draw();
    await setContext('hasExplanation', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
    const failed = (error: unknown): Answer => ({ title: `Whither could not answer: ${messageOf(error)}`, rows: [] });
    const answering = Promise.race([cancelled, ask(token).catch(failed)]);
    const answer = await vscode.window.withProgress({ location: { viewId: VIEW } }, () => answering);
    if (this.#working === working) this.#working = undefined;
    if (this.#pages[position]?.tracker === tracker)
      this.#pages[position] = { ...answer, rows: withFolds(answer.rows), tracker };
    this.#draw();
  }

  cancel(): void {
    this.#working?.cancel();
  }

  back(): void {
    if (this.#pages.length < 2) return;
    this.cancel();
    this.#pages.pop()?.tracker.dispose();
    this.#draw();
  }

  async open({ extent }: Row): Promise<void> {
    if (!extent) return;
    const { uri, range } = this.tracker.location(extent);
    await vscode.commands.executeCommand('vscode.open', uri, { selection: range, preserveFocus: true });
  }

  dispose(): void {
    clearTimeout(this.#redrawing);
    for (const { tracker } of this.#pages) tracker.dispose();
    this.#view.dispose();
    this.#changed.dispose();
  }

  #draw(): void {
    const { title, notes = [] } = this.#pages[this.#pages.length - 1];
    this.#view.message = notes.length > 0 ? [`${title}.`, ...notes].join(' ') : title;
    this.#lines.clear();
    this.#changed.fire(undefined);
    void setContext('isWorking', this.#working !== undefined);
    void setContext('canGoBack', this.#pages.length > 1);
  }

  #lineOf({ extent }: Row): number | undefined {
    return extent && this.tracker.location(extent).range.start.line;
  }

  /** Row by row, since a click is lost while the whole tree is drawn again. */
  #redrawSoon(): void {
    clearTimeout(this.#redrawing);
    this.#redrawing = setTimeout(() => {
      const moved = [...this.#lines].flatMap(([row, line]) => (line === this.#lineOf(row) ? [] : row));
      if (moved.length > 0) this.#changed.fire(moved);
    }, REDRAW_MS);
  }
}
