/** The checks that run on a solved program: null dereferences and escaping jumps. */
import type { Finding } from '../../analysis/findings.js';
import type { LinkSettings, Pause } from '../../analysis/language.js';
import type { Solution } from '../points-to/solution.js';
import { NullChecker } from './nulls/checker.js';
import { nullFindings } from './nulls/report/findings.js';
import { CallGraph } from './program/call-graph.js';

export interface Checker {
  check(solution: Solution, settings: LinkSettings, pause?: Pause): Finding[];
  /** The functions that the latest `check` had to go through, having no verdict on them that still held. */
  checkedFunctions(): readonly string[];
}

/** A checker remembers its work, so each program should keep its own from one edit to the next. */
export function createChecker(): Checker {
  const nulls = new NullChecker();
  let checked: readonly string[] = [];
  return {
    check(solution, settings, pause) {
      const graph = new CallGraph(solution);
      const verdicts = nulls.check(graph, settings, pause);
      checked = verdicts.checked;
      return nullFindings(verdicts);
    },
    checkedFunctions: () => checked,
  };
}
