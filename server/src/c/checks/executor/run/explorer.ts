/** Runs a function's blocks in order, on a bounded number of paths at once. */
import type { Pause } from '../../../../analysis/language.js';
import type { BlockId, Value } from '../../../ir/instructions.js';
import type { BareBody } from '../../../ir/unit.js';
import type { Key } from '../../program/call-graph.js';
import { WORK, WORK_OF_MAIN } from '../budgets.js';
import type { Verdict } from '../summary.js';
import { Path } from '../symbolic/path.js';
import type { Term } from '../symbolic/terms.js';
import type { Told, World } from '../world.js';
import { Branches } from './branches.js';
import { endlessWalk } from './endless-walks.js';
import { Faults } from './faults.js';
import { Frame } from './frame.js';
import { Interpreter } from './interpreter.js';
import { liveValues } from './liveness.js';
import { Loop } from './loop.js';
import { assertedIn } from './preconditions.js';
import { Schedule } from './schedule.js';
import { type Return, summarise } from './summarise.js';

/** How many paths may enter a block, while the work so far is within an allowance and a rate for the code passed. */
const WIDTHS = [
  { allowance: 1, rate: 1, width: 8 },
  { allowance: 2, rate: 1.5, width: 4 },
  { allowance: 3, rate: 2.5, width: 2 },
];
const STEPS_BETWEEN_PAUSES = 64;

/** Plain data. */
export interface Exploration {
  readonly verdict: Verdict;
  readonly followed: readonly Key[];
  readonly told: Told;
}

export function explore(body: BareBody, world: World, pause?: Pause): Exploration {
  return { verdict: verdictOn(body, world, pause), followed: [...world.followed], told: world.told };
}

/** A small function that calls itself is run twice, the second time with the summary from the first. */
function verdictOn(body: BareBody, world: World, pause?: Pause): Verdict {
  const frame = new Frame(body, world);
  const earlier = new Explorer(frame, pause).run();
  if (!frame.callsItself || frame.work > WORK) return earlier;
  return { ...new Explorer(new Frame(body, world, earlier.summary), pause).run(), earlier };
}

/** As after `if (i == 50) p = NULL;`: the next round is then known exactly, and has a null that no other round had. */
function bringsNullFromKnownRound(path: Path, since: number): boolean {
  const isNewNull = (term: Term | undefined): boolean => term?.kind === 'null' && (term.origin?.time ?? 0) > since;
  const isPinned = (term: Term | undefined): boolean =>
    term?.kind === 'offset' && term.isFree && path.rangeOf(term).low === path.rangeOf(term).high;
  return path.registers.some(isNewNull) && path.registers.some(isPinned);
}

class Explorer {
  private readonly schedule: Schedule;
  private readonly live: readonly (readonly Value[])[];
  private readonly faults: Faults;
  private readonly interpreter: Interpreter;
  private readonly branches: Branches;
  /** The paths that wait at each position. */
  private readonly waiting: Path[][];
  private readonly returns: Return[] = [];
  private readonly loops = new Map<number, Loop>();
  /** The loops that can go round any number of times. */
  private readonly repeating = new Set<Loop>();
  /** The instructions in the blocks that have been run at least once. */
  private passed = 0;
  private readonly hasRun: Uint8Array;

  constructor(
    private readonly frame: Frame,
    private readonly pause: Pause | undefined,
  ) {
    const { body, world } = frame;
    const stops = (value: Value): boolean => body.instructions.opOf(value) === 'call' && world.neverReturns(value);
    this.schedule = new Schedule(body, (block) => body.blocks.valuesIn(block).some(stops));
    frame.end = this.schedule.end;
    pause?.();
    this.live = liveValues(body);
    this.faults = new Faults(frame);
    this.interpreter = new Interpreter(frame, this.faults);
    this.branches = new Branches(frame, this.schedule, (path, from, to) => this.follow(path, from, to));
    this.hasRun = new Uint8Array(body.blocks.length);
    this.waiting = this.schedule.order.map(() => []);
  }

  run(): Verdict {
    const { world, memory, landings } = this.frame;
    const start = new Path(this.live[0].map(() => undefined));
    for (const access of world.before ?? []) memory.change(start, { access, address: undefined, size: 0 });
    this.waiting[0].push(start);
    this.runRange(0, this.schedule.order.length, 0);
    if (landings.size > 0) {
      for (const [handler, paths] of [...landings]) this.land(handler, paths);
      this.runRange(0, this.schedule.order.length, 0);
    }
    const verdict = summarise(this.frame, this.returns, this.faults);
    const walks = [...this.repeating].flatMap(({ blocks }) => endlessWalk(this.frame, blocks) ?? []);
    return walks.length === 0 ? verdict : { ...verdict, manifest: [...verdict.manifest, ...walks] };
  }

  private get width(): number {
    const { work, body } = this.frame;
    const unit = body.symbol === 'main' ? WORK_OF_MAIN : WORK;
    for (const { allowance, rate, width } of WIDTHS) if (work < allowance * unit + rate * this.passed) return width;
    return 1;
  }

