/** The requests and commands that search a whole program: for callers, a path, accesses or a graph. */
import * as lsp from 'vscode-languageserver/node';
import type { AnswerTo, Search } from '../workspace/analysis.js';
import { accessesResult, callersResult, pathResult } from '../workspace/public-results.js';
import { accessesOutline, callersOutline, pathOutline, stepRows } from '../workspace/reports/outlines.js';
import type { Graph, Position } from '../workspace/results.js';
import type { FunctionName, Outline, OutlineRow, Unresolved } from '../workspace/search-results.js';
import { raise, stopFlag } from '../workspace/stop-flag.js';
import { parseFunctionName, someOf, withQuotes } from '../workspace/wording.js';
import { cancellable } from './cancellation.js';
import { locationOf, positionOf, type UriOf } from './convert.js';
import type { AccessesParams, Ambiguous, FunctionParams, OutlineParams, PathParams, Requests } from './protocol.js';
import type { Supervisor } from './supervisor.js';

/** What `workspace/executeCommand` offers to an editor with no extension, and the question of each. */
const QUESTIONS = {
  'whither.findAccesses': 'accesses',
  'whither.findCallers': 'callers',
  'whither.findPath': 'path',
} as const;

export const COMMANDS = Object.keys(QUESTIONS);

const NOWHERE: Position = { file: '', line: 1, column: 1 };

function functionOf(params: FunctionParams | string | undefined): FunctionName {
  const given = typeof params === 'object' && params !== null && 'function' in params ? params.function : params;
  if (typeof given === 'string') return parseFunctionName(given);
  return positionOf(given as lsp.TextDocumentPositionParams) ?? NOWHERE;
}

function whyUnresolved({ wanted, candidates }: Unresolved): string {
  const names = candidates.map(({ name, extent }) => ('name' in wanted && extent ? `${name}@${extent.file}` : name));
  if (names.length > 0) return `Several functions may be meant: ${someOf(names)}`;
  return 'name' in wanted ? `The program has no function named \`${wanted.name}\`` : 'There is no function here';
}

function message(title: string): Outline {
  return { title, notes: [], rows: [] };
}

function inPlainText({ title, notes, rows }: Outline): Outline {
  const plain = (row: OutlineRow): OutlineRow => ({
    ...row,
    label: row.isCode ? row.label : withQuotes(row.label),
    children: row.children?.map(plain),
  });
  return { title: withQuotes(title), notes: notes.map(withQuotes), rows: rows.map(plain) };
}

/** Each row that has a place, with the headings above it. */
function flattened(
  rows: readonly OutlineRow[],
  uriOf: UriOf,
  above: readonly string[] = [],
): (lsp.Location & { message: string })[] {
  return rows.flatMap(({ label, detail, extent, children = [] }) => {
    if (!extent) return flattened(children, uriOf, [...above, label]);
    return { ...locationOf(extent, uriOf), message: [...above, label].join(': ') + (detail ? ` (${detail})` : '') };
  });
}

class Searches {
  constructor(
    private readonly supervisor: Supervisor,
    private readonly token: lsp.CancellationToken,
  ) {}

  callers(params: FunctionParams): Promise<AnswerTo<['callersOf', FunctionName]>> {
    return this.#search('callersOf', functionOf(params));
  }

  path(params: PathParams): Promise<AnswerTo<['pathTo', FunctionName]>> {
    return this.#search('pathTo', functionOf(params), params.from ? functionOf(params.from) : undefined);
  }

  accesses(params: AccessesParams): Promise<AnswerTo<['accesses', Position, boolean]>> {
    return this.#search('accesses', positionOf(params) ?? NOWHERE, params.pointee === true);
  }

  graph(params: Requests['whither/graph'][0]): Promise<Graph | undefined> {
    return this.#search('graph', positionOf(params) ?? NOWHERE, {
      opened: params.opened ?? [],
      closed: params.closed ?? [],
    });
  }

  async outline(params: OutlineParams): Promise<Outline | Ambiguous> {
    if (params.question !== 'accesses' && params.question !== 'why' && params.question !== 'whyAccess') {
      const report = await (params.question === 'path' ? this.path(params) : this.callers(params));
      if (!('candidates' in report)) return 'trace' in report ? pathOutline(report) : callersOutline(report);
      const role =
        params.question === 'path' &&
        params.from &&
        JSON.stringify(report.wanted) !== JSON.stringify(functionOf(params))
          ? 'from'
          : 'function';
      return { ...message(whyUnresolved(report)), role, candidates: report.candidates };
    }
    const position = positionOf(params) ?? NOWHERE;
    if (params.question === 'why') {
      const target = params.title ?? params.target;
      const result = await this.#search('whyTarget', position, params.target);
      if (!result) return message(`Whither has no chain of statements for ${target} here`);
      return { ...message(`How ${target} gets here`), rows: stepRows(result.trace) };
    }
    if (params.question === 'whyAccess') {
      const result = await this.#search('whyAccess', position, params.pointee === true, params.access);
      if (!result) return message('This is no longer an access of that memory');
      return { ...message(`Why this may ${params.access.kind} it`), rows: stepRows(result.trace) };
    }
    const report = await this.accesses(params);
    if (report) return accessesOutline(report);
    return message(
      params.pointee ? 'There is no pointer to data here' : 'There is no variable, member or dereference here',
    );
  }

  #search<const Asked extends Search>(...search: Asked): Promise<AnswerTo<Asked>> {
    const flag = stopFlag();
    this.token.onCancellationRequested(() => raise(flag));
    return cancellable(this.supervisor.analysis.search(flag, ...search), this.token);
  }
}

export function serveSearches(connection: lsp.Connection, supervisor: Supervisor, uriOf: UriOf): void {
  const on = <Method extends keyof Requests>(
    method: Method,
    answer: (searches: Searches, params: Requests[Method][0]) => Promise<Requests[Method][1]>,
  ): void => void connection.onRequest(method, (params, token) => answer(new Searches(supervisor, token), params));
  /** Null if there is no such function, and an error if there are several. */
  const resolved = <Report extends object>(report: Report | Unresolved): Report | null => {
    if (!('candidates' in report)) return report;
    if (report.candidates.length < 2) return null;
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, withQuotes(whyUnresolved(report)));
  };

  on('whither/callers', async (searches, params) => {
    const report = resolved(await searches.callers(params));
    return report && callersResult(report);
  });
  on('whither/path', async (searches, params) => {
    const report = resolved(await searches.path(params));
    return report && pathResult(report);
  });
  on('whither/accesses', async (searches, params) => {
    const report = await searches.accesses(params);
    return report ? accessesResult(report) : null;
  });
  on('whither/graph', async (searches, params) => (await searches.graph(params)) ?? null);
  on('whither/outline', async (searches, params) => {
    const outline = await searches.outline(params);
    return { ...outline, ...inPlainText(outline) };
  });
  connection.onExecuteCommand(async ({ command, arguments: [params] = [] }, token) => {
    if (!COMMANDS.includes(command))
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, `Whither's commands are ${COMMANDS.join(', ')}`);
    const question = QUESTIONS[command as keyof typeof QUESTIONS];
    const { title, notes, rows } = inPlainText(await new Searches(supervisor, token).outline({ ...params, question }));
    return { title: [`${title}.`, ...notes].join(' '), locations: flattened(rows, uriOf) };
  });
}
