/** The panel that lists the steps of a "Why?", or all the targets of a hover. */
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient, TextDocumentPositionParams } from 'vscode-languageclient/node';
import type { Extent, WhyParams } from '../../server/src/lsp/protocol.js';
import { cursorPlace, rangeOf, request } from './requests.js';

const VIEW = 'whither.explanation';

const ICONS: Record<string, string> = {
  function: 'symbol-function',
  variable: 'symbol-variable',
  heap: 'package',
  string: 'symbol-string',
  exception: 'zap',
};

class Row extends vscode.TreeItem {
  /** The question that its button asks. */
  why?: WhyParams;

  constructor(label: string, icon: string | undefined, extent: Extent | undefined) {
    super(label);
    this.iconPath = icon === undefined ? undefined : new vscode.ThemeIcon(icon);
    if (!extent) return;
    this.description = `${basename(extent.file)}:${extent.line}`;
    const options: vscode.TextDocumentShowOptions = { selection: rangeOf(extent), preserveFocus: true };
    this.command = { title: 'Open', command: 'vscode.open', arguments: [vscode.Uri.file(extent.file), options] };
  }
}

export class ExplanationView implements vscode.Disposable {
  readonly #client: LanguageClient;
  readonly #changed = new vscode.EventEmitter<void>();
  readonly #view: vscode.TreeView<Row>;
  #rows: Row[] = [];

  constructor(client: LanguageClient) {
    this.#client = client;
    const treeDataProvider: vscode.TreeDataProvider<Row> = {
      onDidChangeTreeData: this.#changed.event,
      getChildren: (row) => (row ? [] : this.#rows),
      getTreeItem: (row) => row,
    };
    this.#view = vscode.window.createTreeView(VIEW, { treeDataProvider });
  }

  /** With no question, it asks which of the targets under the cursor is meant. */
  async why(asked?: WhyParams | Row): Promise<void> {
    const question =
      asked instanceof Row ? asked.why : asked?.target === undefined ? await this.#chooseTarget() : asked;
    if (!question) return;
    const target = question.title ?? question.target;
    const steps = (await request(this.#client, 'whither/why', question))?.trace ?? [];
    const rows = steps.map((step, index) => new Row(`${index + 1}. ${step.message}`, undefined, step));
    const title = rows.length > 0 ? `How ${target} gets here` : `Whither has no chain of statements for ${target} here`;
    await this.#show(title, rows);
  }

  async showAll(place: TextDocumentPositionParams): Promise<void> {
    const listing = await request(this.#client, 'whither/list', place);
    const rows = (listing?.items ?? []).map(({ kind, name, label = name, extent }) =>
      Object.assign(new Row(label, ICONS[kind], extent), {
        contextValue: 'target',
        why: { ...place, target: name, title: label },
      }),
    );
    await this.#show(listing?.title ?? 'The code has changed; hover again', rows);
  }

  dispose(): void {
    this.#view.dispose();
    this.#changed.dispose();
  }

  async #chooseTarget(): Promise<WhyParams | undefined> {
    const place = cursorPlace(this.#client);
    const listing = place && (await request(this.#client, 'whither/list', place));
    const choices = (listing?.items ?? []).map(({ name, label = name, extent }) => ({
      label,
      description: extent && `${basename(extent.file)}:${extent.line}`,
      name,
    }));
    if (!place || choices.length === 0) {
      void vscode.window.showInformationMessage('Whither knows of no target, callee or exception at the cursor.');
      return undefined;
    }
    const chosen =
      choices.length === 1 ? choices[0] : await vscode.window.showQuickPick(choices, { title: listing?.title });
    return chosen && { ...place, target: chosen.name, title: chosen.label };
  }

  async #show(title: string, rows: Row[]): Promise<void> {
    this.#rows = rows;
    this.#view.message = title;
    this.#changed.fire();
    await vscode.commands.executeCommand('setContext', 'whither.hasExplanation', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }
}