  private runRange(start: number, end: number, depth: number): void {
    for (let position = start; position < end;) {
      const loopEnd = this.schedule.loopEnds.get(position);
      if (loopEnd === undefined) this.runBlock(position);
      else this.runLoop(position, loopEnd, depth);
      position = loopEnd ?? position + 1;
    }
  }

  /** The first rounds are followed exactly. One more, from a state that forgets all that the loop changes, covers the rest. */
  private runLoop(start: number, end: number, depth: number): void {
    const { frame, waiting, schedule } = this;
    let loop = this.loops.get(start);
    if (!loop) this.loops.set(start, (loop = new Loop(frame, schedule.order.slice(start, end))));
    const runRound = (isFirst = false): boolean => {
      const choices = this.branches.choices;
      this.branches.entering = isFirst ? start : -1;
      this.runBlock(start);
      this.branches.entering = -1;
      const isCounted =
        this.branches.choices === choices && frame.body.blocks.exitOf(schedule.order[start]).op !== 'jump';
      this.runRange(start + 1, end, depth + 1);
      return isCounted;
    };
    // A `goto` may enter in the middle, so even when work runs short the round that starts there is run.
    const isEnteredInside = waiting.slice(start + 1, end).some((paths) => paths.length > 0);
    let round = 0;
    for (let isCounted = true; round === 0 || waiting[start].length > 0; round++) {
      const isAffordable =
        this.width > 1 &&
        round < loop.exactRounds(depth, isCounted && waiting[start].length <= 2, frame.work < WORK / 2);
      if (!isAffordable && !(round === 0 && isEnteredInside)) break;
      isCounted = runRound(round === 0);
    }
    if (waiting[start].length === 0) return;
    const paths = frame.joiner.reduce(waiting[start], Math.ceil(this.width / 2), start, frame.time);
    loop.generalise(paths, this.live[schedule.order[start]], round > 0);
    waiting[start] = paths;
    const { time } = frame;
    runRound();
    if (waiting[start].length > 0) this.repeating.add(loop);
    waiting[start] = waiting[start].filter((path) => bringsNullFromKnownRound(path, time));
    if (waiting[start].length > 0) runRound();
    waiting[start] = [];
  }

  private runBlock(position: number): void {
    const { frame, width } = this;
    if (this.waiting[position].length === 0) return;
    this.pause?.();
    const id = this.schedule.order[position];
    const instructions = frame.body.blocks.valuesIn(id);
    const paths = frame.joiner.reduce(this.waiting[position], width, position, frame.time);
    this.waiting[position] = [];
    if (!this.hasRun[id]) this.passed += instructions.length;
    this.hasRun[id] = 1;
    frame.enter(position, this.live[id]);
    this.runToExit(id, instructions, paths);
  }

  /** Goes on from a `setjmp` with the paths that have jumped back to it. */
  private land(handler: Value, paths: Path[]): void {
    const { frame } = this;
    const id = frame.body.blocks.holding(handler);
    const [position, instructions] = [this.schedule.position[id], frame.body.blocks.valuesIn(id)];
    frame.resume(position, handler);
    const rest = instructions.filter((value) => value > handler);
    this.runToExit(id, rest, frame.joiner.reduce(paths, this.width, position, frame.time));
  }

  private runToExit(id: BlockId, instructions: readonly Value[], paths: Path[]): void {
    const { frame, width } = this;
    const [{ position }, exit] = [frame, frame.body.blocks.exitOf(id)];
    for (const value of instructions) {
      if (frame.time % STEPS_BETWEEN_PAUSES === 0) this.pause?.();
      paths = this.interpreter.run(value, paths);
      if (paths.length > 2 * width) paths = frame.joiner.reduce(paths, width, position, frame.time);
      if (paths.length === 0) return;
    }
    frame.time++;
    const asserted = assertedIn(frame, id);
    for (const path of paths) {
      if (asserted !== undefined) this.faults.assert(path, asserted, id);
      if (exit.op !== 'return') this.branches.leave(path, id);
      else {
        const result = exit.value === undefined ? undefined : frame.valueOf(path, exit.value);
        this.returns.push({ path, result, block: id });
      }
    }
  }

  /** Takes a path along an edge, with only the values that are needed beyond it. */
  private follow(path: Path, from: BlockId, to: BlockId): void {
    const { frame } = this;
    const { instructions, blocks, localNames } = frame.body;
    const position = this.schedule.position[to];
    let { trail } = path;
    const registers = this.live[to].map((value) => {
      const phi =
        instructions.opOf(value) === 'phi' && blocks.holding(value) === to ? instructions.at(value) : undefined;
      if (phi?.op !== 'phi') return frame.valueOf(path, value);
      const operand = phi.operands[blocks.predecessorsOf(to).indexOf(from)];
      const term = frame.valueOf(path, operand);
      if (term.isPointer && term.range.low === 0 && localNames.has(value))
        trail = { kind: 'assignment', phi: value, operand, term, position, time: frame.time, previous: trail };
      return term;
    });
    frame.work += registers.length >> 3;
    const [waiting, next] = [this.waiting[position], path.fork(registers)];
    next.trail = trail;
    waiting.push(next);
    const { width } = this;
    if (waiting.length > 4 * width) this.waiting[position] = frame.joiner.reduce(waiting, width, position, frame.time);
  }
}
