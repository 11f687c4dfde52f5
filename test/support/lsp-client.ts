import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { WHITHER } from './command.js';

export const uriOf = (...path: string[]) => pathToFileURL(join(...path)).href;

/** What most editors can show. */
const USUAL: lsp.ClientCapabilities['textDocument'] = {
  hover: { contentFormat: ['markdown', 'plaintext'] },
  publishDiagnostics: { relatedInformation: true, versionSupport: true, codeDescriptionSupport: true },
  codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
};

/** An editor, talking to the built server. Lines and columns count from 1 here, as in the test programs' listings. */
export class LspClient {
  readonly process;
  readonly connection;
  readonly notifications: { method: string; params: Record<string, unknown> }[] = [];
  readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  readonly progress: string[] = [];
  #version = 0;

  constructor(flags: string[] = [], env: NodeJS.ProcessEnv = {}) {
    this.process = spawn(process.execPath, [WHITHER, 'lsp', '--stdio', ...flags], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, ...env },
    });
    this.connection = lsp.createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, params) => void this.notifications.push({ method, params: { ...params } }));
    this.connection.onNotification(
      lsp.PublishDiagnosticsNotification.type,
      (params) => void this.published.set(params.uri, params),
    );
    this.connection.onRequest(() => null);
    this.connection.onUnhandledProgress(({ value }) => this.progress.push(value.kind));
    this.connection.listen();
  }

  stop() {
    this.connection.dispose();
    this.process.kill();
  }

  async initialize(folders: string[], capabilities: lsp.ClientCapabilities = {}, initializationOptions?: object) {
    const workspaceFolders = folders.map((folder) => ({ uri: uriOf(folder), name: folder }));
    await this.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders,
      capabilities: { ...capabilities, textDocument: { ...USUAL, ...capabilities.textDocument } },
      initializationOptions,
    });
    await this.notify('initialized', {});
    return this;
  }

  notify(method: string, params: object) {
    return this.connection.sendNotification(method, params);
  }

  open(uri: string, text: string) {
    return this.notify('textDocument/didOpen', {
      textDocument: { uri, languageId: 'c', version: ++this.#version, text },
    });
  }

  change(uri: string, text: string, range?: lsp.Range) {
    return this.notify('textDocument/didChange', {
      textDocument: { uri, version: ++this.#version },
      contentChanges: [{ text, range }],
    });
  }

  close(uri: string) {
    return this.notify('textDocument/didClose', { textDocument: { uri } });
  }

  ask<Result>(method: string, uri: string, line: number, column: number, more: object = {}) {
    return this.connection.sendRequest<Result>(method, {
      ...more,
      textDocument: { uri },
      position: { line: line - 1, character: column - 1 },
    });
  }

  async hover(uri: string, line: number, column: number) {
    return (await this.ask<{ contents: lsp.MarkupContent } | null>('textDocument/hover', uri, line, column))?.contents
      .value;
  }

  settled() {
    return this.connection.sendRequest('whither/settled', {});
  }

  async targets(uri: string, line: number, column: number) {
    await this.settled();
    const answer = await this.ask<{ targets: { name: string }[] } | null>('whither/pointsTo', uri, line, column);
    return answer?.targets.map(({ name }) => name);
  }

  /** Everything that must equal a cold start's, with the pointers at `probes`. */
  async answers(probes: { uri: string; line: number; column: number }[]) {
    await this.settled();
    const published = [...this.published].flatMap(([uri, { diagnostics }]) =>
      diagnostics.length > 0 ? [[uri, diagnostics]] : [],
    );
    return {
      published: Object.fromEntries(published),
      calls: await this.connection.sendRequest('whither/calls', {}),
      check: await this.connection.sendRequest('whither/check', {}),
      pointers: await Promise.all(
        probes.map(({ uri, line, column }) => this.ask('whither/pointsTo', uri, line, column)),
      ),
    };
  }

  codes(uri: string) {
    return this.published.get(uri)?.diagnostics.map(({ code }) => code);
  }
}
