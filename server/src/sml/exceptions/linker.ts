/** Keeps one linked system through all edits. Each takes back, and adds, only the constraints that differ. */
import { align, ConstraintSystem, type Variable } from '../../../../solver/src/index.js';
import type { Pause } from '../../analysis/language.js';
import { ProgramIndex } from './program-index.js';
import type { InferredProgram } from './program.js';
import type { Inferred } from './inferred.js';
import { Solution } from './solution.js';
import type { Vocabulary } from './vocabulary.js';

/** Solving grows faster than the system does. With more new constraints than this, it pays to simplify them first. */
const MAX_UNSIMPLIFIED = 200_000;
/** Idle time solves again from the simplified systems once those are at most this share of what is linked. */
const WORTH_RELINKING = 0.75;

/** A file, or an expansion of a functor, in the linked system. */
interface Member {
  readonly inferred: Inferred;
  /** Its constraints, on the variables of its earlier versions. */
  readonly system: ConstraintSystem;
  /** The variables of `inferred` that questions may name, and that `system` calls otherwise. */
  readonly renamed: ReadonlyMap<Variable, Variable>;
  simplified?: ConstraintSystem;
  /** The simplification of an earlier version. It stays linked while this version has all of that one's constraints. */
  base?: { readonly original: ConstraintSystem; readonly simplified: ConstraintSystem };
}

function simplified(member: Member): ConstraintSystem {
  const { inferred, system, renamed } = member;
  return (member.simplified ??= system.simplify([...inferred.visible].map((each) => renamed.get(each) ?? each)));
}

function linkedOf({ system, base }: Member): ConstraintSystem[] {
  if (!base) return [system];
  return base.original === system ? [base.simplified] : [base.simplified, system];
}

function includes(whole: ConstraintSystem, part: ConstraintSystem): boolean {
  const has = new Set(whole.constraints().map(({ lower, upper }) => `${lower} ${upper}`));
  return part.constraints().every(({ lower, upper }) => has.has(`${lower} ${upper}`));
}

/** The same member, of which only the simplification is linked. */
function settled(member: Member): Member {
  const base = { original: member.system, simplified: simplified(member) };
  return { ...member, base };
}

export class ExceptionLinker {
  readonly #system: ConstraintSystem;
  /** By the id of the part. */
  readonly #members = new Map<string, Member>();
  readonly #renamed = new Map<Variable, Variable>();
  readonly #index = new ProgramIndex();
  /** The last edit did. The next may too, and that costs far less once the systems are simplified. */
  #hasStartedAfresh = false;

  constructor(readonly words: Vocabulary) {
    this.#system = new ConstraintSystem(words.universe);
    this.#system.link(words.common);
  }

  /** It spends the last solution. */
  link(program: InferredProgram, pause?: Pause): Solution {
    const { files } = program;
    const system = this.#system;
    const changed = [...files].filter(([id, inferred]) => this.#members.get(id)?.inferred !== inferred);
    const isCrowded = changed.reduce((sum, [, { size }]) => sum + size, 0) > MAX_UNSIMPLIFIED;
    const earlier = new Map([...this.#members].filter(([id, { inferred }]) => files.get(id) !== inferred));
    for (const [id, member] of earlier) this.#remove(id, member);
    if (this.#hasStartedAfresh && this.#isMostlyUnsimplified()) this.#settle(pause);
    for (const [id, inferred] of changed) {
      const member = this.#succeed(isCrowded ? undefined : earlier.get(id), inferred);
      this.#add(id, isCrowded ? settled(member) : member);
      pause?.();
    }
    const before = system.statistics();
    system.solve(pause);
    const { work, restarts } = system.statistics();
    this.#hasStartedAfresh = restarts > before.restarts;
    this.#index.order(files.values());
    const steps = work - before.work;
    return new Solution(this.words, program, system, { index: this.#index, renamed: this.#renamed, steps });
  }

  /** Simplifies one member's system, and at last solves again from those. False if nothing is left to do. */
  prepare(): boolean {
    const members = [...this.#members.values()];
    const next = members.find((member) => !member.simplified);
    if (next) return Boolean(simplified(next));
    const size = members.reduce((sum, member) => sum + simplified(member).size, this.words.common.size);
    if (size > WORTH_RELINKING * this.#system.statistics().constraints) return false;
    this.#settle();
    this.#system.solve();
    return false;
  }

  #isMostlyUnsimplified(): boolean {
    const size = [...this.#members.values()].reduce((sum, { base, inferred }) => sum + (base ? 0 : inferred.size), 0);
    return 2 * size > this.#system.statistics().constraints;
  }

  #settle(pause?: Pause): void {
    for (const [id, member] of [...this.#members]) {
      const next = settled(member);
      for (const system of linkedOf(member)) this.#system.unlink(system);
      for (const system of linkedOf(next)) this.#system.link(system);
      this.#members.set(id, next);
      pause?.();
    }
  }

  #succeed(earlier: Member | undefined, inferred: Inferred): Member {
    if (!earlier) return { inferred, system: inferred.system, renamed: new Map() };
    const { words } = this;
    const isLocal = (variable: Variable): boolean =>
      !words.isGlobal(variable) && !inferred.shared.has(variable) && !earlier.inferred.shared.has(variable);
    const aligned = align(words.universe, earlier.system.constraints(), inferred.system.constraints(), isLocal);
    const system = new ConstraintSystem(words.universe);
    for (const { lower, upper, origin } of aligned.constraints) system.include(lower, upper, origin);
    return {
      inferred,
      system,
      renamed: new Map([...aligned.renaming].filter(([variable]) => inferred.visible.has(variable))),
      base: earlier.base && includes(system, earlier.base.original) ? earlier.base : undefined,
    };
  }

  #remove(id: string, member: Member): void {
    this.#members.delete(id);
    this.#index.remove(member.inferred);
    for (const variable of member.renamed.keys()) this.#renamed.delete(variable);
    for (const system of linkedOf(member)) this.#system.unlink(system);
  }

  #add(id: string, member: Member): void {
    this.#members.set(id, member);
    this.#index.add(member.inferred);
    member.renamed.forEach((name, variable) => this.#renamed.set(variable, name));
    for (const system of linkedOf(member)) this.#system.link(system);
  }
}
