/** The checks that run on solved programs: null dereferences and escaping jumps. */
import type { Finding, Note } from '../../analysis/findings.js';
import type { LinkSettings, Pause } from '../../analysis/language.js';
import { nameOf } from '../link/program.js';
import type { Solution } from '../points-to/solution.js';
import { Escapes } from './jumps/escapes.js';
import { jumpFindings } from './jumps/findings.js';
import { functionNamedAt, jumpLines } from './jumps/hover.js';
import { surroundingsIn, UNKNOWN_SURROUNDINGS } from './jumps/surroundings.js';
import { NullChecker, type Verdicts } from './nulls/checker.js';
import { nullFindings } from './nulls/report/findings.js';
import { CallGraph } from './program/call-graph.js';

/** What the last check of a program came to. It holds no positions. */
interface Checked {
  readonly solution: Solution;
  readonly nulls: NullChecker;
  readonly verdicts: Verdicts;
  readonly escapes: Escapes;
}

/** Remembers its work on each program of a folder, so it should be kept from one edit to the next. */
export class Checker {
  /** The functions that the latest `check` went through, having no verdict on them that still held. */
  checkedFunctions: string[] = [];
  private checked = new Map<string, Checked>();
  private readonly escapesForHovers = new WeakMap<Solution, Escapes>();

  check(solutions: readonly Solution[], settings: LinkSettings, pause?: Pause): Finding[] {
    this.checkedFunctions = [];
    const checked = solutions.map((solution) => this.checkProgram(solution, settings, pause));
    this.checked = new Map(checked.map((each) => [nameOf(each.solution.program), each]));
    const nulls = nullFindings(
      checked.map(({ verdicts }) => verdicts),
      pause,
    );
    return [...nulls, ...checked.flatMap(({ escapes }) => jumpFindings(escapes))];
  }

  /** Where the function that is named at a place may jump out to, by the last check if there has been one. */
  noteAt(solutions: readonly Solution[], file: string, offset: number): Note | undefined {
    const notes = solutions.flatMap((solution) => {
      const named = functionNamedAt(solution.program, file, offset);
      if (!named) return [];
      return [{ ...named, lines: jumpLines(this.escapesIn(solution), named.entity) }];
    });
    const lines = [...new Set(notes.flatMap((note) => note.lines))].sort();
    return lines.length === 0
      ? undefined
      : { span: notes[0].span, title: `${notes[0].entity.name} may jump out`, lines };
  }

  private checkProgram(solution: Solution, settings: LinkSettings, pause: Pause | undefined): Checked {
    const earlier = this.checked.get(nameOf(solution.program));
    if (earlier?.solution === solution) return earlier;
    const nulls = earlier?.nulls ?? new NullChecker();
    const graph = new CallGraph(solution, pause);
    const verdicts = nulls.check(graph, settings, pause);
    this.checkedFunctions = this.checkedFunctions.concat(verdicts.checked);
    const escapes = new Escapes(graph, surroundingsIn(verdicts), pause);
    return { solution, nulls, verdicts, escapes };
  }

  private escapesIn(solution: Solution): Escapes {
    const known = this.checked.get(nameOf(solution.program))?.escapes ?? this.escapesForHovers.get(solution);
    if (known) return known;
    const escapes = new Escapes(new CallGraph(solution), UNKNOWN_SURROUNDINGS);
    this.escapesForHovers.set(solution, escapes);
    return escapes;
  }
}
