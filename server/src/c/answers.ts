/** The answers for a folder of C: those of all its programs, taken together. */
import type { Accesses } from '../analysis/accesses.js';
import type { CallGraph } from '../analysis/call-graph.js';
import type { Crew } from '../analysis/crew.js';
import type { Fact } from '../analysis/facts.js';
import type { Boundary, Call, Cell, Cursor, Finding, Note, PointsTo, Span, TraceStep } from '../analysis/findings.js';
import type { Answers, Pause, ProgramFiles } from '../analysis/language.js';
import { noteAt, warningsIn, warningsOf, type Checks } from './checks/index.js';
import { factsOf } from './facts/program-facts.js';
import type { CUnit } from './ir/unit.js';
import { isDescribed } from './library/callbacks.js';
import type { PointsToAnalysis } from './points-to/analysis.js';
import { AccessFinder } from './points-to/answers/accesses/index.js';
import { CCallGraph } from './points-to/answers/call-graph.js';
import { describeCalls, writtenCalls } from './points-to/answers/call-list.js';
import { mentionsAt } from './points-to/answers/mentions.js';
import { distinct, keyOfSpan } from './points-to/answers/order.js';
import { Questions } from './points-to/answers/questions.js';
import { why } from './points-to/answers/why.js';

/** One program, through its edits. */
export interface Analysed {
  readonly name: string;
  readonly pointsTo: PointsToAnalysis;
  readonly checks: Checks;
}

export class CAnswers implements Answers {
  private readonly solved: readonly PointsToAnalysis[];
  readonly #checks: readonly Checks[];
  readonly #questions: ReadonlyMap<PointsToAnalysis, Questions>;
  /** What had been done before these answers. */
  readonly #before: Readonly<Record<string, number>>;
  #calls?: readonly Call[];
  #callGraphs?: readonly CallGraph[];
  #finders?: readonly AccessFinder[];
  #warnings?: readonly Finding[];

  constructor(
    private readonly units: readonly CUnit[],
    private readonly analysed: readonly Analysed[],
    readonly programs: () => readonly ProgramFiles[],
  ) {
    this.solved = analysed.map(({ pointsTo }) => pointsTo);
    this.#checks = analysed.map(({ checks }) => checks);
    this.#questions = new Map(this.solved.map((solved) => [solved, new Questions(solved)]));
    this.#before = this.#work;
  }

  findings(): readonly Finding[] {
    return withoutRepeats(this.units.flatMap((unit) => unit.findings));
  }

