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
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #view: vscode.TreeView<Row>;
  /** The last is on show. Those before it are the answers whose rows led there. */
  #pages: Page[] = [];
  /** Each drawing of another answer gets other ids, or it would take over the folds of the last. */
  readonly #ids = new WeakMap<Row, string>();
  #rowCount = 0;
  #working: vscode.CancellationTokenSource | undefined;
  #redrawing: NodeJS.Timeout | undefined;

  constructor() {
    const treeDataProvider: vscode.TreeDataProvider<Row> = {
      onDidChangeTreeData: this.#changed.event,
      getChildren: (row) => [...((row ? row.children : this.#pages.at(-1)?.rows) ?? [])],
      getTreeItem: (row) => {
        if (!this.#ids.has(row)) this.#ids.set(row, String(this.#rowCount++));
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
    const answering = Promise.race([
      ask(token).catch((error): Answer => ({ title: `Whither could not answer: ${messageOf(error)}`, rows: [] })),
      new Promise<Answer>((resolve) => token.onCancellationRequested(() => resolve({ title: 'Cancelled', rows: [] }))),
    ]);
    this.#draw();
    await setContext('hasExplanation', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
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
    this.#changed.fire();
    void setContext('isWorking', this.#working !== undefined);
    void setContext('canGoBack', this.#pages.length > 1);
  }

  #redrawSoon(): void {
    clearTimeout(this.#redrawing);
    this.#redrawing = setTimeout(() => this.#changed.fire(), REDRAW_MS);
  }
}
