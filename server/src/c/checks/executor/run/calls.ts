/** Calls: what they need of their arguments, and the ways in which they return. */
import type { CallInstruction, Value } from '../../../ir/instructions.js';
import { MOST_FOLLOWED_CALLEES } from '../../program/call-graph.js';
import { pointerOf } from '../../program/describe.js';
import { asksToStop } from '../../program/fatal-arguments.js';
import { MOST_VARIANTS } from '../budgets.js';
import type { Callee } from '../callees.js';
import { Cause } from '../evidence.js';
import type { Condition, Fault, Outcome, Summary } from '../summary.js';
import { baseOf, offsetOf, operate } from '../symbolic/arithmetic.js';
import { type Path, SURVIVAL } from '../symbolic/path.js';
import { between, NOT_ZERO, ONE, ZERO } from '../symbolic/ranges.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import { contradictsEarlierTurn, Weight } from './suppositions.js';
import { mayBeLastWord } from './complaints.js';
import type { Faults } from './faults.js';
import type { Frame } from './frame.js';
import { Creations, Instance } from './instance.js';
import { meetsPreconditions } from './preconditions.js';
import { innermostArguments } from './recursion.js';
import { UnseenCall } from './unseen-call.js';

type Finish = (path: Path, result: Term | undefined) => void;

interface Return {
  readonly path: Path;
  readonly cause: Cause | undefined;
  /** Which of the callee's outcomes it is. */
  readonly side: number;
}

export class Calls {
  constructor(
    private readonly frame: Frame,
    private readonly faults: Faults,
  ) {}

  run(at: Value, call: CallInstruction, paths: Path[]): Path[] {
    const { frame, faults } = this;
    const register = frame.allocate(at);
    const pointer = pointerOf(frame.body, call.callee);
    if (call.indirect)
      paths = paths.filter((path) => faults.dereference(path, frame.valueOf(path, call.callee), { at, pointer }));

    const { callees } = frame.world.targetsOf(at);
    if (callees[0]?.role === 'set-jump') return paths.flatMap((path) => this.setJump(path, at, register));
    const after: Path[] = [];
    const finish = (path: Path, result: Term | undefined): void => {
      path.registers[register] = result;
      after.push(path);
    };
    if (callees.length > 1) paths = paths.flatMap((path) => this.chosenFromTable(path, at, call));
    if (callees.length <= 1) this.call(at, call, callees.at(0), paths, finish);
    else if (callees.length <= MOST_VARIANTS) {
      const isGuess = paths.some(
        (path) => frame.valueOf(path, call.callee).kind !== 'global' && !frame.valueOf(path, call.callee).isArgument,
      );
      for (const callee of callees)
        this.call(
          at,
          call,
          callee,
          paths.flatMap((path) => this.calling(path, call, callee) ?? []),
          finish,
          isGuess,
        );
    } else {
      const named = paths.map((path) =>
        callees.find(({ address }) => address === frame.valueOf(path, call.callee).name),
      );
      for (const callee of new Set(named))
        this.call(
          at,
          call,
          callee,
          paths.filter((_, index) => named[index] === callee),
          finish,
        );
    }
    if (mayBeLastWord(frame, at)) this.supposeReturn(after);
    return after;
  }

  private supposeReturn(paths: readonly Path[]): void {
    const returns = Object.assign(this.frame.terms.opaque(false), { madeAt: this.frame.time });
    for (const path of paths) path.assume(returns, NOT_ZERO, this.frame.assumption(Weight.Crucial));
  }

  /** The second path stands for every later return, when anything may have happened. Those that are seen come later. */
  private setJump(path: Path, at: Value, register: number): Path[] {
    const { terms, memory } = this.frame;
    const again = path.fork();
    this.frame.suspend(at);
    memory.change(again, memory.everything);
    again.memory = [];
    again.registers[register] = Object.assign(terms.opaque(false, NOT_ZERO), { isFree: true });
    path.handler = { at, registers: again.registers.slice() };
    path.registers[register] = terms.constant(0);
    return [path, again];
  }

