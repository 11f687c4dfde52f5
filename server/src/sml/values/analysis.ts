import type { SetExpr } from '../../../../solver/src/index.js';
import type { Callee, TraceStep } from '../../analysis/findings.js';
import type { Precision } from '../../analysis/language.js';
import { sizeOf } from '../core/mentions.js';
import { identityOf, type Binding, type Identity, type Term, type Variable } from '../core/terms.js';
import { termsOf, variablesBoundBy, walk } from '../core/walk.js';
import { resolve } from '../types/type.js';
import { Evaluator, type Policy } from './evaluator.js';
import { Flows } from './flows.js';
import { hasType } from './typing.js';
import type { Value } from './value.js';

const MONOVARIANT: Policy = { callDepth: 0, maxCopiedSize: 0, copyBudget: 0, keepsScalars: true };
const POLICIES: Record<Precision, Policy> = {
  fast: MONOVARIANT,
  balanced: { callDepth: 2, maxCopiedSize: 150, copyBudget: 60_000, keepsScalars: true },
  deep: { callDepth: 4, maxCopiedSize: 1000, copyBudget: 400_000, keepsScalars: true },
};
/** What is tried last. */
const COARSEST: Policy = { ...MONOVARIANT, keepsScalars: false };

/** Copies of closures are copied in turn, so a few lines could use up a budget that is meant for a large program. */
const COPIED_TERMS = { least: 60_000, perTerm: 50 };
/** Real programs make one or two constraints for each term, and for each copy of one. */
const CONSTRAINTS = { perTerm: 30, perCopiedTerm: 3, spareWithoutCopies: 2_000_000 };

export interface Program {
  readonly bindings: readonly Binding[];
  /** Those whose every use is among the bindings, or else `exposed`. The others need run only as far as those call them. */
  readonly open: readonly Binding[];
  /** What other code may use. */
  readonly exposed: readonly Variable[];
  /** How many terms may be copied at most, whatever the precision. */
  readonly maxCopied?: number;
}

interface Solved {
  readonly evaluator: Evaluator;
  readonly isComplete: boolean;
}

/** The top-level functions that no other declaration names: only code outside the program can call them. */
function entryPoints(bindings: readonly Binding[]): Variable[] {
  const used = new Set<Identity>();
  for (const binding of bindings) {
    const own = new Set(variablesBoundBy(binding));
    walk(termsOf(binding), (term) =>
      term.kind === 'variable' && !own.has(term.variable) ? used.add(identityOf(term.variable)) : true,
    );
  }
  return bindings.flatMap((binding) => {
    const variables = variablesBoundBy(binding).filter(({ type }) => resolve(type).kind === 'arrow');
    return binding.kind === 'recursive' && variables.some((variable) => used.has(identityOf(variable)))
      ? []
      : variables.filter((variable) => !used.has(identityOf(variable)));
  });
}

function evaluatorFor({ bindings, maxCopied = Infinity }: Program, policy: Policy): Evaluator {
  const terms = sizeOf(bindings);
  const copyBudget = Math.min(policy.copyBudget, maxCopied, COPIED_TERMS.least + COPIED_TERMS.perTerm * terms);
  const spare = copyBudget > 0 ? CONSTRAINTS.perCopiedTerm * copyBudget : CONSTRAINTS.spareWithoutCopies;
  return new Evaluator(new Flows(CONSTRAINTS.perTerm * terms + spare), { ...policy, copyBudget });
}

function solve({ bindings, open, exposed }: Program, evaluator: Evaluator): Solved {
  const { flows } = evaluator;
  const expose = (subject: Term | Variable): void =>
    evaluator.observed.get(subject)?.forEach((set) => flows.flow(set, flows.escaped));
  for (const binding of bindings) evaluator.declare(binding, evaluator.top);
  [...entryPoints(bindings), ...exposed].forEach(expose);
  if (!flows.solve()) return { evaluator, isComplete: false };
  for (const term of open.flatMap(termsOf)) if (term.kind === 'fn' && !evaluator.called.has(term)) expose(term);
  return { evaluator, isComplete: flows.solve() };
}

function solveWithinLimits(program: Program, precision: Precision): Solved {
  for (const policy of new Set([POLICIES[precision], MONOVARIANT])) {
    const solved = solve(program, evaluatorFor(program, policy));
    // Fewer copies make fewer constraints, but larger sets: they are no cure for the solver's own limit.
    if (solved.isComplete || !solved.evaluator.flows.isExhausted) return solved;
  }
  return solve(program, evaluatorFor(program, COARSEST));
}

/** The values of every term of a program. */
export class ValueAnalysis {
  readonly flows: Flows;
  /** False if the solver gave up. */
  readonly isComplete: boolean;
  readonly #observed: Evaluator['observed'];

  constructor(
    readonly program: Program,
    precision: Precision,
  ) {
    const solved = solveWithinLimits(program, precision);
    this.flows = solved.evaluator.flows;
    this.#observed = solved.evaluator.observed;
    this.isComplete = solved.isComplete;
  }

  /** Empty if the program never evaluates them. */
  setsOf(subjects: readonly (Term | Variable)[]): SetExpr[] {
    return subjects.flatMap((subject) => this.#observed.get(subject) ?? []);
  }

  /** The names and calls by which a function comes to be the value of one of the terms. */
  journeyOf(callee: Callee, terms: readonly Term[]): TraceStep[] {
    const isIt = (source: SetExpr): boolean => {
      const value = this.flows.valueOf(source);
      return (
        value.kind === 'function' &&
        value.callee.name === callee.name &&
        value.callee.span?.start === callee.span?.start
      );
    };
    for (const set of this.setsOf(terms)) {
      const source = this.flows.sourcesOf(set).find(isIt);
      if (source !== undefined) return this.flows.stepsTo(source, set);
    }
    return [];
  }

  valuesOf(subjects: readonly (Term | Variable)[]): Value[] {
    const values = subjects.flatMap((subject) =>
      this.setsOf([subject])
        .flatMap((set) => this.flows.sourcesOf(set).map((source) => this.flows.valueOf(source)))
        .filter((value) => hasType(value, subject.type)),
    );
    return [...new Set(values)];
  }
}
