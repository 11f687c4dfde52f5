/** Sends a path down each way out of a block that it can take. */
import { remembered } from '../../../../analysis/collections.js';
import type { BlockId, Exit, Value } from '../../../ir/instructions.js';
import type { BareBody } from '../../../ir/unit.js';
import { operandOf, subjectOf as testedBy } from '../../program/flow.js';
import { Cause } from '../evidence.js';
import { baseOf } from '../symbolic/arithmetic.js';
import { causeOf, otherSides } from '../symbolic/history.js';
import type { Fact, Path, Reason } from '../symbolic/path.js';
import { allBut, between, intersect, isWithin, isZero, NOT_ZERO, type Range, ZERO } from '../symbolic/ranges.js';
import type { Term } from '../symbolic/terms.js';
import { contradictsEarlierTurn } from './suppositions.js';
import type { Frame } from './frame.js';
import type { Schedule } from './schedule.js';

export class Branches {
  /** How often a path could have gone more than one way. */
  choices = 0;
  /** The position of the loop's head that is being run for the first round. */
  entering = -1;
  private readonly untold = new Map<number, Term>();

  constructor(
    private readonly frame: Frame,
    private readonly schedule: Schedule,
    private readonly follow: (path: Path, from: BlockId, to: BlockId) => void,
  ) {}

  leave(path: Path, block: BlockId): void {
    const { exit } = this.frame.body.blocks.at(block);
    if (exit.op === 'jump') this.follow(path, block, exit.target);
    else if (exit.op === 'any') for (const target of exit.targets) this.follow(path, block, target);
    else if (exit.op === 'switch') this.leaveSwitch(path, block, exit);
    else if (exit.op === 'branch') {
      const condition = this.frame.valueOf(path, exit.condition);
      this.take(path, block, exit.then, condition, NOT_ZERO, otherSides(0, 2));
      this.take(path, block, exit.otherwise, condition, ZERO, otherSides(1, 2));
    }
  }

  private leaveSwitch(path: Path, block: BlockId, exit: Exit & { op: 'switch' }): void {
    const value = this.frame.valueOf(path, exit.value);
    const known = path.rangeOf(value);
    let rest: Range | undefined = known;
    const sides = exit.cases.length + 1;
    for (const [side, { low, high, target }] of exit.cases.entries()) {
      const range = between(low, high);
      this.take(path, block, target, value, range, otherSides(side, sides));
      if (isWithin(known, range)) return;
      if (rest) rest = intersect(rest, allBut(low, high));
    }
    if (rest) this.take(path, block, exit.otherwise, value, rest, otherSides(sides - 1, sides));
  }

  /** `if (is_alive(s))`: each path knows the answer, but only by what it has supposed of the call. */
  private testingOutcome(path: Path, block: BlockId, target: BlockId, until: number): Path {
    const { body, position, terms } = this.frame;
    const { decision } = path;
    if (decision?.call === undefined || !isTestOf(body, block, decision.call)) return path;
    const { time, cause } = decision;
    const reason: Reason = { kind: 'branch', time, from: position, until, weight: undefined, origin: undefined };
    const taken = path.fork(path.registers);
    const isOwn = (fact: Fact): boolean => fact.reason.time === time && fact.reason.kind === 'callee';
    taken.facts = path.facts.map((fact) => (isOwn(fact) ? { ...fact, reason } : fact));
    // It stands for the conditions that the summary has left out.
    if (cause === Cause.Data)
      taken.assume(
        remembered(this.untold, time, () => terms.opaque(false)),
        NOT_ZERO,
        reason,
      );
    taken.decision = { ...decision, call: undefined, until };
    taken.trail = { kind: 'turn', block, target, reason, time: this.frame.time, previous: path.trail };
    return taken;
  }