  /** With `isGuess`, the program's data choose among several callees, and what they leave in memory may be meant for that data alone. */
  private call(
    at: Value,
    call: CallInstruction,
    callee: Callee | undefined,
    paths: Path[],
    finish: Finish,
    isGuess = false,
  ): void {
    const { frame, faults } = this;
    const isRecursive = callee?.routine === frame.world.key;
    frame.callsItself ||= isRecursive;
    const summary = isRecursive ? frame.ownSummary : callee?.summary;
    const unseen = new UnseenCall(frame, at, call, callee);
    const creations = callee && summary && new Creations(frame, at, callee, summary);
    for (const path of paths) {
      const actuals = call.arguments.map((argument) => frame.valueOf(path, argument));
      if (callee?.role !== 'errno') frame.memory.forgetErrno(path);
      if (callee && !meetsPreconditions(frame, faults, path, { at, call, callee, actuals })) continue;
      // GNU's `error` exits unless its status is 0.
      const status = callee?.role === 'complain' && callee.isLibrary ? actuals.at(0) : undefined;
      if (status?.isPointer === false && !path.assume(status, ZERO, SURVIVAL)) continue;
      const isFatal = callee !== undefined && asksToStop(callee.fatalIf, (index) => constantIn(actuals.at(index)));
      if (!creations) {
        if (!callee?.isLibrary || callee.throws || frame.world.targetsOf(at).hasCallbacks) frame.jumps.note(at, path);
        if (callee?.throws) frame.jump(path, at, callee.isLibrary ? undefined : frame.world.access(at, 'call'));
        if (isFatal) path.contradict(Infinity);
        if (!callee?.neverReturns) finish(path, unseen.apply(path, actuals));
        continue;
      }
      const instance = new Instance(creations, path, actuals);
      if (summary.outcomes.length > 1 && path === paths[0]) frame.passed.set(frame.time, actuals);
      this.followJumps(at, path, instance, callee, summary);
      const innermost = isRecursive ? innermostArguments(frame.terms, path, actuals) : undefined;
      const last = innermost && new Instance(creations, path, innermost);
      this.checkFaults(path, last ?? instance, at, call, callee, summary);
      if (callee.neverReturns) continue;
      const returned: Return[] = [];
      for (const outcome of summary.outcomes) {
        const taken = last && outcome.result?.kind === 'null' ? last : instance;
        const next =
          this.applyOutcome(at, taken, outcome, isGuess) ??
          (taken === instance ? undefined : this.applyOutcome(at, instance, outcome, isGuess));
        if (!next) continue;
        if (outcome.result?.kind === 'null' && contradictsEarlierTurn(frame.terms, next, creations.reason))
          next.contradict(frame.time);
        if (isFatal) next.contradict(Infinity);
        faults.succeed(at);
        const relayed = instance.relayedBy(outcome);
        if (relayed) next.trail = { kind: 'relay', at, term: relayed, time: frame.time, previous: next.trail };
        const result = relayed ?? (outcome.result && instance.termOf(outcome.result));
        if (callee.result === 'non-null' && result && !next.assume(result, NOT_ZERO, SURVIVAL)) continue;
        if (result?.kind === 'opaque' && !result.operands && outcome.result?.kind === 'opaque')
          unseen.label(result, actuals);
        returned.push({ path: next, cause: instance.causeOn(next, outcome), side: summary.outcomes.indexOf(outcome) });
        finish(next, result && callee.result !== 'declared' ? result : unseen.result(actuals));
      }
      if (returned.length > 1 && call.kind !== 'none') this.noteDecision(at, path, returned);
    }
  }

  private followJumps(at: Value, path: Path, instance: Instance, callee: Callee, summary: Summary): void {
    const { frame } = this;
    frame.jumps.noteCall(at, path, instance, summary);
    if (!summary.throws || (!path.handler && frame.jumps.throws)) return;
    const ways = summary.jumps.flatMap((conditions) => instance.assuming(conditions, true) ?? []);
    for (const way of ways) frame.jump(way, at, callee.writes);
  }

  /** A call that returns in several ways decides the path, as a branch does. */
  private noteDecision(call: Value, before: Path, returned: readonly Return[]): void {
    const { time } = this.frame;
    const sides = returned.reduce((all, { side }) => all | (1 << side), 0);
    for (const { path, cause, side } of returned)
      path.decision = { time, cause, call, until: Infinity, others: sides & ~(1 << side), previous: before.decision };
  }

  /** Where the input picks a function from a table, a path for each choice. */
  private chosenFromTable(path: Path, at: Value, call: CallInstruction): Path[] {
    const { frame } = this;
    const { memory, terms, time } = frame;
    const load = frame.body.instructions.at(call.callee);
    const pointer = frame.valueOf(path, call.callee);
    const { kind, left: table, right: index, number: stride } = baseOf(pointer.left);
    if (load.op !== 'load' || kind !== 'element' || !index.isExternal) return [path];
    const { low, high } = path.rangeOf(index);
    if (high - low >= MOST_FOLLOWED_CALLEES) return [path];
    const choices: Path[] = [];
    for (let position = low; position <= high; position++) {
      const address = terms.offset(table, position * stride + offsetOf(pointer.left));
      const place = { address, size: load.layout.size, access: frame.world.access(load.address, 'cell') };
      const chosen = path.fork();
      if (!chosen.assume(index, between(position, position), frame.assumption(Weight.None))) continue;
      const target = memory.peek(path, place, true, at, time);
      if (target.kind === 'null') continue;
      if (target.kind !== 'global') return [path];
      frame.replace(chosen, call.callee, target);
      choices.push(chosen);
    }
    return choices;
  }

