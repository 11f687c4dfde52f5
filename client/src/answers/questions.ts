/** The commands whose answers go to the tree. */
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient, TextDocumentPositionParams } from 'vscode-languageclient/node';
import type { AccessesParams, Extent, OutlineParams, OutlineRow, WhyParams } from '../../../server/src/lsp/protocol.js';
import { cursorPlace, request } from '../requests.js';
import type { Row } from './rows.js';
import type { Answer, AnswerView } from './view.js';

const DOING: Record<OutlineParams['question'], string> = {
  accesses: 'Finding what writes, frees or reads it',
  callers: 'Finding its callers',
  path: 'Finding a chain of calls',
  why: 'Finding the chain of statements',
  whyAccess: 'Finding the chain of statements',
};

function describePlace(extent: Extent | undefined): string | undefined {
  return extent && `${basename(extent.file)}:${extent.line}`;
}

/** A command gets a position from a hover's link, and the file's URI from a menu. */
function isPlace(given: unknown): given is TextDocumentPositionParams {
  return typeof given === 'object' && given !== null && 'position' in given;
}

function withWhy(asked: AccessesParams, row: OutlineRow): Row {
  const { kind, extent, children } = row;
  if (!extent || (kind !== 'write' && kind !== 'free' && kind !== 'read'))
    return { ...row, children: children?.map((child) => withWhy(asked, child)) };
  return {
    ...row,
    why(tracker): OutlineParams {
      const { line, character } = tracker.location(extent).range.start;
      const access = { kind, file: extent.file, line: line + 1, column: character + 1 };
      return { ...tracker.place(asked), question: 'whyAccess', access };
    },
  };
}

export class Questions {
  constructor(
    private readonly client: LanguageClient,
    private readonly view: AnswerView,
  ) {}

  async accesses(pointee: boolean): Promise<void> {
    const place = cursorPlace(this.client);
    if (place) await this.#ask({ ...place, question: 'accesses', pointee });
  }

  async aboutFunction(question: 'callers' | 'path', given?: unknown): Promise<void> {
    const place = isPlace(given) ? given : cursorPlace(this.client);
    if (place) await this.#ask({ ...place, question });
  }

  async pathFrom(): Promise<void> {
    const place = cursorPlace(this.client);
    const from =
      place &&
      (await vscode.window.showInputBox({ title: 'Start the chain of calls from', placeHolder: "A function's name" }));
    if (place && from) await this.#ask({ ...place, question: 'path', from: from.trim() });
  }

  /** With no question, it asks which of the targets under the cursor is meant. */
  async why(given?: WhyParams | Row): Promise<void> {
    if (given && 'why' in given && given.why) return this.#ask(given.why(this.view.tracker), true);
    const question = given && 'target' in given ? given : await this.#chooseTarget();
    if (question) await this.#ask({ ...question, question: 'why' });
  }

  showAll(place: TextDocumentPositionParams): Promise<void> {
    return this.view.show('Listing them', async (token) => {
      const listing = await request(this.client, 'whither/list', place, token);
      const rows = (listing?.items ?? []).map(({ kind, name, label = name, extent }): Row => ({
        ...{ kind, label, extent },
        why: (tracker) => ({ ...tracker.place(place), question: 'why', target: name, title: label }),
      }));
      return { title: listing?.title ?? 'The code has changed; hover again', rows };
    });
  }

  #ask(params: OutlineParams, isFollowUp = false): Promise<void> {
    return this.view.show(DOING[params.question], (token) => this.#outline(params, token), isFollowUp);
  }

  async #outline(params: OutlineParams, token: vscode.CancellationToken): Promise<Answer> {
    const outline = await request(this.client, 'whither/outline', params, token);
    if (params.question === 'accesses') return { ...outline, rows: outline.rows.map((row) => withWhy(params, row)) };
    if (!('candidates' in outline) || outline.candidates.length < 2) return outline;
    const choices = outline.candidates.map(({ name, extent }) => ({
      label: name,
      description: describePlace(extent),
      extent,
    }));
    const chosen = await vscode.window.showQuickPick(
      choices,
      { title: 'Which function?', ignoreFocusOut: true },
      token,
    );
    if (!chosen) return outline;
    const { label, extent } = chosen;
    const name = extent ? `${label}@${extent.file}:${extent.line}` : label;
    return this.#outline({ ...params, [outline.role]: name }, token);
  }

  async #chooseTarget(): Promise<WhyParams | undefined> {
    const place = cursorPlace(this.client);
    const listing = place && (await request(this.client, 'whither/list', place));
    const choices = (listing?.items ?? []).map(({ name, label = name, extent }) => ({
      label,
      description: describePlace(extent),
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
}
