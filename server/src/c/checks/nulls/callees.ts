/** What is known of a function from outside it: its declarations, its description, and its model or summary. */
import type { LinkSettings, Pause } from '../../../analysis/language.js';
import { areEqual } from '../../ir/same-code.js';
import type { Entity, Routine } from '../../link/program.js';
import { type CallGraph, type Key, sourceOf } from '../program/call-graph.js';
import type { Access, Accesses } from '../program/accesses.js';
import { modelResult, promisesOf, type Role, roleOf, writesThrough } from '../program/library.js';
import { returningFunctions } from '../program/returning.js';
import type { Summary } from './summary.js';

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
  readonly nonNull: readonly number[];
  /** `library` and `declared` say on whose word the result may be null. */
  readonly result: 'unknown' | 'non-null' | 'library' | 'declared';
  readonly allocates: boolean;
  readonly zeroes: boolean;
  /** Equal for two callees that differ at most in their summaries. */
  readonly fingerprint: string;
  writesThrough(index: number): boolean;
}

export function addressKey(graph: CallGraph, entity: Entity): Key {
  return entity.symbol.external || entity.routines.length === 0 ? entity.name : graph.keyOf(entity.routines[0]);
}

/** It holds no entity, so that a transcript keeps no program alive. */
function writesOf({ name, provider, symbol }: Entity): Callee['writesThrough'] {
  return (index) => provider !== 'source' && writesThrough({ name, provider, symbol }, index);
}

export interface Description {
  readonly inputs: readonly unknown[];
  readonly plain: Callee;
  summarised?: Callee;
}

export class Callees {
  private readonly known = new Map<Entity, Callee>();
  private readonly returning: ReadonlySet<Routine>;

  constructor(
    private readonly graph: CallGraph,
    private readonly accesses: Accesses,
    private readonly settings: LinkSettings,
    private readonly summaryOf: (routine: Key) => Summary | undefined,
    /** By the key of an entity. It is kept from one check to the next. */
    private readonly descriptions: Map<string, Description>,
    pause?: Pause,
  ) {
    const isDeclaredToStop = (entity: Entity): boolean =>
      promisesOf(entity).noReturn || settings.functions?.get(entity.name)?.neverReturns === true;
    this.returning = returningFunctions(graph, isDeclaredToStop, pause);
  }

  of(entity: Entity): Callee {
    const known = this.known.get(entity);
    if (known && (known.summary || known.routine === undefined)) return known;
    const description = this.descriptionOf(entity);
    const { plain } = description;
    const summary = plain.routine === undefined ? undefined : this.summaryOf(plain.routine);
    if (summary && description.summarised?.summary !== summary) {
      const neverReturns = plain.neverReturns || summary.outcomes.length === 0;
      description.summarised = { ...plain, summary, neverReturns };
    }
    const callee = (summary && description.summarised) ?? plain;
    this.known.set(entity, callee);
    return callee;
  }

  /** That of the last check, if it was made from the same. */
  private descriptionOf(entity: Entity): Description {
    const { key, provider, symbol } = entity;
    const bodies = sourceOf(entity);
    const inputs = [
      provider,
      symbol.attributes,
      symbol.constParameters,
      symbol.shape,
      this.settings.functions,
      bodies.length,
      bodies[0]?.unit.path,
      bodies.some((body) => this.returning.has(body)),
    ];
    let description = this.descriptions.get(key);
    if (!description || !areEqual(description.inputs, inputs))
      this.descriptions.set(key, (description = { inputs, plain: this.describe(entity) }));
    return description;
  }

  private describe(entity: Entity): Callee {
    const { name, provider, symbol } = entity;
    const bodies = sourceOf(entity);
    const routine = bodies.length === 1 ? this.graph.keyOf(bodies[0]) : undefined;
    const described = this.settings.functions?.get(name);
    const { noReturn, nonNull } = promisesOf(entity);
    const model = modelResult(entity);
    const { returnsNonNull, returnsNullable, malloc } = symbol.attributes;

    let result: Callee['result'] = 'unknown';
    if (described?.mayReturnNull !== undefined) result = described.mayReturnNull ? 'declared' : 'non-null';
    else if (returnsNonNull) result = 'non-null';
    else if (returnsNullable && provider !== 'source') result = 'declared';
    else if (provider === 'model') result = model.mayBeNull ? 'library' : 'non-null';

    const facts = {
      name,
      address: addressKey(this.graph, entity),
      routine,
      isLibrary: provider === 'model' || provider === 'library',
      role: roleOf(entity),
      neverReturns:
        noReturn ||
        described?.neverReturns === true ||
        (bodies.length > 0 && !bodies.some((body) => this.returning.has(body))),
      nonNull,
      result,
      allocates: provider !== 'source' && (model.allocated || malloc === true || described?.allocator === true),
      zeroes: model.zeroed,
    };
    return {
      ...facts,
      summary: undefined,
      writes: routine === undefined ? undefined : this.accesses.of(routine, 0, 'routine'),
      fingerprint: JSON.stringify([facts, provider, symbol.constParameters]),
      writesThrough: writesOf(entity),
    };
  }
}
