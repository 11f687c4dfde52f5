/** A callee's formulas, as terms of the caller at one call. */
import { remembered } from '../../../../analysis/collections.js';
import type { Value } from '../../../ir/instructions.js';
import type { Callee } from '../callees.js';
import { Cause, type Origin } from '../evidence.js';
import type { Condition, Formula, Outcome, Summary, Unknown } from '../summary.js';
import { operate } from '../symbolic/arithmetic.js';
import { causeOf, leastSure } from '../symbolic/history.js';
import { type Path, type Reason, SURVIVAL } from '../symbolic/path.js';
import { intersect, isWithin, isZero } from '../symbolic/ranges.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import { Weight } from './suppositions.js';
import type { Frame } from './frame.js';

/** What the callee makes. It is the same on all the caller's paths, so that they can be merged afterwards. */
export class Creations {
  readonly reason: Reason;
  private readonly made = new Map<Formula, Term[]>();

  constructor(
    readonly frame: Frame,
    readonly at: Value,
    private readonly callee: Callee,
    private readonly summary: Summary,
  ) {
    this.reason = frame.assumption();
  }

  get isVariadic(): boolean {
    const call = this.frame.body.instructions.at(this.at);
    return call.op === 'call' && call.signature.variadic;
  }

  takesSize(index: number): boolean {
    const call = this.frame.body.instructions.at(this.at);
    const allocates = this.summary.outcomes.some(({ result }) => result?.kind === 'object');
    return allocates || (call.op === 'call' && call.signature.parameters[index]?.name === 'unsigned long');
  }

  /** `cause` is the one that the formula has at this call. */
  of(formula: Unknown | (Formula & { kind: 'null' }), cause: Cause): Term {
    const made = remembered(this.made, formula, () => []);
    const { terms, time, position } = this.frame;
    const originAt = (index: number): Origin => ({
      ...{ kind: 'callee', time, cause, at: this.at, position },
      exit: { routine: this.callee.routine ?? '', index },
      isStub: this.summary.outcomes.every(({ result }) => result?.kind === 'null'),
    });
    if (formula.kind === 'null') return (made[cause] ??= terms.null(originAt(formula.exit)));
    if (made[cause]) return made[cause];
    const { kind, range, isPointer, isFree, exit } = formula;
    const term = (made[cause] = kind === 'object' ? terms.object(range) : terms.opaque(isPointer, range));
    term.isFree = isFree;
    term.examinesData = isFree && formula.cause === Cause.Data;
    term.madeAt = time;
    if (exit !== undefined) term.origin = originAt(exit);
    return term;
  }
}

export class Instance {
  private readonly read = new Map<Formula, Term>();
  /** What the callee leaves to its caller is, in the outcome at hand, up to this caller's data. */
  private isUpToData = false;

  /** `before` is the caller's path as it makes the call. */
  constructor(
    private readonly creations: Creations,
    private readonly before: Path,
    private readonly actuals: readonly Term[],
  ) {}

  termOf(formula: Formula): Term {
    const { terms } = this.creations.frame;
    switch (formula.kind) {
      case 'constant':
        return terms.constant(formula.value);
      case 'parameter':
        return this.actuals[formula.index] ?? terms.opaque(formula.isPointer);
      case 'global':
        return terms.global(formula.key);
      case 'offset':
        return terms.offset(this.termOf(formula.base), formula.by);
      case 'element':
        return terms.element(this.termOf(formula.base), this.termOf(formula.index), formula.size);
      case 'binary':
        return operate(
          terms,
          formula.operator,
          this.termOf(formula.left),
          this.termOf(formula.right),
          formula.unsigned,
        );
      case 'initial':
        return this.read.get(formula) ?? this.load(formula);
      default:
        return this.creations.of(formula, this.causeOfMade(formula));
    }
  }

  /** `if (!p) return NULL;` makes no new null: it is the argument's, with the same evidence. */
  relayedBy({ result, conditions, cause }: Outcome): Term | undefined {
    if (result?.kind !== 'null' || cause !== Cause.Caller) return undefined;
    const tests = conditions.filter(({ isSurvival }) => !isSurvival);
    const formula = tests.length === 1 && isZero(tests[0].range) ? tests[0].formula : undefined;
    if (formula?.kind !== 'parameter' || !formula.isPointer) return undefined;
    const actual = this.termOf(formula);
    return isZero(this.before.rangeOf(actual)) ? actual : undefined;
  }

  private causeOfMade({ kind, cause }: Unknown | (Formula & { kind: 'null' })): Cause {
    const here = this.causeHere(cause);
    return kind === 'null' && here === Cause.Caller && this.isUpToData ? Cause.Data : here;
  }

  /** Nobody knows what the input will ask for, so a search for that may fail whatever the data are. */
  causeHere(cause: Cause): Cause {
    return cause > Cause.Input && !this.creations.isVariadic && this.actuals.at(-1)?.isExternal ? Cause.Input : cause;
  }

  /** What chooses an outcome, on the path that has just assumed its conditions. */
  causeOn({ facts }: Path, { cause }: Outcome): Cause | undefined {
    if (cause === undefined || this.causeHere(cause) !== Cause.Caller) return cause && this.causeHere(cause);
    const { time } = this.creations.frame;
    const assumed = facts.filter(({ reason }) => reason.time === time && reason.kind === 'callee');
    return assumed.map(({ term }) => causeOf(term)).reduce(leastSure, undefined);
  }

  /** The path on which the conditions hold, if there is one. */
  assuming(conditions: readonly Condition[], isFault: boolean): Path | undefined {
    const { before, creations } = this;
    const terms = conditions.map(({ formula }) => this.termOf(formula));
    if (conditions.some(({ range }, index) => !intersect(before.rangeOf(terms[index]), range))) return undefined;
    const path = before.fork();
    const holds = conditions.every(({ formula, range, isSurvival, weight }, index) => {
      const term = terms[index];
      if (isSurvival) return path.assume(rootOf(term), range, SURVIVAL);
      // `if (to == from)`, given a null for one, would need the other to be null too.
      const needsNull =
        formula.kind === 'binary' &&
        term.operator === '==' &&
        term.left.isPointer &&
        range.low === 1 &&
        isZero(term.right.range);
      if (isFault) return path.assume(term, range, creations.frame.assumption(needsNull ? Weight.Defensive : weight));
      const isDefensive =
        weight === Weight.Defensive ||
        (formula.kind === 'parameter' &&
          (formula.isPointer || creations.takesSize(formula.index)) &&
          range.high === 0 &&
          !term.origin);
      return path.assume(term, range, isDefensive ? creations.frame.assumption(Weight.Defensive) : creations.reason);
    });
    const isData = (term: Term, index: number): boolean =>
      !conditions[index].isSurvival &&
      !isWithin(before.rangeOf(term), conditions[index].range) &&
      causeOf(term) === Cause.Data;
    if (holds && !isFault) this.isUpToData = terms.some(isData);
    return holds ? path : undefined;
  }

  private load(formula: Formula & { kind: 'initial' }): Term {
    const { frame, at } = this.creations;
    const place = { access: formula.access, address: this.termOf(formula.address), size: formula.size };
    const { memory, time } = frame;
    const term = memory.peek(this.before, place, formula.isPointer, at, time);
    // Only a value read after some change needs remembering to be the same next time.
    if (term.kind === 'read') memory.load(this.before, place, formula.isPointer, at, time);
    this.read.set(formula, term);
    return term;
  }
}
