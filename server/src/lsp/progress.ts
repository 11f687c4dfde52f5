import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver/node';
import type { Progress } from '../workspace/results.js';
import { counted } from '../workspace/wording.js';

/** After the first load, an update that is quicker than this shows nothing, so that typing causes no flicker. */
const PATIENCE_MS = 700;
const READING_PERCENT = 80;

function describe(progress: Progress): [percentage: number, message: string] {
  if (progress.phase === 'solving') return [READING_PERCENT, 'solving'];
  const { done, total } = progress;
  return [Math.round((READING_PERCENT * done) / total), `reading ${done} of ${counted(total, 'file')}`];
}

/** Shows an update as work-done progress. The library makes that a no-op for clients without it. */
export class ProgressDisplay {
  readonly #connection: Connection;
  #hasLoaded = false;
  #latest?: Progress;
  #timer?: NodeJS.Timeout;
  #reporter?: Promise<WorkDoneProgressServerReporter | undefined>;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  report(progress: Progress): void {
    this.#latest = progress;
    if (this.#reporter) void this.#reporter.then((reporter) => reporter?.report(...describe(progress)));
    else if (this.#hasLoaded) this.#timer ??= setTimeout(() => this.#begin(this.#latest ?? progress), PATIENCE_MS);
    else this.#begin(progress);
  }

  end(): void {
    clearTimeout(this.#timer);
    void this.#reporter?.then((reporter) => reporter?.done());
    this.#timer = this.#reporter = undefined;
    this.#hasLoaded = true;
  }

  #begin(progress: Progress): void {
    this.#reporter = this.#connection.window.createWorkDoneProgress().then(
      (reporter) => {
        reporter.begin('Whither', ...describe(progress));
        return reporter;
      },
      // The client may decline.
      () => undefined,
    );
  }
}
