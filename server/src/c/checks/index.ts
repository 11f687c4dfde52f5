/** The checks that run on a solved program: null dereferences and escaping jumps. */
import type { Finding } from '../../analysis/findings.js';
import type { LinkSettings, Pause } from '../../analysis/language.js';
import type { Entity } from '../link/program.js';
import type { Solution } from '../points-to/solution.js';
import { Escapes } from './jumps/escapes.js';
import { jumpFindings, jumpNotes } from './jumps/findings.js';
import { NullChecker } from './nulls/checker.js';
import { nullFindings } from './nulls/report/findings.js';
import { CallGraph } from './program/call-graph.js';

export interface Checker {
  check(solution: Solution, settings: LinkSettings, pause?: Pause): Finding[];
  /** For a function's hover: a line for each place that it may jump out to. It does not need `check` to have run. */
  jumpNotes(solution: Solution, entity: Entity): string[];
  /** The functions that the latest `check` had to go through, having no verdict on them that still held. */
  checkedFunctions(): readonly string[];
}

/** A checker remembers its work, so each program should keep its own from one edit to the next. */
export function createChecker(): Checker {
  const nulls = new NullChecker();
  const escapesForHovers = new WeakMap<Solution, Escapes>();
  let checked: readonly string[] = [];
  return {
    check(solution, settings, pause) {
      const graph = new CallGraph(solution);
      const verdicts = nulls.check(graph, settings, pause);
      checked = verdicts.checked;
      const escapes = new Escapes(graph, (routine, call) => {
        const callees = graph.callsIn(routine).get(call)?.callees ?? [];
        return callees.length > 0 && callees.every((entity) => verdicts.program.callees.of(entity).neverReturns);
      });
      return [...nullFindings(verdicts), ...jumpFindings(escapes)];
    },
    jumpNotes(solution, entity) {
      const escapes = escapesForHovers.get(solution) ?? new Escapes(new CallGraph(solution), () => false);
      escapesForHovers.set(solution, escapes);
      return jumpNotes(escapes, entity);
    },
    checkedFunctions: () => checked,
  };
}
