/** The answers for a folder of C: those of all its programs, taken together. */
import type { Call, Cell, Finding, Note, PointsTo, Span, TraceStep } from '../analysis/findings.js';
import type { Answers, LinkSettings, Pause } from '../analysis/language.js';
import type { Checker } from './checks/index.js';
import type { CUnit } from './ir/unit.js';
import { describeCalls, writtenCalls } from './points-to/answers/call-list.js';
import { Contents, isComplete } from './points-to/answers/contents.js';
import { isGuarded } from './points-to/answers/guards.js';
import { mentionsAt } from './points-to/answers/mentions.js';
import { distinct, keyOfSpan } from './points-to/answers/order.js';
import { plausible } from './points-to/answers/targets.js';
import { nullReasonOf } from './points-to/answers/why/null-reason.js';
import { why } from './points-to/answers/why/why.js';
import type { SolvedProgram } from './points-to/solved-program.js';

export class CAnswers implements Answers {
  readonly #contents = new Contents();
  #calls?: readonly Call[];
  #warnings?: readonly Finding[];

  constructor(
    private readonly units: readonly CUnit[],
    private readonly programs: readonly SolvedProgram[],
    private readonly settings: LinkSettings,
    private readonly checker: Checker,
  ) {}

  findings(): readonly Finding[] {
    const limits = this.programs.flatMap((solved) => limitOf(solved, this.settings));
    return withoutRepeats([...this.units.flatMap((unit) => unit.findings), ...limits]);
  }

  warnings(pause?: Pause): readonly Finding[] {
    return (this.#warnings ??= withoutRepeats(this.checker.check(this.programs, this.settings, pause)));
  }

  noteAt(file: string, offset: number): Note | undefined {
    return this.checker.noteAt(this.programs, file, offset);
  }

  statistics(): Record<string, number> {
    const sums: Record<string, number> = { programs: this.programs.length };
    if (this.#warnings) sums['functions checked'] = this.checker.checkedFunctions.length;
    for (const solved of this.programs) {
      for (const [label, amount] of Object.entries(solved.statistics())) sums[label] = (sums[label] ?? 0) + amount;
    }
    return sums;
  }

  calls(): readonly Call[] {
    return (this.#calls ??= describeCalls(writtenCalls(this.programs)));
  }

  indirectCallsIn(file: string): readonly Call[] {
    return describeCalls(writtenCalls(this.programs, { file }).filter(({ indirect }) => indirect));
  }

  callsAt(file: string, offset: number): readonly Call[] {
    return describeCalls(writtenCalls(this.programs, { file, offset }));
  }

  pointsTo(file: string, offset: number): PointsTo | undefined {
    const found = this.programs.flatMap((solved) =>
      mentionsAt(solved.program.routines, file, offset).map((mention) => {
        const own = solved.locationsOf(mention.routine, mention.value);
        return { solved, mention, locations: mention.inMemory ? solved.evaluator.contentsOf(own) : own };
      }),
    );
    if (found.length === 0) return undefined;
    const { span, pointee } = found[0].mention;
    const locations = found.flatMap((each) => each.locations);
    const targets = this.programs.flatMap((solved) => {
      const own = found.filter((each) => each.solved === solved).flatMap((each) => each.locations);
      return plausible(solved, own, pointee).map((location) => this.#contents.targetOf(solved, location, pointee));
    });
    const nullable = found.find(
      (each) => each.locations.some(({ object }) => object.birth.kind === 'null') && !isGuarded(each.mention),
    );
    const nullReason = nullable && nullReasonOf(nullable.solved, nullable.mention);
    const isUnfollowed = found.some(({ solved, mention }) => solved.isUnfollowed(mention.routine, mention.value));
    return {
      span,
      complete: isComplete(locations) && !isUnfollowed,
      mayBeNull: nullable !== undefined,
      nullReason,
      stale: found.some(({ mention }) => mention.routine.body.stale),
      targets: distinct(targets),
    };
  }

  contentsOf(object: string): readonly Cell[] {
    return this.#contents.cellsOf(object);
  }

  why(file: string, offset: number, name: string, span?: Span): readonly TraceStep[] | undefined {
    return why(this.programs, file, offset, { name, span });
  }

  bodiless(): readonly string[] {
    const tables = new Set(this.programs.flatMap(({ program }) => program.routines.map(({ entities }) => entities)));
    const entities = [...tables].flatMap((table) => [...table.values()]);
    const missing = entities.filter(
      ({ provider, symbol }) => provider === 'unknown' && symbol.shape.kind === 'function',
    );
    return [...new Set(missing.map(({ name }) => name))].sort();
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

function limitOf({ program, precision, isFinished }: SolvedProgram, asked: LinkSettings): Finding[] {
  if (isFinished && precision === asked.precision) return [];
  const cost = isFinished
    ? `so the answers are those of "${precision}", which may list more targets`
    : 'and at every coarser one, so all answers are incomplete';
  const message = `this program outgrew the solver's budget at precision "${asked.precision}", ${cost}`;
  return [{ span: { file: program.units[0].path, start: 0, end: 0 }, code: 'limit', message }];
}
