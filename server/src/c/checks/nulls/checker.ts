/** Checks every function, callees first, and keeps each verdict for as long as nothing that it rests on changes. */
import { isDeepStrictEqual } from 'node:util';
import type { LinkSettings, Pause } from '../../../analysis/language.js';
import type { Body } from '../../ir/unit.js';
import type { CallGraph, Key } from '../program/call-graph.js';
import { Accesses } from '../program/accesses.js';
import { Effects } from '../program/effects.js';
import { Callees, type Description } from './callees.js';
import { explore } from './explore/explorer.js';
import { Statics } from './statics.js';
import type { Verdict } from './summary.js';
import { type Program, type Transcript, World } from './world.js';

/** In instructions: some 500 lines. */
const SMALL_PROGRAM = 3000;

interface Memo {
  readonly instructions: Body['instructions'];
  readonly blocks: Body['blocks'];
  readonly transcript: Transcript;
  readonly verdict: Verdict;
}

export interface Verdicts {
  readonly program: Program;
  readonly byRoutine: ReadonlyMap<Key, Verdict>;
  /** The functions whose summaries some caller has used. */
  readonly followed: ReadonlySet<Key>;
  /** The functions whose earlier verdicts could not be used. */
  readonly checked: readonly string[];
}

export class NullChecker {
  private readonly accesses = new Accesses();
  private readonly effects = new Effects();
  private readonly descriptions = new Map<string, Description>();
  private memos = new Map<Key, Memo>();

  check(graph: CallGraph, settings: LinkSettings, pause?: Pause): Verdicts {
    const { accesses, effects } = this;
    const byRoutine = new Map<Key, Verdict>();
    const callees = new Callees(
      graph,
      accesses,
      settings,
      (key) => byRoutine.get(key)?.summary,
      this.descriptions,
      pause,
    );
    effects.update(graph, pause);
    const size = graph.functions.reduce((sum, { body }) => sum + body.instructions.length, 0);
    const program = { graph, accesses, callees, statics: new Statics(graph), effects, isSmall: size <= SMALL_PROGRAM };
    const memos = new Map<Key, Memo>();
    const followed = new Set<Key>();
    const checked: string[] = [];
    for (const routine of graph.bottomUp()) {
      pause?.();
      const key = graph.keyOf(routine);
      const { instructions, blocks } = routine.body;
      let memo = this.memos.get(key);
      const isSameBody =
        memo?.instructions === instructions && (memo.blocks === blocks || isDeepStrictEqual(memo.blocks, blocks));
      if (!memo || !isSameBody || !new World(program, routine).agreesWith(memo.transcript)) {
        const world = new World(program, routine);
        let verdict = explore(routine.body, world, pause);
        if (memo && isDeepStrictEqual(memo.verdict.summary, verdict.summary))
          verdict = { ...verdict, summary: memo.verdict.summary };
        memo = { instructions, blocks, transcript: world.transcript, verdict };
        checked.push(routine.entity.name);
      }
      for (const { callees } of memo.transcript.targets.values())
        for (const callee of callees) if (callee.summary && callee.routine) followed.add(callee.routine);
      memos.set(key, memo);
      byRoutine.set(key, memo.verdict);
    }
    this.memos = memos;
    return { program, byRoutine, followed, checked };
  }
}
