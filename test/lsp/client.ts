import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import * as lsp from 'vscode-languageserver/node';
import { WHITHER } from '../support/command.js';

export const uriOf = (...path: string[]) => pathToFileURL(join(...path)).href;

/** An editor, talking to the built server. Lines and columns count from 1 here, as in the test programs' listings. */
export class Client {
  readonly process = spawn(process.execPath, [WHITHER, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  readonly connection = lsp.createMessageConnection(this.process.stdout, this.process.stdin);
  readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  readonly progress: string[] = [];
  #version = 0;

  constructor() {
    this.connection.onNotification(
      lsp.PublishDiagnosticsNotification.type,
      (params) => void this.published.set(params.uri, params),
    );
    this.connection.onRequest(() => null);
    this.connection.onUnhandledProgress(({ value }) => this.progress.push(value.kind));
    this.connection.listen();
    onTestFinished(() => {
      this.connection.dispose();
      this.process.kill();
    });
  }

  async initialize(folders: string[], capabilities: lsp.ClientCapabilities = {}) {
    const workspaceFolders = folders.map((folder) => ({ uri: uriOf(folder), name: folder }));
    await this.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders,
      capabilities,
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

  change(uri: string, text: string) {
    return this.notify('textDocument/didChange', {
      textDocument: { uri, version: ++this.#version },
      contentChanges: [{ text }],
    });
  }

  close(uri: string) {
    return this.notify('textDocument/didClose', { textDocument: { uri } });
  }

  ask<Result>(method: string, uri: string, line: number, column: number) {
    return this.connection.sendRequest<Result>(method, {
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

  codes(uri: string) {
    return this.published.get(uri)?.diagnostics.map(({ code }) => code);
  }
}
