/** The verdict on each function. It is kept for as long as nothing that it rests on changes. */
import { isDeepStrictEqual } from 'node:util';
import type { LinkSettings } from '../../../analysis/language.js';
import { InvertedIndex } from '../../../analysis/queries/inverted-index.js';
import { memo, single, type Firewall } from '../../../analysis/queries/memo.js';
import type { Routine } from '../../link/program.js';
import { Stratum } from '../../strata.js';
import { Accesses } from '../program/accesses.js';
import type { CallGraph, Key } from '../program/call-graph.js';
import { Effects } from '../program/effects.js';
import { Callees } from './callees.js';
import { explore } from './explore/explorer.js';
import type { Verdict } from './summary.js';
import { type Program, World } from './world.js';

/** In instructions: some 500 lines. */
const SMALL_PROGRAM = 3000;

interface Checked {
  readonly verdict: Verdict;
  readonly followed: readonly Key[];
  readonly firewall: Firewall;
}

export class Verdicts {
  readonly program: Program;
  /** How many functions have been explored, through all edits. */
  explored = 0;
  readonly #checked: (routine: Routine) => Checked;
  readonly #followers: InvertedIndex<Routine, Key>;

  constructor(graph: CallGraph, settings: LinkSettings) {
    const { engine } = graph.program;
    const accesses = new Accesses();
    this.program = {
      graph,
      accesses,
      effects: new Effects(graph),
      callees: new Callees(graph, accesses, settings, (routine) => this.of(routine).summary),
      isSmall: single(engine, Stratum.Code, () => graph.program.size <= SMALL_PROGRAM),
    };
    this.#checked = memo(engine, Stratum.Verdicts, (routine, earlier) => this.#check(routine, earlier));
    this.#followers = new InvertedIndex(engine, Stratum.Verdicts, graph.functions, (routine, add) =>
      this.#checked(routine).followed.forEach((callee) => add(callee, routine)),
    );
  }

  of(routine: Routine): Verdict {
    return this.#checked(routine).verdict;
  }

  /** Whether some caller has used its summary. */
  isFollowed({ key }: Routine): boolean {
    return this.#followers.has(key);
  }

  #check(routine: Routine, earlier: Checked | undefined): Checked {
    const { engine } = this.program.graph.program;
    const world = new World(this.program, routine);
    const verdict = explore(routine.body, world, () => engine.pause());
    world.close();
    earlier?.firewall.dispose();
    this.explored++;
    // An equal summary needs no caller checked again.
    const { summary } =
      earlier && isDeepStrictEqual(earlier.verdict.summary, verdict.summary) ? earlier.verdict : verdict;
    return { verdict: { ...verdict, summary }, followed: [...world.followed], firewall: world.firewall };
  }
}