  warnings(pause?: Pause, crew?: Crew): readonly Finding[] {
    return (this.#warnings ??= withoutRepeats(warningsOf(this.#checks, pause, crew)));
  }

  warningsIn(files: ReadonlySet<string>, pause?: Pause): readonly Finding[] {
    return withoutRepeats(warningsIn(this.#checks, files, pause));
  }

  noteAt(file: string, offset: number): Note | undefined {
    return noteAt(this.#checks, file, offset);
  }

  statistics(): Record<string, number> {
    const sums: Record<string, number> = { programs: this.solved.length };
    for (const [label, amount] of this.#warnings ? Object.entries(this.#work) : [])
      sums[label] = amount - this.#before[label];
    for (const solved of this.solved) {
      for (const [label, amount] of Object.entries(solved.statistics())) sums[label] = (sums[label] ?? 0) + amount;
    }
    return sums;
  }

  get #work(): Record<string, number> {
    const sum = (amountOf: (checks: Checks) => number): number =>
      this.#checks.reduce((all, one) => all + amountOf(one), 0);
    return {
      'functions checked': sum(({ verdicts }) => verdicts.explored),
      'functions checked on other threads': sum(({ verdicts }) => verdicts.adopted),
      'query steps': sum(({ solution }) => solution.program.engine.steps),
    };
  }

  calls(): readonly Call[] {
    return (this.#calls ??= describeCalls(writtenCalls(this.solved)));
  }

  indirectCallsIn(file: string): readonly Call[] {
    return describeCalls(writtenCalls(this.solved, { file }).filter(({ indirect }) => indirect));
  }

  callsAt(file: string, offset: number): readonly Call[] {
    return describeCalls(writtenCalls(this.solved, { file, offset }));
  }

  boundariesOfCalls(at?: { file: string; offset: number }): Boundary[][] {
    return [...this.#questions].flatMap(([solved, questions]) =>
      writtenCalls([solved], at)
        .filter(({ routine, value }) => !solved.callees(routine, value).complete)
        .map((call) => questions.boundariesOfCall(call)),
    );
  }

  callGraphs(): readonly CallGraph[] {
    return (this.#callGraphs ??= this.solved.map((solved) => new CCallGraph(solved)));
  }

  accesses(cursor: Cursor, isPointee: boolean, pause?: Pause): readonly Accesses[] {
    this.#finders ??= this.solved.map((solved) => new AccessFinder(solved));
    return this.#finders.flatMap((finder) => finder.at(cursor, isPointee, pause) ?? []);
  }

  pointsTo(file: string, offset: number): PointsTo | undefined {
    const found = [...this.#questions].flatMap(([{ program }, questions]) => {
      const mentions = mentionsAt(program.routines, file, offset);
      return mentions.length > 0 ? { mentions, ...questions.about(mentions) } : [];
    });
    if (found.length === 0) return undefined;
    const boundaries = new Map(
      found.flatMap((one) => one.boundaries.map((each) => [`${each.name} ${keyOfSpan(each.span)}`, each])),
    );
    return {
      span: found[0].mentions[0].span,
      complete: boundaries.size === 0,
      boundaries: [...boundaries.values()],
      uncalled: found.every(({ isReachable }) => !isReachable) ? found[0].mentions[0].routine.entity.name : undefined,
      mayBeNull: found.some(({ mayBeNull }) => mayBeNull),
      nullReason: found.find(({ nullReason }) => nullReason)?.nullReason,
      stale: found.some(({ mentions }) => mentions.some(({ routine }) => routine.body.stale)),
      targets: distinct(found.flatMap(({ targets }) => targets)),
    };
  }

  contentsOf(object: string, pause?: Pause): readonly Cell[] {
    const cells = new Map<string, Cell>();
    for (const { field, complete, targets } of [...this.#questions.values()].flatMap((each) =>
      each.cellsOf(object, pause),
    )) {
      const earlier = cells.get(field) ?? { complete: true, targets: [] };
      cells.set(field, {
        field,
        complete: complete && earlier.complete,
        targets: distinct([...earlier.targets, ...targets]),
      });
    }
    return [...cells.values()];
  }

  why(file: string, offset: number, name: string, span?: Span): readonly TraceStep[] | undefined {
    return why(this.#questions, file, offset, { name, span });
  }

  bodiless(): readonly string[] {
    const tables = new Set(this.solved.flatMap(({ program }) => program.routines.map(({ entities }) => entities)));
    const entities = [...tables].flatMap((table) => [...table.values()]);
    const missing = entities.filter(
      ({ provider, symbol }) => provider === 'unknown' && symbol.layout.kind === 'function' && !isDescribed(symbol),
    );
    return [...new Set(missing.map(({ name }) => name))].sort();
  }

  facts(): Iterable<Fact> {
    return factsOf(new Map(this.analysed.map(({ name, pointsTo }) => [name, pointsTo.program])));
  }

  skipped(file: string): readonly Span[] {
    const readers = this.units.filter(
      (unit) => unit.path === file || unit.skipped.some((span) => span.file === file) || reads(unit, file),
    );
    const [first = [], ...others] = readers.map((unit) => unit.skipped.filter((span) => span.file === file));
    return first.filter(({ start, end }) =>
      others.every((spans) => spans.some((s) => s.start <= start && end <= s.end)),
    );
  }
}

function reads(unit: CUnit, file: string): boolean {
  return unit.bodies.some(({ places }) => places.files.includes(file));
}

/** A header's findings come from every file that includes it, and a shared file's from every program. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const byKey = new Map<string, Finding>();
  for (const finding of findings) {
    const key = `${finding.code} ${keyOfSpan(finding.span)} ${finding.message}`;
    if (!byKey.has(key)) byKey.set(key, finding);
  }
  return [...byKey.values()];
}
