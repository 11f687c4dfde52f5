/**
 * An exception declared in a function is new at each call, and a handler catches only that of its own call.
 * It is still safe to subtract if it is confined: every `raise` of it is caught in the call that declared it.
 */
import {
  spineOf,
  type Exception,
  type Handler,
  type Lambda,
  type Pattern,
  type Term,
  type Variable,
} from '../core/terms.js';
import { childrenOf } from '../core/walk.js';
import { addTo } from '../lists.js';
import { arrowsIn, reveal, type Type } from '../types/type.js';
import { carries } from './carriers.js';
import { Catcher, exceptionsOf } from './catching.js';

/** Where a `raise` at some place would go first: to a handler, to the callers of a function or parameter, or anywhere. */
type Exit = 'caught' | Variable | 'loose';

/** Whether the Basis function's parameter is a function that it only calls before it returns. */
function callsAtOnce(type: Type, index: number): boolean {
  const form = reveal(type);
  return (
    form.kind === 'arrow' &&
    (index === 0 ? reveal(form.args[0]).kind === 'arrow' : callsAtOnce(form.args[1], index - 1))
  );
}

/** The text of a function, if it is at hand. */
type Definitions = (variable: Variable) => Lambda | undefined;

class Confinement {
  /** Where the exception leaves by, and for each local function where its calls do. */
  readonly exits = new Set<Exit>();
  readonly callers = new Map<Variable, Exit[]>();
  readonly #pending: [Term, Exit][] = [];
  readonly #entered = new Set<Lambda>();

  constructor(
    readonly exception: Exception,
    readonly scope: Term,
    readonly definitionOf: Definitions,
  ) {
    this.#pending.push([scope, 'loose']);
    for (const [term, exit] of this.#pending) this.#visit(term, exit);
  }

  #visitAll(terms: readonly Term[], exit: Exit): void {
    for (const term of terms) this.#pending.push([term, exit]);
  }

  #called(variable: Variable, exit: Exit): void {
    addTo(this.callers, variable, exit);
  }

  #isOurs(term: Term): boolean {
    return term.kind === 'exception' && term.exception === this.exception;
  }

  #visit(term: Term, exit: Exit): void {
    if (
      term.kind === 'raise' &&
      this.#isOurs(term.exception.kind === 'apply' ? term.exception.callee : term.exception)
    ) {
      this.exits.add(exit);
      if (term.exception.kind === 'apply') this.#visitAll([term.exception.argument], exit);
    } else if (this.#isOurs(term)) this.exits.add('loose');
    else if (term.kind === 'variable') this.#called(term.variable, 'loose');
    else if (term.kind === 'fn') this.#visitAll(childrenOf(term), term.name ?? 'loose');
    else if (term.kind === 'handle') this.#visitHandler(term, exit);
    else if (term.kind === 'apply') this.#visitCall(term, exit);
    else this.#visitAll(childrenOf(term), exit);
  }

  #visitHandler({ body, rules }: Handler, exit: Exit): void {
    const catcher = new Catcher(() => true);
    for (const rule of rules) {
      const [pattern] = rule.patterns;
      const mayName =
        pattern.kind !== 'exception' &&
        pattern.kind !== 'any' &&
        (exceptionsOf(pattern)?.includes(this.exception) ?? true);
      if (mayName && !catcher.catches(this.exception.key))
        return this.#visitAll([body, ...rules.map(({ body }) => body)], 'loose');
      catcher.add(rule);
    }
    this.#visitAll([body], catcher.catches(this.exception.key) ? 'caught' : exit);
    this.#visitAll(
      rules.map(({ body }) => body),
      exit,
    );
  }

  #visitCall(term: Term & { kind: 'apply' }, exit: Exit): void {
    const { head, applications } = spineOf(term);
    if (head.kind === 'variable' && applications.length >= head.variable.arity) this.#called(head.variable, exit);
    else this.#visitAll([head], exit);
    const callee = head.kind === 'variable' ? this.#followed(head.variable, applications.length) : undefined;
    const library =
      head.kind === 'primitive' && applications.length === arrowsIn(head.primitive.type) && !carries(term.type)
        ? head.primitive
        : undefined;
    applications.forEach(({ argument }, index) => {
      const isCalledAtOnce = library && callsAtOnce(library.type, index);
      if (isCalledAtOnce && argument.kind === 'fn') this.#visitAll(childrenOf(argument), exit);
      else if (isCalledAtOnce && argument.kind === 'variable' && argument.variable.arity === 1)
        this.#called(argument.variable, exit);
      else if (callee && index < callee.rules[0].patterns.length)
        this.#pass(
          argument,
          callee.rules.map(({ patterns }) => patterns[index]),
          callee,
          exit,
        );
      else this.#visitAll([argument], exit);
    });
  }

  /** Not a function around the declaration: its handlers would be those of another call. */
  #followed(variable: Variable, count: number): Lambda | undefined {
    const lambda = count >= variable.arity ? this.definitionOf(variable) : undefined;
    const { file, start, end } = this.scope;
    return lambda?.file === file && lambda.start <= start && end <= lambda.end ? undefined : lambda;
  }

  /** A function that is given to one of the program's own runs wherever that calls its parameter. */
  #pass(argument: Term, patterns: readonly Pattern[], callee: Lambda, exit: Exit): void {
    const used = patterns.filter(({ kind }) => kind !== 'any');
    if (argument.kind === 'record' && used.every((pattern) => pattern.kind === 'record')) {
      for (const { label, value } of argument.fields) {
        const parts = used.flatMap(({ fields }) => fields.find((field) => field.label === label)?.value ?? []);
        this.#pass(value, parts, callee, exit);
      }
      return;
    }
    const isFunction = argument.kind === 'fn' || (argument.kind === 'variable' && argument.variable.arity <= 1);
    if (!isFunction || arrowsIn(argument.type) === 0 || !used.every((pattern) => pattern.kind === 'bind'))
      return this.#visitAll([argument], exit);
    // One exit stands for the parameters of all the clauses.
    const [first, ...others] = used.map(({ variable, inner }): Exit => (inner ? 'loose' : variable));
    const entry = first ?? 'caught';
    if (typeof entry !== 'string') for (const other of others) this.#called(entry, other);
    if (argument.kind === 'fn') this.#visitAll(childrenOf(argument), entry);
    else this.#called(argument.variable, entry);
    if (!this.#entered.has(callee)) this.#visitAll([callee], exit);
    this.#entered.add(callee);
  }
}

/** `scope` is the `let` that declares it. */
export function isConfined(exception: Exception, scope: Term, definitionOf: Definitions): boolean {
  const { exits, callers } = new Confinement(exception, scope, definitionOf);
  for (const exit of exits)
    if (typeof exit !== 'string') for (const caller of callers.get(exit) ?? []) exits.add(caller);
  return !exits.has('loose');
}
