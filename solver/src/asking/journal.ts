import { EMPTY } from '../collections/bitsets.js';
import type { SetExpr, SetVariable } from '../expressions/types.js';
import type { SetSolver } from '../sets/set-solver.js';
import { Trail } from '../trail.js';

/** Is told what each solve has changed, so that it need not ask about all that it knows. */
export interface Watcher {
  solutionChanged(variable: SetVariable): void;
  /** Whether it is to be told of the inflows that come from there. */
  follows(from: SetExpr): boolean;
  /** A search backwards may now find more, or less, in one step from the variable. */
  inflowChanged(variable: SetVariable): void;
  /** Solving has started afresh. */
  allChanged(): void;
}

export interface News {
  /** The atoms that were added, and those that were retracted. One that was both is there twice. */
  readonly atoms: Trail;
  /** The variables whose solutions differ, each with the set that it had. */
  readonly solutions: ReadonlyMap<number, number>;
}

/** Equal sets have one id, so one pass over the nodes compares two solutions, at no cost to solving. */
export class Journal {
  private solutions: Int32Array;

  constructor(private readonly sets: SetSolver) {
    this.solutions = sets.pinSolutions('journal');
    sets.news = new Trail();
  }

  /** Since the last call. The old sets are valid until solving goes on. */
  take(): News {
    const { sets } = this;
    const [before, after] = [this.solutions, sets.pinSolutions('journal')];
    const solutions = new Map<number, number>();
    for (let node = 1; node < after.length; node++) {
      const old = node < before.length ? before[node] : EMPTY;
      if (old !== after[node] && sets.variableAt(node) !== 0) solutions.set(sets.variableAt(node), old);
    }
    const atoms = sets.news as Trail;
    [this.solutions, sets.news] = [after, new Trail()];
    return { atoms, solutions };
  }
}
