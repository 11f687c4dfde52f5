/** The panel with the graph of one pointer. The page stays loaded, and gets each new drawing as a message. */
import * as vscode from 'vscode';
import type { LanguageClient, TextDocumentPositionParams } from 'vscode-languageclient/node';
import type { Graph } from '../../../server/src/lsp/protocol.js';
import { cursorPlace, messageOf, request } from '../requests.js';
import { Tracker } from '../tracking.js';
import { pageOf } from './page.js';
import type { Action } from './rows.js';
import { drawGraph, idOfAttribute } from './svg.js';

interface Message {
  readonly verb: Action['verb'] | 'ready' | 'reset' | 'cancel';
  readonly id?: string;
}

/** Whether each node or fold that the user has clicked is open. */
type Choices = ReadonlyMap<string, boolean>;

interface Drawing {
  readonly graph: Graph;
  readonly choices: Choices;
  readonly tracker: Tracker;
}

function idsThatAre(isOpen: boolean, choices: Choices): string[] {
  return [...choices].flatMap(([id, state]) => (state === isOpen ? id : []));
}

class GraphPanel {
  readonly #viewColumn = vscode.window.activeTextEditor?.viewColumn;
  readonly #tracker = new Tracker();
  readonly #panel = vscode.window.createWebviewPanel(
    'whither.graph',
    'Points-to',
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true },
  );
  #drawing: Drawing | undefined;
  /** What has been asked for and is not drawn yet. */
  #pending: { readonly choices: Choices; readonly source: vscode.CancellationTokenSource } | undefined;
  #status = '';

  constructor(
    private readonly client: LanguageClient,
    private readonly place: TextDocumentPositionParams,
  ) {
    this.#panel.webview.html = pageOf();
    this.#panel.webview.onDidReceiveMessage((message: Message) => this.#obey(message));
    this.#panel.onDidDispose(() => {
      this.#pending?.source.cancel();
      this.#pending = undefined;
      this.#tracker.dispose();
      this.#drawing?.tracker.dispose();
    });
    void this.#update(new Map());
  }

  dispose(): void {
    this.#panel.dispose();
  }

  async #obey({ verb, id: attribute = '' }: Message): Promise<void> {
    const id = idOfAttribute(attribute);
    if (verb === 'ready') return this.#post(true);
    if (verb === 'cancel') return this.#stop('Cancelled');
    if (verb === 'reset') return this.#update(new Map());
    if (verb !== 'source')
      return this.#update(new Map((this.#pending ?? this.#drawing)?.choices).set(id, verb === 'expand'));
    const extent = this.#drawing?.graph.nodes.find((node) => node.id === id)?.extent;
    const location = extent && this.#drawing?.tracker.location(extent);
    if (location)
      await vscode.window.showTextDocument(location.uri, { selection: location.range, viewColumn: this.#viewColumn });
  }

  async #update(choices: Choices): Promise<void> {
    this.#pending?.source.cancel();
    const pending = (this.#pending = { choices, source: new vscode.CancellationTokenSource() });
    this.#status = 'Following pointers…';
    this.#post(false);
    const tracker = new Tracker();
    const params = {
      ...this.#tracker.place(this.place),
      opened: idsThatAre(true, choices),
      closed: idsThatAre(false, choices),
    };
    const answer = await request(this.client, 'whither/graph', params, pending.source.token).catch(messageOf);
    const isDrawn = this.#pending === pending && answer !== null && typeof answer !== 'string';
    (isDrawn ? this.#drawing?.tracker : tracker)?.dispose();
    if (this.#pending !== pending) return;
    if (typeof answer === 'string') return this.#stop(`Whither could not answer: ${answer}`);
    if (!answer)
      return this.#stop(
        this.#drawing ? 'The pointer is no longer in the code.' : 'Put the cursor on a pointer to see its graph.',
      );
    this.#drawing = { graph: answer, choices, tracker };
    this.#panel.title = `Points-to: ${answer.nodes[0].label.slice(0, 30)}`;
    [this.#pending, this.#status] = [undefined, ''];
    this.#post(true);
  }

  /** The last drawing stays. */
  #stop(status: string): void {
    this.#pending?.source.cancel();
    [this.#pending, this.#status] = [undefined, status];
    this.#post(false);
  }

  #post(isNewDrawing: boolean): void {
    const drawing = isNewDrawing ? this.#drawing : undefined;
    const svg = drawing && drawGraph(drawing.graph, new Set(idsThatAre(true, drawing.choices)));
    void this.#panel.webview.postMessage({ svg, status: this.#status, isWorking: this.#pending !== undefined });
  }
}

let current: GraphPanel | undefined;

/** Draws the neighbourhood of the pointer under the cursor, beside the editor. */
export function showGraph(client: LanguageClient): void {
  const place = cursorPlace(client);
  if (!place) return;
  current?.dispose();
  current = new GraphPanel(client, place);
}
