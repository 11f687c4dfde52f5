/** The answers for one file of constraints. */
import type { Inconsistency, SetVariable, Universe } from '../../../solver/src/index.js';
import type { Finding, Note, Span, TraceStep } from '../analysis/findings.js';
import { Interpreter } from './interpret.js';
import { parse } from './parse.js';
import type { Binding } from './scope.js';
import type { Name, TextRange, Statement } from './syntax.js';

const VARIANCE_MARKS = { covariant: '+', contravariant: '-', invariant: '=' };
const LONGEST_QUOTE = 200;

function shortened(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function messageOf(universe: Universe, { kind, lower, upper, label }: Inconsistency): string {
  const [left, right] = [lower, upper].map((side) => shortened(universe.show(side)));
  if (kind === 'cycle') return `${left} occurs in its own value, ${right}`;
  if (kind === 'label') return `${left} and ${right} disagree about the label ${label}`;
  const sort = universe.sortOf(lower);
  if (sort === 'flow') return `${left} and ${right} cannot have one shape`;
  const isExtreme = lower === universe.oneTerm || upper === universe.zeroTerm;
  return sort === 'term' && !isExtreme ? `${left} cannot equal ${right}` : `${left} cannot be included in ${right}`;
}

export class SolvedFile {
  readonly findings: Finding[];
  readonly #statements: readonly Statement[];
  readonly #program: Interpreter;

  constructor(
    readonly file: string,
    private readonly text: string,
  ) {
    const { statements, faults } = parse(text);
    this.#statements = statements;
    // Solving statement by statement can cost much more than solving at once, and only an inconsistency needs it.
    const atOnce = new Interpreter(statements, false);
    const isConsistent = atOnce.scopes.every(({ system }) => system.inconsistencies().length === 0);
    const { universe, inconsistencies, scopes } = (this.#program = isConsistent
      ? atOnce
      : new Interpreter(statements, true));
    this.findings = [...faults, ...this.#program.faults].map(({ code, message, ...place }) => {
      return { span: this.#span(place), code, message };
    });
    for (const { inconsistency, statement } of inconsistencies) {
      const trace = inconsistency.chain.map((origin) => this.#step(origin));
      this.findings.push({
        span: this.#span(statement),
        code: 'inconsistent',
        message: messageOf(universe, inconsistency),
        trace,
      });
    }
    if (scopes.some(({ system }) => !system.solve().complete)) {
      const message =
        'solving was stopped at its limit on memory or work, so solutions may be missing; try a coarser strategy';
      this.findings.push({ span: this.#span({ start: 0, end: 0 }), code: 'limit', message });
    }
    this.findings.sort((a, b) => a.span.start - b.span.start);
  }

  /** Of the variables that are declared in the file and its systems, in the order of their declarations. */
  solutions(): Map<string, string[]> {
    const solutions = new Map<string, string[]>();
    const scopes = [this.#program.root];
    for (const scope of scopes) {
      for (const [name, binding] of scope.bindings) {
        if (binding.kind === 'system') scopes.push(binding.scope);
        if (binding.kind === 'variable') solutions.set(scope.prefix + name, this.#solutionOf(binding));
      }
    }
    return solutions;
  }

  dot(): string {
    return this.#program.root.system.toDot();
  }

  statistics(): Record<string, number> {
    const { constraints, variables, edges, collapsed, work } = this.#program.root.system.statistics();
    return { constraints, variables, edges, 'variables collapsed': collapsed, 'solver steps': work };
  }

  noteAt(offset: number): Note | undefined {
    const use = this.#useAt(offset);
    return use && { span: this.#span(use.name), ...this.#describe(use.binding) };
  }

  definitionAt(offset: number): Span | undefined {
    const use = this.#useAt(offset);
    return use && this.#span(use.binding.name);
  }

  /** How the source that prints as `target` reaches the set variable at `offset`. */
  why(offset: number, target: string): TraceStep[] | undefined {
    const { universe } = this.#program;
    const binding = this.#useAt(offset)?.binding;
    if (binding?.kind !== 'variable' || universe.sortOf(binding.variable) !== 'set') return undefined;
    const system = binding.scope.widestSystem;
    const variable = binding.variable as SetVariable;
    const source = system.lowerBounds(variable).find((one) => universe.show(one) === target);
    const origins = source && system.chain(source, variable)?.map(({ origin }) => origin);
    return origins
      ? origins.filter((origin, at) => origin !== origins[at - 1]).map((origin) => this.#step(origin))
      : undefined;
  }

  #solutionOf({ variable, scope }: Extract<Binding, { kind: 'variable' }>): string[] {
    return [...new Set(scope.widestSystem.describe(variable))];
  }

  #describe(binding: Binding): Omit<Note, 'span'> {
    const { universe } = this.#program;
    const { text } = binding.name;
    switch (binding.kind) {
      case 'variable': {
        const sort = universe.sortOf(binding.variable);
        const lines = this.#solutionOf(binding);
        const remark = lines.length > 0 ? '' : sort === 'set' ? ' is empty' : ' has no value';
        return { title: `${text} : ${sort}${remark}`, lines };
      }
      case 'constructor': {
        const parameters = binding.declared.parameters.map(({ variance, sort }) => VARIANCE_MARKS[variance] + sort);
        const list = parameters.length > 0 ? `(${parameters.join(', ')})` : '';
        return { title: `constructor ${text}${list} : ${binding.declared.sort}`, lines: [] };
      }
      case 'schema': {
        const { body, constraints } = binding.scheme;
        const lines = constraints.map(({ lower, upper }) => `${universe.show(lower)} <= ${universe.show(upper)}`);
        return { title: `schema ${text} = ${universe.show(body)}`, lines };
      }
      case 'system':
        return { title: `system ${text}`, lines: [] };
    }
  }

  #useAt(offset: number): { name: Name; binding: Binding } | undefined {
    return this.#program.translator.uses.find(({ name }) => name.start <= offset && offset <= name.end);
  }

  #span({ start, end }: TextRange): Span {
    return { file: this.file, start, end };
  }

  #step(origin: number): TraceStep {
    const statement = this.#statements[origin];
    return { span: this.#span(statement), message: shortened(this.text.slice(statement.start, statement.end)) };
  }
}
