/** What is known of a function from outside it: its declarations, its description, and its model or summary. */
import { isDeepStrictEqual } from 'node:util';
import type { LinkSettings } from '../../../analysis/language.js';
import { memo } from '../../../analysis/queries/memo.js';
import type { Entity, Routine } from '../../link/program.js';
import { Stratum } from '../../strata.js';
import type { Access, Accesses } from '../program/accesses.js';
import { type CallGraph, type Key, sourceOf } from '../program/call-graph.js';
import { FatalArguments, type FatalTests } from '../program/fatal-arguments.js';
import {
  isKnownToJump,
  isOutside,
  modelResult,
  contractOf,
  type Role,
  roleOf,
  variablesSetBy,
  writesThrough,
} from '../program/library.js';
import { Returning } from '../program/returning.js';
import type { Summary } from './summary.js';

/** Plain data. */
export interface Callee {
  readonly name: string;
  /** The name of the term for its address. */
  readonly address: Key;
  /** Its body, if it has exactly one. */
  readonly routine: Key | undefined;
  /** Absent without a body, and in a recursive call. */
  readonly summary: Summary | undefined;
  /** All that its body may write. */
  readonly writes: Access | undefined;
  readonly isLibrary: boolean;
  readonly role: Role | undefined;
  readonly neverReturns: boolean;
  readonly fatalIf: FatalTests;
  /** It is known to be able to jump out, though it may have no body. */
  readonly throws: boolean;
  readonly nonNull: readonly number[];
  /** `library` and `declared` say on whose word the result may be null. */
  readonly result: 'unknown' | 'non-null' | 'library' | 'declared';
  readonly allocates: boolean;
  readonly zeroes: boolean;
  readonly setsVariables: readonly Key[];
  /** For each parameter, and last for all further arguments: whether it may write there, if it has no source. */
  readonly writtenThrough: readonly boolean[];
}

export function isWrittenThrough({ writtenThrough }: Callee, index: number): boolean {
  return writtenThrough[Math.min(index, writtenThrough.length - 1)];
}

const NO_WRITES = [false];
const NEVER: FatalTests = [];

export class Callees {
  readonly plain: (entity: Entity) => Callee;
  readonly summarised: (entity: Entity) => Callee;
  private readonly returning: Returning;
  private readonly fatalArguments: FatalArguments;

  constructor(
    graph: CallGraph,
    private readonly accesses: Accesses,
    private readonly settings: LinkSettings,
    summaryOf: (routine: Routine) => Summary,
  ) {
    const { engine } = graph.program;
    this.returning = new Returning(graph, (entity) => this.isDeclaredToStop(entity));
    this.fatalArguments = new FatalArguments(graph, (entity) => this.neverReturns(entity));
    const equals = (a: Callee, b: Callee): boolean => a.summary === b.summary && isDeepStrictEqual(a, b);
    this.plain = memo(engine, Stratum.Effects, (entity) => this.describe(entity), { equals });
    const summarise = (entity: Entity): Callee => {
      const plain = this.plain(entity);
      if (plain.routine === undefined) return plain;
      const summary = summaryOf(entity.routines[0]);
      return { ...plain, summary, neverReturns: plain.neverReturns || summary.outcomes.length === 0 };
    };
    this.summarised = memo(engine, Stratum.Verdicts, summarise, { equals });
  }

  private isDeclaredToStop(entity: Entity): boolean {
    return contractOf(entity).noReturn || this.settings.functions?.get(entity.name)?.neverReturns === true;
  }

  private neverReturns(entity: Entity): boolean {
    const bodies = sourceOf(entity);
    return this.isDeclaredToStop(entity) || (bodies.length > 0 && !bodies.some((body) => this.returning.has(body)));
  }

  private describe(entity: Entity): Callee {
    const { name, provider, symbol } = entity;
    const bodies = sourceOf(entity);
    const routine = bodies.length === 1 ? bodies[0].key : undefined;
    const described = this.settings.functions?.get(name);
    const { nonNull } = contractOf(entity);
    const model = modelResult(entity);
    const { returnsNonNull, returnsNullable, malloc } = symbol.attributes;

    let result: Callee['result'] = 'unknown';
    if (described?.mayReturnNull !== undefined) result = described.mayReturnNull ? 'declared' : 'non-null';
    else if (returnsNonNull) result = 'non-null';
    else if (returnsNullable && provider !== 'source') result = 'declared';
    // `dlerror` is null only if nothing has failed, which cannot be shown.
    else if (provider === 'model' && !isOutside(entity) && roleOf(entity) !== 'last-error')
      result = model.mayBeNull ? 'library' : 'non-null';
    // Of other libraries' models, only the allocators say all that they can return.
    else if (model.allocated && !model.isConditional) result = model.mayBeNull ? 'library' : 'non-null';

    const reportsBug = roleOf(entity) === 'failed-precondition' ? 'always' : NEVER;
    const count = symbol.layout.kind === 'function' ? symbol.layout.parameters.length : 0;
    return {
      name,
      address: entity.key,
      routine,
      isLibrary: provider !== 'source' && !isOutside(entity),
      role: roleOf(entity),
      neverReturns: this.neverReturns(entity),
      fatalIf: routine === undefined ? reportsBug : this.fatalArguments.of(bodies[0]),
      throws: described?.mayJump ?? isKnownToJump(entity),
      nonNull,
      result,
      allocates: provider !== 'source' && (model.allocated || malloc === true || described?.allocator === true),
      zeroes: model.zeroed,
      setsVariables: variablesSetBy(entity),
      writtenThrough:
        provider === 'source'
          ? NO_WRITES
          : Array.from({ length: count + 1 }, (_, index) => writesThrough(entity, index)),
      summary: undefined,
      writes: routine === undefined ? undefined : this.accesses.ofRoutine(routine),
    };
  }
}
