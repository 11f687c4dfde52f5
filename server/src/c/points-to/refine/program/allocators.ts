/**
 * Recognises allocators by what they do: all that one gives is new, null, or one of its arguments. Wrappers and
 * constructors are allocators too, so a heap object goes by the outermost call that hands it out.
 */
import { isDeepStrictEqual } from 'node:util';
import type { LinkSettings } from '../../../../analysis/language.js';
import type { Engine } from '../../../../analysis/queries/engine.js';
import { memo, memoOfParts } from '../../../../analysis/queries/memo.js';
import type { Value } from '../../../ir/instructions.js';
import { isModel, type Code, type Entity, type Routine } from '../../../link/program.js';
import { Stratum } from '../../../strata.js';
import { isTestedBefore } from '../../answers/guards.js';
import { ALLOCATIONS } from '../../field/file/calls.js';
import type { Layouts } from '../../field/memory/parts.js';
import type { Referent } from '../referents.js';
import { areSameBlocks, Blocks, mergeBlocks, NEW_BLOCK, type Block } from './blocks.js';
import { blockOperation, callAt, type Callers, type Point } from './callers.js';
import { originsOf, returnsOf, usersOf, type Origin } from './origins.js';
import { isPool } from './pools.js';

export interface Allocator {
  /** How it gives the block: as its result, or through the parameter of that index. */
  readonly returnChannel: 'result' | number;
  /** Absent if it only gives back its arguments. */
  readonly block: Block | undefined;
  /** Its own calls whose block it hands on. */
  readonly handedOn: ReadonlySet<Value>;
  /** The parameters that it may give back, each with whether it may move it first. */
  readonly passed: ReadonlyMap<number, boolean>;
  /** The parameters whose contents it copies to the block, as `realloc` does. */
  readonly copied: ReadonlySet<number>;
  readonly mayBeNull: boolean;
}

const PLAIN: Allocator = {
  returnChannel: 'result',
  block: NEW_BLOCK,
  handedOn: new Set(),
  passed: new Map(),
  copied: new Set(),
  mayBeNull: true,
};
const POOL: Allocator = { ...PLAIN, block: { ...NEW_BLOCK, isPooled: true } };
const PRIMITIVE: Allocator = { ...PLAIN, mayBeNull: false };

function areSameAllocators(a: Allocator | undefined, b: Allocator | undefined): boolean {
  const rest = (allocator: Allocator | undefined): object => ({ ...allocator, block: undefined });
  return areSameBlocks(a?.block, b?.block) && isDeepStrictEqual(rest(a), rest(b));
}

export class Allocators {
  readonly #blocks: Blocks;
  readonly #ofRoutine: (routine: Routine) => Allocator | undefined;
  readonly #countNames: (code: Code, call: Value) => number;
  readonly #blockAt: (code: Code, call: Value) => Block | undefined;

