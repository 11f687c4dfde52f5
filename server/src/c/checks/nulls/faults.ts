/** The null checker: it turns the executor's uses into stories, each with its evidence. Nothing here holds a position. */
import { InvertedIndex } from '../../../analysis/queries/inverted-index.js';
import type { LinkedProgram, Routine } from '../../link/program.js';
import { Stratum } from '../../strata.js';
import { ASSERTION, Cause, type Use } from '../executor/evidence.js';
import type { Verdicts } from '../executor/verdicts.js';
import { AbsentKeys } from './absent-keys.js';
import { rank, type Evidence } from './rank.js';
import { Signs } from './signs.js';
import { type Story, storyOf } from './story.js';

export interface Fault {
  readonly story: Story;
  readonly isDoubtful: boolean;
}

export class Faults {
  readonly program: LinkedProgram;
  readonly #signs: Signs;
  readonly #absentKeys: AbsentKeys;
  /** By whether they are doubtful. */
  readonly #index: InvertedIndex<Routine, boolean, Fault>;

  constructor(private readonly verdicts: Verdicts) {
    const { graph } = verdicts;
    this.program = graph.program;
    this.#signs = new Signs(graph);
    this.#absentKeys = new AbsentKeys(this.program);
    this.#index = new InvertedIndex(this.program.engine, Stratum.Faults, graph.functions, (routine, add) => {
      const uses = [...verdicts.of(routine).manifest, ...this.#latentIn(routine)];
      for (const fault of this.#ranked(routine, uses)) add(fault.isDoubtful, fault);
    });
  }

  all(withDoubtful: boolean): Fault[] {
    return [...this.#index.get(false), ...(withDoubtful ? this.#index.get(true) : [])];
  }

  /** The evident ones that need none of its callers checked. */
  certainIn(routine: Routine): Fault[] {
    return this.#ranked(routine, this.verdicts.of(routine).manifest).filter(({ isDoubtful }) => !isDoubtful);
  }

  #ranked(routine: Routine, uses: readonly Use[]): Fault[] {
    return uses.flatMap((use) => {
      const story = storyOf(this.verdicts, { routine, use });
      const ranking = story && !story.blamed.routine.body.system ? rank(this.#evidenceOf(story)) : 'none';
      return story && ranking !== 'none' ? { story, isDoubtful: ranking === 'doubtful' } : [];
    });
  }

  #evidenceOf(story: Story): Evidence {
    const { legs, meeting, origin } = story;
    const { canSucceed, inner } = meeting.use;
    return {
      sign: this.#signs.of(story),
      cause: origin.kind === 'callee' || origin.kind === 'library' ? origin.cause : undefined,
      isKeyAbsent: origin.cause >= Cause.Caller && this.#absentKeys.isSoughtIn(story),
      supposed: legs[0].use.supposed,
      isAsserted: legs[legs.length - 1].use.refusedBy === ASSERTION,
      isInevitable: !canSucceed && !inner && origin.kind !== 'static',
    };
  }

  /** Those that wait for a caller, where no caller is followed. Unknown callers may pass any arguments. */
  #latentIn(routine: Routine): Use[] {
    const { verdicts } = this;
    const { entity, body } = routine;
    const { faults, summary } = verdicts.of(routine);
    const isOpen = (): boolean =>
      verdicts.graph.solution.isCalledFromOutside(entity) || !verdicts.graph.isCalled(entity);
    return faults.flatMap(({ onArguments, onMemory, ...use }, index): Use | [] => {
      const { pointer } = summary.faults[index];
      const supposed = use.supposed + onArguments + onMemory;
      // A function that needs a `_Nullable` parameter not to be null is itself at fault, whoever calls it.
      if (pointer?.kind === 'parameter' && entity.symbol.attributes.nullable?.includes(pointer.index)) {
        const at = body.instructions.parameter(pointer.index);
        return { ...use, supposed, origin: { kind: 'nullable', at, time: 0, cause: Cause.Input } };
      }
      if (pointer) return [];
      if (isOpen()) return { ...use, supposed: supposed - onArguments };
      return verdicts.isFollowed(routine) ? [] : { ...use, supposed };
    });
  }
}
