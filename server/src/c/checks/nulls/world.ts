/**
 * All that the check of one function may ask about the rest of the program. The questions and their answers are
 * kept: as long as the body and the answers stay the same, so does the verdict.
 */
import { remembered } from '../../../analysis/maps.js';
import type { Value } from '../../ir/instructions.js';
import type { Routine } from '../../link/program.js';
import { type CallGraph, type Key, MOST_FOLLOWED_CALLEES } from '../program/call-graph.js';
import type { Access, Accesses, Extent } from '../program/accesses.js';
import type { Effects } from '../program/effects.js';
import { addressKey, type Callee, type Callees } from './callees.js';
import type { FirstValue, Statics } from './statics.js';

export interface Program {
  readonly graph: CallGraph;
  readonly accesses: Accesses;
  readonly effects: Effects;
  readonly callees: Callees;
  readonly statics: Statics;
  /** It is small enough for every function to be followed much further. */
  readonly isSmall: boolean;
}

interface Targets {
  /** Empty if they are unknown, or too many to follow. */
  readonly callees: readonly Callee[];
  readonly hasCallbacks: boolean;
}

/** Two access ids fit in one number. */
const PAIR = 2 ** 26;

/** What a function's check was told. It refers to no solution, so it keeps none alive. */
export class Transcript {
  isStart = false;
  isSmall = false;
  readonly targets = new Map<Value, Targets>();
  readonly changes = new Map<number, boolean>();
  /** The functions that the accesses in `changes` belong to. */
  readonly accessed = new Set<Key>();
  readonly symbols = new Map<string, { key: Key; isWeak: boolean }>();
  readonly constants = new Map<Access, Map<Key, boolean>>();
  readonly firstValues = new Map<Key, Map<number, FirstValue>>();
}

export class World {
  readonly transcript = new Transcript();
  /** The function is `main`, and nothing runs before it. */
  readonly isStart: boolean;
  readonly isSmall: boolean;
  readonly key: Key;
  private readonly accesses: Access[] = [];

  constructor(
    private readonly program: Program,
    private readonly routine: Routine,
  ) {
    const { entries } = program.graph.solution.program;
    this.key = program.graph.keyOf(routine);
    this.isStart = routine.entity.name === 'main' && entries.length === 1 && entries[0] === routine.entity;
    this.transcript.isStart = this.isStart;
    this.isSmall = this.transcript.isSmall = program.isSmall;
  }

  access(value: Value, extent: Extent): Access {
    if (extent === 'cell') return (this.accesses[value] ??= this.program.accesses.of(this.key, value, extent));
    return this.program.accesses.of(this.key, value, extent);
  }

  targetsOf(call: Value): Targets {
    return remembered(this.transcript.targets, call, () => this.askTargets(call));
  }

  private askTargets(call: Value): Targets {
    const site = this.program.graph.callsIn(this.routine).get(call);
    const instruction = this.routine.body.instructions[call];
    const isKnown = site?.complete || (instruction.op === 'call' && !instruction.indirect);
    const entities = site && isKnown && site.callees.length <= MOST_FOLLOWED_CALLEES ? site.callees : [];
    const callees = entities.map((entity) => this.program.callees.of(entity));
    return { callees, hasCallbacks: site !== undefined && site.callbacks.length > 0 };
  }

  neverReturns(call: Value): boolean {
    const { callees } = this.targetsOf(call);
    return callees.length > 0 && callees.every((callee) => callee.neverReturns);
  }

  mayChange(write: Access, read: Access): boolean {
    const pair = write.id * PAIR + read.id;
    let answer = this.transcript.changes.get(pair);
    if (answer === undefined) {
      this.transcript.changes.set(pair, (answer = this.program.effects.mayChange(write, read)));
      this.transcript.accessed.add(write.routine).add(read.routine);
    }
    return answer;
  }

  symbol(id: string): { key: Key; isWeak: boolean } {
    return remembered(this.transcript.symbols, id, () => {
      const entity = this.routine.entities.get(id);
      const isWeak = entity?.provider !== 'source' && entity?.symbol.attributes.weak === true;
      return { key: entity ? addressKey(this.program.graph, entity) : id, isWeak };
    });
  }

  /** Whether the part of a static variable that `read` reads always has its first value. */
  isConstant(variable: Key, read: Access): boolean {
    return remembered(
      remembered(this.transcript.constants, read, () => new Map()),
      variable,
      () => {
        const entity = this.program.statics.entity(variable);
        return entity !== undefined && (entity.symbol.readOnly || this.program.effects.isNeverWritten(read));
      },
    );
  }

  firstValue(variable: Key, offset: number): FirstValue {
    const known = remembered(this.transcript.firstValues, variable, () => new Map<number, FirstValue>());
    return remembered(known, offset, () => this.program.statics.firstValue(variable, offset));
  }

  /** Whether an earlier check of the same body would be told the same now. */
  agreesWith(earlier: Transcript): boolean {
    if (earlier.isStart !== this.isStart || earlier.isSmall !== this.isSmall) return false;
    // Callees come first: while their summaries are unchanged, the accesses that they name still exist.
    for (const [call, targets] of earlier.targets) if (!areSame(targets, this.askTargets(call))) return false;
    for (const [id, { key, isWeak }] of earlier.symbols)
      if (this.symbol(id).key !== key || this.symbol(id).isWeak !== isWeak) return false;
    for (const [read, variables] of earlier.constants)
      for (const [variable, answer] of variables) if (this.isConstant(variable, read) !== answer) return false;
    for (const [variable, values] of earlier.firstValues)
      for (const [offset, value] of values) if (this.firstValue(variable, offset) !== value) return false;
    const { accesses, effects } = this.program;
    const { changed } = effects;
    if (changed && ![...earlier.accessed].some((key) => changed.has(key))) return true;
    for (const [pair, answer] of earlier.changes)
      if (effects.mayChange(accesses.all[Math.floor(pair / PAIR)], accesses.all[pair % PAIR]) !== answer) return false;
    return true;
  }
}

function areSame(a: Targets, b: Targets): boolean {
  const isSame = ({ fingerprint, summary }: Callee, index: number): boolean =>
    fingerprint === b.callees[index].fingerprint && summary === b.callees[index].summary;
  return a.hasCallbacks === b.hasCallbacks && a.callees.length === b.callees.length && a.callees.every(isSame);
}
