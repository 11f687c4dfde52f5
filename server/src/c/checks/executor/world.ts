/** All that the check of one function may ask about the rest of the program. It keeps what it has told. */
import { remembered } from '../../../analysis/collections.js';
import type { Value } from '../../ir/instructions.js';
import type { Access, Scope } from '../program/accesses.js';
import type { Key } from '../program/call-graph.js';
import type { Footprint } from '../program/footprint.js';
import { mayChange, type Reach } from '../program/reach.js';
import type { Callee } from './callees.js';
import type { FirstValue } from './statics.js';

export interface Targets {
  /** Empty if they are unknown, or too many to follow. */
  readonly callees: readonly Callee[];
  readonly hasCallbacks: boolean;
  /** Where unknown code may replace them: the library function that is called unless it does. */
  readonly usual?: Callee;
}

/** What is known before the check begins. */
export interface Brief {
  readonly key: Key;
  readonly pointerSize: number;
  /** If the function is `main`: what the constructors write before it. */
  readonly before: readonly Access[] | undefined;
  readonly targets: ReadonlyMap<Value, Targets>;
}

export interface Named {
  readonly key: Key;
  readonly isWeak: boolean;
}

/** What an edit elsewhere may change. */
export interface MemoryOracle {
  reachOf(access: Access): Reach;
  fromOutside(): Footprint;
  /** Whether the part of a static variable that `read` reads always has its first value. */
  isConstant(variable: Key, read: Access): boolean;
  firstValue(variable: Key, offset: number): FirstValue;
}

/** What the function's own code decides. */
export interface CodeOracle {
  access(value: Value, scope: Scope): Access;
  symbol(id: string): Named;
}

/** What a check was told, as plain data. Its verdict stands for as long as these answers do. */
export interface Told {
  /** Three numbers each: a write, a read, and 1 if the one may change the other. */
  readonly changes: Int32Array;
  readonly constants: readonly (readonly [variable: Key, read: Access, answer: boolean])[];
  readonly firstValues: readonly (readonly [variable: Key, offset: number, answer: FirstValue])[];
}

const NO_TARGETS: Targets = { callees: [], hasCallbacks: false };
const NONE: readonly never[] = [];
/** Two accesses fit in one number. */
const PAIR = 2 ** 26;

export class World {
  readonly key: Key;
  readonly pointerSize: number;
  readonly before: Brief['before'];
  /** The functions whose summaries it has used. */
  readonly followed = new Set<Key>();
  readonly #cells: Access[] = [];
  readonly #changes = new Map<number, boolean>();
  readonly #constants = new Map<string, Told['constants'][number]>();
  readonly #firstValues = new Map<string, Told['firstValues'][number]>();
  readonly #memory: MemoryOracle;

  constructor(
    private readonly brief: Brief,
    private readonly code: CodeOracle,
    memory: MemoryOracle,
  ) {
    ({ key: this.key, pointerSize: this.pointerSize, before: this.before } = brief);
    this.#memory = withRememberedReach(memory);
  }

  get told(): Told {
    const changes = new Int32Array(3 * this.#changes.size);
    let at = 0;
    this.#changes.forEach((answer, pair) => {
      changes[at++] = Math.floor(pair / PAIR);
      changes[at++] = pair % PAIR;
      changes[at++] = Number(answer);
    });
    const listOf = <Item>(answers: ReadonlyMap<string, Item>): readonly Item[] =>
      answers.size === 0 ? NONE : [...answers.values()];
    return { changes, constants: listOf(this.#constants), firstValues: listOf(this.#firstValues) };
  }

  access(value: Value, scope: Scope): Access {
    return scope === 'cell' ? (this.#cells[value] ??= this.code.access(value, scope)) : this.code.access(value, scope);
  }

  symbol(id: string): Named {
    return this.code.symbol(id);
  }

  targetsOf(call: Value): Targets {
    const targets = this.brief.targets.get(call) ?? NO_TARGETS;
    for (const { summary, routine } of targets.callees) if (summary && routine) this.followed.add(routine);
    return targets;
  }

  neverReturns(call: Value): boolean {
    const { callees } = this.targetsOf(call);
    return callees.length > 0 && callees.every((callee) => callee.neverReturns);
  }

  mayChange(write: Access, read: Access): boolean {
    const pair = write * PAIR + read;
    let answer = this.#changes.get(pair);
    if (answer === undefined) this.#changes.set(pair, (answer = askChange(this.#memory, write, read)));
    return answer;
  }

  isConstant(variable: Key, read: Access): boolean {
    const ask = (): Told['constants'][number] => [variable, read, this.#memory.isConstant(variable, read)];
    return remembered(this.#constants, `${read} ${variable}`, ask)[2];
  }

  firstValue(variable: Key, offset: number): FirstValue {
    const ask = (): Told['firstValues'][number] => [variable, offset, this.#memory.firstValue(variable, offset)];
    return remembered(this.#firstValues, `${offset} ${variable}`, ask)[2];
  }
}

export function stillHolds({ changes, constants, firstValues }: Told, oracle: MemoryOracle): boolean {
  const memory = withRememberedReach(oracle);
  for (let at = 0; at < changes.length; at += 3)
    if (Number(askChange(memory, changes[at], changes[at + 1])) !== changes[at + 2]) return false;
  return (
    constants.every(([variable, read, answer]) => memory.isConstant(variable, read) === answer) &&
    firstValues.every(([variable, offset, answer]) => memory.firstValue(variable, offset) === answer)
  );
}

function askChange({ reachOf, fromOutside }: MemoryOracle, write: Access, read: Access): boolean {
  return mayChange(reachOf(write), reachOf(read), fromOutside);
}

function withRememberedReach(memory: MemoryOracle): MemoryOracle {
  const known = new Map<Access, Reach>();
  const reachOf = (access: Access): Reach => {
    let reach = known.get(access);
    if (!reach) known.set(access, (reach = memory.reachOf(access)));
    return reach;
  };
  return { ...memory, reachOf };
}
