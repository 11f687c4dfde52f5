import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver/node';
import type { Progress, Summary } from '../workspace/results.js';
import { counted, withQuotes } from '../workspace/wording.js';
import type { Status } from './protocol.js';

/** After the first load, an update that is quicker than this shows nothing, so that typing causes no flicker. */
const PATIENCE_MS = 700;
const REPORT_INTERVAL_MS = 100;
const READING_PERCENT = 80;

function describe(progress: Progress): [percentage: number, message: string] {
  if (progress.phase === 'solving') return [READING_PERCENT, 'solving'];
  const { done, total } = progress;
  return [Math.round((READING_PERCENT * done) / total), `reading ${done} of ${counted(total, 'file')}`];
}

/** Tells the client the state of the analysis: by `whither/status`, and as work-done progress if it shows that. */
export class StatusDisplay {
  readonly #connection: Connection;
  #hasLoaded = false;
  #latest?: Progress;
  #nextReport = 0;
  #lastSent = '';
  #timer?: NodeJS.Timeout;
  #reporter?: Promise<WorkDoneProgressServerReporter | undefined>;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  report(progress: Progress): void {
    this.#latest = progress;
    if (!this.#reporter && this.#hasLoaded) this.#timer ??= setTimeout(() => this.#show(), PATIENCE_MS);
    else if (progress.phase === 'solving' || performance.now() >= this.#nextReport) this.#show();
  }

  settle({ troubles, sourceCount }: Summary): void {
    const message = troubles.map(({ reason }) => reason).join(', ') || `${counted(sourceCount, 'file')} analysed`;
    this.end({ state: troubles.length > 0 ? 'degraded' : 'ready', message, troubles });
  }

  end(status: Status): void {
    clearTimeout(this.#timer);
    void this.#reporter?.then((reporter) => reporter?.done());
    this.#timer = this.#reporter = undefined;
    this.#hasLoaded = true;
    this.#send(status);
  }

  #show(): void {
    if (!this.#latest) return;
    const [percentage, message] = describe(this.#latest);
    this.#nextReport = performance.now() + REPORT_INTERVAL_MS;
    this.#send({ state: this.#hasLoaded ? 'updating' : 'loading', message, troubles: [] });
    void this.#reporter?.then((reporter) => reporter?.report(percentage, message));
    this.#reporter ??= this.#connection.window.createWorkDoneProgress().then(
      (reporter) => {
        reporter.begin('Whither', percentage, message);
        return reporter;
      },
      // The client may decline.
      () => undefined,
    );
  }

  #send({ state, message, troubles }: Status): void {
    const plain = troubles.map(({ reason, remedy }) => ({ reason: withQuotes(reason), remedy: withQuotes(remedy) }));
    const status: Status = { state, message: withQuotes(message), troubles: plain };
    const json = JSON.stringify(status);
    if (json !== this.#lastSent) void this.#connection.sendNotification('whither/status', status);
    this.#lastSent = json;
  }
}