  /** The path on which a call through a pointer goes to `callee`, if there is one. */
  private calling(path: Path, call: CallInstruction, callee: Callee): Path | undefined {
    const { frame } = this;
    const test = operate(
      frame.terms,
      '==',
      frame.valueOf(path, call.callee),
      frame.terms.global(callee.address),
      false,
    );
    const chosen = path.fork();
    return chosen.assume(test, ONE, frame.assumption(Weight.Detour)) ? chosen : undefined;
  }

  private checkFaults(
    path: Path,
    instance: Instance,
    at: Value,
    call: CallInstruction,
    callee: Callee,
    { faults }: Summary,
  ): void {
    faults.forEach((fault, index) => {
      const argument = fault.pointer?.kind === 'parameter' ? call.arguments.at(fault.pointer.index) : undefined;
      // To write `NULL` in a call says that the callee can do without. One that never asks is wrong for some data.
      const isWritten = argument !== undefined && this.frame.body.instructions.opOf(argument) === 'constant';
      const isMisuse = fault.isUntested && fault.isOutput && isWritten;
      const isGuarded = fault.pointer !== undefined && fault.supposed >= Weight.Crucial && !isMisuse;
      if (isGuarded && !fault.isUntested) return;
      const pointer = fault.pointer && rootOf(instance.termOf(fault.pointer));
      // No guard can know of a failure that has left no trace in memory.
      const failure = fault.isUntested && pointer?.origin?.cause === Cause.Failure ? pointer.origin : undefined;
      const isUnforeseen = failure !== undefined && failure.kind !== 'constant' && path.writtenAt < failure.time;
      if (isGuarded && !failure && pointer?.kind !== 'parameter') return;
      if (pointer && !this.faults.isOfInterest(path, pointer)) return;
      this.frame.work += fault.conditions.length;
      const faulty = instance.assuming(isMisuse ? fault.conditions.map(weightless) : fault.conditions, true);
      if (!faulty) return;
      const need = {
        at,
        pointer: argument === undefined ? undefined : pointerOf(this.frame.body, argument),
        inner: { routine: callee.routine ?? '', index },
        distance: fault.distance + 1,
        supposed: isMisuse || isUnforeseen ? 0 : fault.supposed,
        isConditional: fault.conditions.length > 0 || fault.supposed > 0,
      };
      if (pointer) this.faults.require(faulty, pointer, need);
      else this.faults.inherit(faulty, { ...need, isDecisive: isDecidedByConstants(instance, fault) });
    });
  }

  private applyOutcome(at: Value, instance: Instance, outcome: Outcome, isGuess: boolean): Path | undefined {
    const { frame } = this;
    const path = instance.assuming(outcome.conditions, false);
    frame.work++;
    if (!path) return undefined;
    frame.work += (outcome.changes.length + outcome.contents.length) >> 1;
    for (const { access, address, size } of outcome.changes)
      frame.memory.change(path, { access, address: address && instance.termOf(address), size });
    for (const { access, address, size, value, isStretch } of outcome.contents) {
      const content = isGuess && value.kind === 'null' ? frame.terms.constant(0) : instance.termOf(value);
      // An allocator's block is a different object for each of its calls.
      const isFresh = isStretch && address === outcome.result && address.kind === 'object';
      const place = {
        access: isFresh ? frame.world.access(at, 'object') : access,
        address: instance.termOf(address),
        size,
      };
      frame.memory.put(path, place, content, isStretch);
    }
    return path;
  }
}

function constantIn(term: Term | undefined): number | undefined {
  return term?.kind === 'constant' ? term.number : undefined;
}

function weightless(condition: Condition): Condition {
  return { ...condition, weight: Weight.None };
}

function isDecidedByConstants(instance: Instance, { conditions }: Fault): boolean {
  const isFixed = ({ kind }: Term): boolean =>
    kind === 'constant' || kind === 'null' || kind === 'global' || kind === 'object';
  return conditions.every(({ formula }) => isFixed(rootOf(instance.termOf(formula))));
}
