import type { Call, Span } from '../analysis/findings.js';
import { canNavigate, type DeclaredSymbol } from '../analysis/navigation.js';
import type { Queries } from './analysis.js';
import type { FileStore } from './files/file-store.js';
import { calleesOf, callersOf, functionNamedAt, hintsOf } from './reports/calls.js';
import { inspectionOf, traceOf, type Focus } from './reports/inspection.js';
import { Locator } from './reports/locator.js';
import type {
  CallHint,
  Destination,
  Extent,
  Inspection,
  Position,
  RelatedFunction,
  Topic,
  WhyResult,
} from './results.js';
import { callsOf, type Snapshot } from './snapshot.js';

/** `updating`: newer edits are being absorbed. `local`: the rest of the program has yet to load. */
type Freshness = 'settled' | 'updating' | 'local';

const UNLOADED = { kind: 'unloaded', name: '' } as const;

function incomplete<Answer>(answer: Answer | undefined): Answer | undefined {
  return answer && { ...answer, complete: false };
}

function spanAt({ file, offset }: Focus): Span {
  return { file, start: offset, end: offset };
}

/** A snapshot, as seen from the text that the user has now. */
export class View implements Queries {
  readonly #snapshot: Snapshot;
  readonly #locator: Locator;
  readonly #freshness: Freshness;

  constructor(snapshot: Snapshot, current: FileStore, freshness: Freshness) {
    this.#snapshot = snapshot;
    this.#locator = new Locator(snapshot.files, current);
    this.#freshness = freshness;
  }

  /** False in a file that was not read, and in text that is newer than the solution. */
  covers(position: Position): boolean {
    return this.#placeOf(position) !== undefined;
  }

  inspect(position: Position, topic?: Topic): Inspection {
    const updating = this.#freshness !== 'settled';
    const place = this.#placeOf(position);
    if (!place) return { coverage: this.#snapshot.readersOf(position.file) ? 'analysed' : 'unread', updating };
    const inspection = { ...inspectionOf(place, topic), updating };
    if (this.#freshness !== 'local') return inspection;
    const { pointer, call, raises, values } = inspection;
    return {
      ...inspection,
      pointer: pointer && {
        ...pointer,
        complete: false,
        boundaries: [...(pointer.boundaries ?? []), ...(pointer.complete ? [UNLOADED] : [])],
        uncalled: undefined,
      },
      function: undefined,
      call: call?.indirect ? incomplete(call) : call,
      raises: incomplete(raises),
      values: incomplete(values),
    };
  }

  why(position: Position, target: string): WhyResult | undefined {
    const place = this.#placeOf(position);
    const trace = place && traceOf(place, target);
    return trace && { trace };
  }

  hints({ file }: Position): readonly CallHint[] {
    const readers = this.#snapshot.readersOf(file);
    if (!readers) return [];
    const programs = readers.programs.filter(({ project }) => project.configuration.inlayHints);
    const calls = programs.flatMap((program) => program.answers?.indirectCallsIn?.(readers.file) ?? callsOf(program));
    return hintsOf(calls, readers.file, this.#locator);
  }

  functionsAt(position: Position): readonly Destination[] {
    const place = this.#placeOf(position);
    if (!place) return [];
    const { call, pointer, function: own } = inspectionOf(place);
    if (own) return [{ kind: 'function', ...own.function }];
    if (call) return call.destinations;
    const named = functionNamedAt(this.#callsAround(position), place.file, place.offset);
    if (named?.span) return [{ kind: 'function', name: named.name, extent: this.#locator.extentOf(named.span) }];
    return pointer?.destinations.filter(({ kind }) => kind === 'function') ?? [];
  }

  references(position: Position, withDeclaration: boolean): readonly Extent[] | undefined {
    const place = this.#placeOf(position);
    const spans = place?.programs.find(canNavigate)?.referencesAt(place.file, place.offset, withDeclaration);
    return spans?.map((span) => this.#locator.extentOf(span));
  }

  symbols(position: Position): readonly DeclaredSymbol<Extent>[] | undefined {
    const placed = ({ whole, selection, children, ...rest }: DeclaredSymbol): DeclaredSymbol<Extent> => ({
      ...rest,
      whole: this.#locator.extentOf(whole),
      selection: this.#locator.extentOf(selection),
      children: children.map(placed),
    });
    const place = this.#placeOf(position);
    return place?.programs.find(canNavigate)?.symbolsIn(place.file).map(placed);
  }

  callers(position: Position, name: string): readonly RelatedFunction[] {
    const place = this.#placeOf(position);
    return place ? callersOf(this.#callsAround(position), name, spanAt(place), this.#locator) : [];
  }

  callees(position: Position, name: string): readonly RelatedFunction[] {
    const place = this.#placeOf(position);
    return place ? calleesOf(this.#callsAround(position), name, spanAt(place), this.#locator) : [];
  }

  #callsAround({ file }: Position): readonly Call[] {
    return this.#snapshot.readersOf(file)?.programs.flatMap(callsOf) ?? [];
  }

  #placeOf(position: Position): Focus | undefined {
    return this.#snapshot.placeOf(position, this.#locator);
  }
}