  constructor(
    engine: Engine,
    private readonly callers: Callers,
    layouts: Layouts,
    private readonly described: LinkSettings['functions'],
  ) {
    this.#blocks = new Blocks(callers, layouts);
    // A cycle of functions that each need the next to be an allocator has none.
    const options = { equals: areSameAllocators, onCycle: { value: undefined } };
    this.#ofRoutine = memo(engine, Stratum.Refined, (routine) => this.#read(routine), options);
    const count = ({ routine }: Code, value: Value): number => this.wrappersOf({ routine, value }).length;
    this.#countNames = memoOfParts(engine, Stratum.Refined, count);
    const blockAt = ({ routine }: Code, value: Value): Block | undefined => {
      const call = { routine, value };
      return this.#blockOf(
        call,
        callers.calleesAt(call).items.flatMap((callee) => this.of(callee) ?? []),
      );
    };
    this.#blockAt = memoOfParts(engine, Stratum.Refined, blockAt, { equals: areSameBlocks });
  }

  of(entity: Entity): Allocator | undefined {
    const { name, provider, symbol, routines } = entity;
    if (this.described?.get(name)?.allocator) return provider === 'source' ? POOL : PLAIN;
    if (provider === 'unknown') return ALLOCATIONS.has(name) ? PRIMITIVE : symbol.attributes.malloc ? PLAIN : undefined;
    return routines.length === 1 ? this.#ofRoutine(routines[0]) : undefined;
  }

  handsOn({ routine, value }: Point): boolean {
    return this.of(routine.entity)?.handedOn.has(value) ?? false;
  }

  /** The calls that hand out the block of `call`, through any number of wrappers. It stops at those that are `enough`. */
  wrappersOf(call: Point, enough: (call: Point) => boolean = () => false): Point[] {
    const found: Point[] = [];
    const calls = new Set([call]);
    for (const point of calls) {
      const sites = this.handsOn(point) && !enough(point) ? this.callers.of(point.routine.entity) : [];
      if (sites.length === 0) found.push(point);
      for (const site of sites) calls.add(site);
    }
    return found;
  }

  /** How many names the blocks have that `call` hands on. */
  countNames(call: Point): number {
    return this.#countNames(call.routine.code, call.value);
  }

  /** What the call makes, if some callee is an allocator. */
  blockAt(call: Point): Block | undefined {
    return this.#blockAt(call.routine.code, call.value);
  }

  /** The objects that a call makes. */
  referentAt(call: Point): Referent {
    return { kind: 'heap', ...call, block: this.blockAt(call) ?? NEW_BLOCK };
  }

  /** Undefined unless each callee gives what an allocator does, as its result. An unseen one is taken to do the same. */
  allAt(call: Point): Allocator[] | undefined {
    const allocators = this.callers.calleesAt(call).items.map((callee) => this.of(callee));
    const areAll = allocators.length > 0 && allocators.every((allocator) => allocator?.returnChannel === 'result');
    return areAll ? (allocators as Allocator[]) : undefined;
  }

  #blockOf(call: Point, allocators: readonly Allocator[]): Block | undefined {
    const made = mergeBlocks(allocators.flatMap(({ block }) => block ?? []));
    return made && this.#blocks.usedAt(call, made, allocators[0].returnChannel);
  }

  #read(routine: Routine): Allocator | undefined {
    const { body } = routine;
    const { instructions: code, signature } = body;
    if (signature?.result.kind === 'pointer') {
      const returns = returnsOf(body);
      const origins = originsOf(
        code,
        returns.map(({ value }) => value),
      );
      const allocator = this.#gather(routine, 'result', origins);
      if (isPool(body, origins) && (!allocator || origins.some(({ isMoved }) => isMoved))) return POOL;
      if (allocator?.block?.size === 'one' && this.#isIgnored(routine)) return undefined;
      const isTested = returns.every(({ block, value }) => isTestedBefore(body, block, value));
      return allocator && { ...allocator, mayBeNull: allocator.mayBeNull && !isTested };
    }
    for (const value of code.valuesOf('parameter')) {
      const step = code.at(value);
      const type = step.op === 'parameter' ? signature?.parameters[step.index] : undefined;
      if (step.op !== 'parameter' || type?.kind !== 'pointer' || type.pointee.kind !== 'pointer') continue;
      const allocator = this.#gather(routine, step.index, this.#contentsOf(routine, value) ?? []);
      if (allocator?.block) return allocator;
    }
    return undefined;
  }

  /** `add_item(list, …);` makes an object for its own use, if no caller takes the result. */
  #isIgnored({ entity }: Routine): boolean {
    const sites = this.callers.of(entity);
    const isTaken = ({ routine, value }: Point): boolean =>
      usersOf(routine, value).length > 0 ||
      routine.body.localNames.has(value) ||
      returnsOf(routine.body).some((exit) => exit.value === value);
    return sites.length > 0 && !sites.some(isTaken);
  }

  /** What is put where `address` leads, by stores and by allocators. Undefined if it may be anything else. */
  #contentsOf(routine: Routine, address: Value): Origin[] | undefined {
    const code = routine.body.instructions;
    const origins: Origin[] = [];
    const start = code.at(address);
    const aliases = new Set([address]);
    if (start.op === 'slot') code.forEachOf('slot', ({ slot }, value) => slot === start.slot && aliases.add(value));
    for (const alias of aliases) {
      for (const user of usersOf(routine, alias)) {
        const step = code.at(user);
        if (step.op === 'convert') aliases.add(user);
        else if (step.op === 'store' && step.value !== alias) origins.push(...originsOf(code, [step.value]));
        else if (step.op === 'call' && this.#outOf({ routine, value: user }, step.arguments.indexOf(alias)))
          origins.push({ value: ~user, isMoved: false });
        else if (step.op !== 'load' && step.op !== 'binary') return undefined;
      }
    }
    return origins;
  }

  #outOf(call: Point, index?: number): Allocator[] | undefined {
    const { items } = this.callers.calleesAt(call);
    const allocator = items.length === 1 ? this.of(items[0]) : undefined;
    const isOut =
      allocator &&
      allocator.returnChannel !== 'result' &&
      allocator.returnChannel === (index ?? allocator.returnChannel);
    return isOut ? [allocator] : undefined;
  }

  /** An origin that is negated is what that call gives through a parameter. */
  #gather(
    routine: Routine,
    returnChannel: Allocator['returnChannel'],
    given: readonly Origin[],
  ): Allocator | undefined {
    const code = routine.body.instructions;
    const [handedOn, passed, copied] = [new Set<Value>(), new Map<number, boolean>(), new Set<number>()];
    const blocks: Block[] = [];
    let mayBeNull = false;
    const [origins, seen] = [[...given], new Set<number>()];
    const follow = (more: readonly Origin[], isMoved: boolean): void => {
      for (const origin of more) origins.push({ value: origin.value, isMoved: isMoved || origin.isMoved });
    };
    /** False if they are not all parameters. */
    const copyFrom = (source: Value | undefined): boolean =>
      originsOf(code, source === undefined ? [] : [source]).every(({ value, isMoved }) => {
        const step = code.at(value);
        if (step.op === 'parameter' && !isMoved) copied.add(step.index);
        return step.op === 'constant' || step.op === 'string' || (step.op === 'parameter' && !isMoved);
      });
    for (const { value: signed, isMoved } of origins) {
      if (seen.size === seen.add(2 * signed + Number(isMoved)).size) continue;
      const value = signed < 0 ? ~signed : signed;
      const step = code.at(value);
      if (step.op === 'undefined' || (step.op === 'constant' && !step.pointee)) mayBeNull ||= step.op === 'constant';
      else if (step.op === 'parameter') passed.set(step.index, isMoved || passed.get(step.index) === true);
      else if (step.op === 'load') {
        const contents = code.opOf(step.address) === 'slot' ? this.#contentsOf(routine, step.address) : undefined;
        if (!contents) return undefined;
        follow(contents, isMoved);
      } else if (step.op !== 'call') return undefined;
      else if (blockOperation(routine, step)) follow(originsOf(code, [step.arguments[0]]), isMoved);
      else {
        const call = { routine, value };
        const inner = signed < 0 ? this.#outOf(call) : this.allAt(call);
        if (!inner) return undefined;
        const { arguments: values } = callAt(call);
        const { sources, isFilled } = this.#blocks.copiesInto(call);
        for (const allocator of inner) {
          mayBeNull ||= allocator.mayBeNull;
          for (const [index, moves] of allocator.passed)
            follow(originsOf(code, values.slice(index, index + 1)), isMoved || moves);
          for (const index of allocator.copied) sources.push(values[index]);
        }
        const made = mergeBlocks(inner.flatMap(({ block }) => block ?? []));
        if (!made) continue;
        const block = this.#blocks.typedAt(call, made, inner[0].returnChannel);
        const isUnknown = !sources.map(copyFrom).every(Boolean);
        blocks.push({
          ...(isMoved ? { ...block, type: undefined, size: 'open' } : block),
          isFilled: block.isFilled || isFilled || isUnknown,
        });
        handedOn.add(value);
      }
    }
    // One name for objects of several types would hide which is which.
    if (new Set(blocks.flatMap(({ type, size }) => (type && size !== 'open' ? type.id : []))).size > 1)
      return undefined;
    // What `realloc` gives is a new object, even at the old address.
    if (isModel(routine)) for (const index of copied) passed.delete(index);
    return { returnChannel, block: mergeBlocks(blocks), handedOn, passed, copied, mayBeNull };
  }
}