  /** `assert(i == -1 || …); if (i == -1) return NULL;`: an earlier branch has settled this one, and is its cause. */
  private repeating(path: Path, condition: Term, until: number): Path {
    const subject = subjectOf(condition);
    const tested = subject.kind === 'binary' && !path.factOn(subject) ? baseOf(subject.left) : subject;
    if (path.factOn(tested)?.reason.kind !== 'branch' || tested.origin) return path;
    const taken = path.fork(path.registers);
    taken.decision = { time: this.frame.time, cause: causeOf(condition), until, others: -1, previous: path.decision };
    return taken;
  }

  private endsList({ facts }: Path, block: BlockId, target: BlockId): boolean {
    const { body, position } = this.frame;
    const end = this.schedule.loopEnds.get(position);
    const condition = operandOf(body.blocks.exitOf(block));
    if (end === undefined || condition === undefined) return false;
    // `while (at)`, or `while ((at = at->next))`
    const cursor = body.instructions.opOf(testedBy(body, condition));
    if (cursor !== 'phi' && cursor !== 'load') return false;
    if (cursor === 'phi' && position === this.entering) return true;
    const seeksInput = facts.some(
      ({ term, reason }) => reason.from >= position && reason.from < end && comparesInput(term),
    );
    return this.schedule.position[target] >= end && !seeksInput;
  }

  private take(path: Path, block: BlockId, target: BlockId, term: Term, range: Range, others: number): void {
    const known = path.rangeOf(term);
    if (!intersect(known, range)) return;
    const { time, position } = this.frame;
    const rejoin = this.schedule.rejoin[position];
    const until = rejoin < 0 ? this.schedule.order.length : rejoin;
    if (isWithin(known, range)) {
      const tested = this.testingOutcome(path, block, target, until);
      return this.follow(tested === path ? this.repeating(path, term, until) : tested, block, target);
    }
    const subject = subjectOf(term);
    const cause = causeOf(term);
    const reason: Reason = {
      kind: 'branch',
      time,
      from: position,
      until,
      isLoopTest: this.schedule.loopEnds.has(position),
      weight: undefined,
      origin:
        subject.isPointer && !subject.staysSet
          ? {
              kind: 'tested',
              time,
              cause: cause ?? Cause.Data,
              block,
              isInMemory: subject.kind === 'initial' || subject.kind === 'read',
              isOnlySign: !subject.origin,
              endsList: this.endsList(path, block, target),
            }
          : undefined,
    };
    const taken = path.fork(path.registers);
    if (!taken.assume(term, range, reason)) return;
    this.choices++;
    if (contradictsEarlierTurn(this.frame.terms, taken, reason)) taken.contradict(time);
    // That a call has not failed explains nothing.
    const isSuccess = subject.origin !== undefined && !isZero(taken.rangeOf(subject));
    taken.decision = {
      time,
      cause: isSuccess ? undefined : cause,
      until,
      others,
      previous: path.decision,
    };
    taken.trail = { kind: 'turn', block, target, reason, time, previous: path.trail };
    this.follow(taken, block, target);
  }
}

/** Whether the block ends by comparing the call's result with a constant. */
function isTestOf({ instructions, blocks }: BareBody, block: BlockId, call: Value): boolean {
  for (let value = operandOf(blocks.exitOf(block)); value !== call;) {
    const step = value === undefined ? undefined : instructions.at(value);
    if (step?.op === 'convert') value = step.operand;
    else if (step?.op === 'binary') value = instructions.opOf(step.left) === 'constant' ? step.right : step.left;
    else return false;
  }
  return true;
}

/** Nobody knows what the input, or a caller, will ask for. */
function comparesInput({ kind, left, right, operands }: Term): boolean {
  return (kind === 'binary' ? [left, right] : (operands ?? [])).some(
    (part) => part.isExternal || part.kind === 'parameter',
  );
}

/** What a condition compares with zero. */
function subjectOf(term: Term): Term {
  while (term.kind === 'binary' && term.operator === '==' && term.right.kind === 'constant' && term.right.number === 0)
    term = term.left;
  return term;
}
