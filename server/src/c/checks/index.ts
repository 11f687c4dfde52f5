/** The checks that run on solved programs: null dereferences and escaping jumps. */
import type { Finding, Note } from '../../analysis/findings.js';
import type { LinkSettings, Pause } from '../../analysis/language.js';
import type { Solution } from '../points-to/solution.js';
import { Escapes } from './jumps/escapes.js';
import { jumpFindings } from './jumps/findings.js';
import { functionNamedAt, jumpLines } from './jumps/hover.js';
import { NullChecker } from './nulls/checker.js';
import { nullFindings } from './nulls/report/findings.js';
import { CallGraph } from './program/call-graph.js';

/** Remembers its work on each program of a folder, so it should be kept from one edit to the next. */
export class Checker {
  /** The functions that the latest `check` went through, having no verdict on them that still held. */
  checkedFunctions: string[] = [];
  private nullCheckers = new Map<string, NullChecker>();
  private readonly escapesForHovers = new WeakMap<Solution, Escapes>();

  check(solutions: readonly Solution[], settings: LinkSettings, pause?: Pause): Finding[] {
    const earlier = this.nullCheckers;
    this.nullCheckers = new Map();
    this.checkedFunctions = [];
    return solutions.flatMap((solution) => {
      const name = nameOf(solution);
      const nulls = earlier.get(name) ?? new NullChecker();
      this.nullCheckers.set(name, nulls);
      const graph = new CallGraph(solution);
      const verdicts = nulls.check(graph, settings, pause);
      this.checkedFunctions = this.checkedFunctions.concat(verdicts.checked);
      const escapes = new Escapes(graph, (routine, call) => {
        const callees = graph.callsIn(routine).get(call)?.callees ?? [];
        return callees.length > 0 && callees.every((entity) => verdicts.program.callees.of(entity).neverReturns);
      });
      return [...nullFindings(verdicts), ...jumpFindings(escapes)];
    });
  }

  /** Where the function that is named at a place may jump out to. It does not need `check` to have run. */
  noteAt(solutions: readonly Solution[], file: string, offset: number): Note | undefined {
    const notes = solutions.flatMap((solution) => {
      const named = functionNamedAt(solution.program, file, offset);
      if (!named) return [];
      const escapes = this.escapesForHovers.get(solution) ?? new Escapes(new CallGraph(solution), () => false);
      this.escapesForHovers.set(solution, escapes);
      return [{ ...named, lines: jumpLines(escapes, named.entity) }];
    });
    const lines = [...new Set(notes.flatMap((note) => note.lines))].sort();
    return lines.length === 0
      ? undefined
      : { span: notes[0].span, title: `${notes[0].entity.name} may jump out`, lines };
  }
}

/** A program goes by the file of its `main`. */
function nameOf({ program }: Solution): string {
  return program.entries.find(({ name }) => name === 'main')?.routines.at(0)?.unit.path ?? '';
}
