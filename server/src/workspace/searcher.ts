import type { Pause } from '../analysis/language.js';
import type { Searches } from './analysis.js';
import type { FileStore } from './files/file-store.js';
import { accessReport, traceOfAccess } from './reports/accesses.js';
import { graphsOf, locate, type Located } from './reports/call-graphs.js';
import { callersReport, pathReport } from './reports/callers.js';
import { graphOf } from './reports/graph.js';
import { traceOf } from './reports/inspection.js';
import { Locator } from './reports/locator.js';
import type { Graph, GraphChoices, Position, WhyResult } from './results.js';
import type {
  AccessPlace,
  AccessReport,
  CallersReport,
  FunctionName,
  PathReport,
  Unresolved,
} from './search-results.js';
import type { Snapshot } from './snapshot.js';

/** Answers the questions that search a whole program. Positions are in `asked`, the text that the question was about. */
export class Searcher implements Searches {
  readonly #locator: Locator;

  constructor(
    private readonly snapshot: Snapshot,
    asked: FileStore,
    private readonly pause?: Pause,
  ) {
    this.#locator = new Locator(snapshot.files, asked);
  }

  callersOf(wanted: FunctionName): CallersReport | Unresolved {
    const found = this.#locate(wanted);
    return 'candidates' in found ? found : callersReport(found, this.#locator);
  }

  pathTo(wanted: FunctionName, from?: FunctionName): PathReport | Unresolved {
    const [found, start] = [this.#locate(wanted), from && this.#locate(from)];
    if ('candidates' in found) return found;
    return start && 'candidates' in start ? start : pathReport(found, start?.[0].callee, this.#locator, this.pause);
  }

  accesses(position: Position, isPointee: boolean): AccessReport | undefined {
    const place = this.snapshot.placeOf(position, this.#locator);
    return place && accessReport(place, isPointee, this.pause);
  }

  whyAccess(position: Position, isPointee: boolean, access: AccessPlace): WhyResult | undefined {
    const place = this.snapshot.placeOf(position, this.#locator);
    const file = this.snapshot.readersOf(access.file)?.file ?? access.file;
    return place && traceOfAccess(place, isPointee, { ...access, file }, this.pause);
  }

  whyTarget(position: Position, target: string): WhyResult | undefined {
    const place = this.snapshot.placeOf(position, this.#locator);
    const trace = place && traceOf(place, target);
    return trace && { trace };
  }

  graph(position: Position, choices: GraphChoices): Graph | undefined {
    const place = this.snapshot.placeOf(position, this.#locator);
    return place && graphOf(place, choices, this.pause);
  }

  #locate(wanted: FunctionName): Located[] | Unresolved {
    const { snapshot } = this;
    if ('name' in wanted) return locate(graphsOf(snapshot.programs), wanted, undefined, this.#locator);
    const programs = snapshot.readersOf(wanted.file)?.programs ?? [];
    return locate(graphsOf(programs), wanted, snapshot.placeOf(wanted, this.#locator), this.#locator);
  }
}
