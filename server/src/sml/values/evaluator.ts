/** Heintze's set-based analysis. A function's body, or a branch, gets constraints only once a value reaches it. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { addTo } from '../../analysis/collections.js';
import {
  identityOf,
  spanOf,
  type Binding,
  type Handler,
  type Identity,
  type Lambda,
  type Rule,
  type Term,
  type Variable,
} from '../core/terms.js';
import { CONS, FALSE, MAKE_REF, NIL, TRUE } from '../types/primitives.js';
import { compareLabels, resolve, reveal } from '../types/type.js';
import { choose } from './choosing.js';
import { Copies, type CopyLimits } from './copies.js';
import type { Flows } from './flows.js';
import { primitiveValue } from './library.js';
import { bindPattern, bindRule, unmatched } from './matching.js';
import { whenTagged } from './tags.js';
import type { Activation, Invocation } from './value.js';

export interface Policy extends CopyLimits {
  /** False makes every literal and sum "some value", which costs far less. */
  readonly keepsScalars: boolean;
}

/** Past these, a list's order and length are forgotten: a loop over it takes a round of solving for each item. */
const MAX_EXACT_ITEMS = 300;

interface Frame {
  readonly outer?: Frame;
  readonly activation?: Activation;
  readonly variables: Map<Identity, SetExpr>;
  /** Takes what is raised here, for the nearest handler or the callers. */
  readonly raised: SetExpr;
}

export class Evaluator {
  /** The sets of each term and variable, one for each copy. */
  readonly observed = new Map<Term | Variable, SetExpr[]>();
  readonly called = new Set<Lambda>();
  readonly top: Frame;
  readonly #copies: Copies;

  constructor(
    readonly flows: Flows,
    readonly policy: Policy,
  ) {
    this.top = { variables: new Map(), raised: flows.variable() };
    this.#copies = new Copies(policy);
  }

  /** Gives a set that is empty if the declaration never ends normally. */
  declare(binding: Binding, frame: Frame): SetExpr {
    const { flows } = this;
    if (binding.kind === 'recursive')
      for (const { variable, term } of binding.functions) this.#binder(frame)(variable, this.evaluate(term, frame));
    if (binding.kind !== 'value') return flows.any;

    const set = this.evaluate(binding.term, frame);
    bindPattern(flows, binding.pattern, set, this.#binder(frame));
    if (binding.coverage === 'total') return set;
    const matched = flows.variable();
    choose(flows, [[binding.pattern]], [set], (rule) =>
      rule === undefined
        ? flows.flow(flows.exception({ name: 'Bind', key: 'Bind' }, binding.term), frame.raised)
        : flows.flow(set, matched),
    );
    return matched;
  }

  evaluate(term: Term, frame: Frame): SetExpr {
    return this.#observe(term, this.#valuesOf(term, frame));
  }

  #observe(subject: Term | Variable, set: SetExpr): SetExpr {
    addTo(this.observed, subject, set);
    return set;
  }

  #lookUp(variable: Variable, frame: Frame): SetExpr {
    for (let scope: Frame | undefined = frame; scope; scope = scope.outer) {
      const set = scope.variables.get(identityOf(variable));
      if (set !== undefined) return set;
    }
    return this.flows.unknown;
  }

  #binder(frame: Frame): (variable: Variable, set: SetExpr) => void {
    return (variable, set) => frame.variables.set(identityOf(variable), this.#observe(variable, set));
  }

  #valuesOf(term: Term, frame: Frame): SetExpr {
    const { flows } = this;
    switch (term.kind) {
      case 'literal':
        return this.policy.keepsScalars
          ? flows.shared(term.text, { kind: 'literal', text: term.text, parts: [] })
          : flows.any;
      case 'variable':
        return this.#lookUp(term.variable, frame);
      case 'unknown':
        for (const variable of term.reaches ?? []) flows.flow(this.#lookUp(variable, frame), flows.escaped);
        if (term.runs) flows.flow(flows.unknown, frame.raised);
        return flows.unknown;
      case 'primitive': {
        const callbacks = term.callbacks?.map((each) => this.evaluate(each, frame)) ?? [];
        return primitiveValue(flows, term, frame.activation, callbacks, this.policy.keepsScalars);
      }
      case 'constructor':
      case 'exception':
      case 'selector':
        return this.#builtIn(term);
      case 'fn':
        return this.#closure(term, frame);
      case 'apply':
        return this.#apply(term, frame);
      case 'record': {
        const fields = term.fields.toSorted((a, b) => compareLabels(a.label, b.label));
        const value = {
          kind: 'record',
          labels: fields.map(({ label }) => label),
          parts: fields.map(({ value }) => this.evaluate(value, frame)),
        } as const;
        return fields.length === 0 ? flows.shared('()', value) : flows.source(value);
      }
      case 'list':
        return this.#list(term.items.map((item) => this.evaluate(item, frame)));
      case 'vector':
        return flows.source({
          kind: 'vector',
          isExact: true,
          parts: term.items.map((item) => this.evaluate(item, frame)),
        });
      case 'sequence': {
        const sets = term.items.map((item) => this.evaluate(item, frame));
        return flows.after(sets.slice(0, -1), sets[sets.length - 1]);
      }
      case 'let': {
        const declared = term.bindings.map((binding) => this.declare(binding, frame));
        return flows.after(declared, this.evaluate(term.body, frame));
      }
      case 'raise':
        flows.flow(this.evaluate(term.exception, frame), frame.raised);
        return flows.universe.zero;
      case 'while':
        whenTagged(flows, this.evaluate(term.test, frame), TRUE.name, () => this.evaluate(term.body, frame));
        return flows.shared('()', { kind: 'record', labels: [], parts: [] });
      case 'if':
        return this.#branch(term, frame);
      case 'case':
        return this.#match(
          term.rules,
          [this.evaluate(term.subject, frame)],
          frame,
          flows.variable(),
          term.coverage === 'total' ? undefined : term,
        );
      case 'handle':
        return this.#handle(term, frame);
    }
  }

  #list(items: readonly SetExpr[]): SetExpr {
    const { flows } = this;
    const cons = (tail: SetExpr, head: SetExpr): SetExpr =>
      flows.construct(CONS.name, CONS.name, flows.source({ kind: 'record', labels: ['1', '2'], parts: [head, tail] }));
    let rest = flows.construct(NIL.name, NIL.name);
    if (items.length > MAX_EXACT_ITEMS) {
      const [tail, element] = [flows.holding(rest), flows.variable()];
      for (const item of items.slice(MAX_EXACT_ITEMS)) flows.flow(item, element);
      flows.flow((rest = cons(tail, element)), tail);
    }
    return items.slice(0, MAX_EXACT_ITEMS).reduceRight(cons, rest);
  }

  #handle({ body, rules }: Handler, frame: Frame): SetExpr {
    const { flows } = this;
    const raised = flows.variable();
    const result = flows.holding(this.evaluate(body, { ...frame, raised }));
    flows.flow(unmatched(flows, rules, raised), frame.raised);
    flows.whenInhabited(raised, () => this.#match(rules, [raised], frame, result));
    return result;
  }

  #match(
    rules: readonly Rule[],
    subjects: readonly SetExpr[],
    frame: Frame,
    result: SetExpr,
    /** The match itself, if a value may get past all its rules. */
    failing?: Term,
  ): SetExpr {
    const { flows } = this;
    const rows = rules.map(({ patterns }) => patterns);
    choose(flows, rows, subjects, (index) => {
      if (index === undefined)
        return failing && flows.flow(flows.exception({ name: 'Match', key: 'Match' }, failing), frame.raised);
      bindRule(flows, rules, index, subjects, this.#binder(frame));
      flows.flow(this.evaluate(rules[index].body, frame), result);
    });
    return result;
  }

  #branch({ branches, otherwise }: Term & { kind: 'if' }, frame: Frame): SetExpr {
    const { flows } = this;
    const result = flows.variable();
    const from = (index: number): void => {
      if (index === branches.length) return flows.flow(this.evaluate(otherwise, frame), result);
      const test = this.evaluate(branches[index].test, frame);
      whenTagged(flows, test, TRUE.name, () => flows.flow(this.evaluate(branches[index].body, frame), result));
      whenTagged(flows, test, FALSE.name, () => from(index + 1));
    };
    from(0);
    return result;
  }

  /** What applying a constructor or selector gives; undefined for any other term. */
  #applyBuiltIn(term: Term, argument?: SetExpr): SetExpr | undefined {
    const { flows } = this;
    if (term.kind === 'exception') return flows.exception(term.exception, term, argument);
    if (term.kind === 'selector' && argument !== undefined) return flows.field(argument, term.label);
    if (term.kind !== 'constructor') return undefined;
    const { name } = term.constructor;
    return term.constructor === MAKE_REF && argument !== undefined
      ? flows.cell(name, flows.holding(argument))
      : flows.construct(name, name, argument);
  }

  #builtIn(term: Term & { kind: 'constructor' | 'exception' | 'selector' }): SetExpr {
    const { flows } = this;
    if (resolve(term.type).kind !== 'arrow') return this.#applyBuiltIn(term) ?? flows.unknown;
    const name =
      term.kind === 'selector'
        ? `#${term.label}`
        : term.kind === 'exception'
          ? term.exception.name
          : term.constructor.name;
    const call = ({ argument, result }: Invocation): void =>
      flows.flow(this.#applyBuiltIn(term, argument) ?? flows.unknown, result);
    return flows.source({ kind: 'function', callee: { name }, type: term.type, parts: [], call });
  }

  #apply(term: Term & { kind: 'apply' }, frame: Frame): SetExpr {
    const argument = this.evaluate(term.argument, frame);
    const built = this.#applyBuiltIn(term.callee, argument);
    if (built !== undefined) return built;
    const result = this.flows.variable();
    const { raised, activation: caller } = frame;
    this.flows.call(
      this.evaluate(term.callee, frame),
      { argument, result, raised, site: term, caller },
      term.callee.type,
    );
    return result;
  }

  /** `count` of its arguments have been given. */
  #function(lambda: Lambda, count: number, call: (invocation: Invocation) => void): SetExpr {
    const callee = lambda.name
      ? { name: lambda.name.name, span: lambda.name.span }
      : { name: 'fn', span: { ...spanOf(lambda), end: lambda.start + 2 } };
    let type = reveal(lambda.type);
    for (let given = 0; given < count && type.kind === 'arrow'; given++) type = reveal(type.args[1]);
    return this.flows.source({ kind: 'function', callee, type, parts: [], call });
  }

  #closure(lambda: Lambda, frame: Frame): SetExpr {
    const closure = this.#function(lambda, 0, (invocation) => {
      this.#connect(invocation, this.#activationFor(lambda, closure, closure, frame, invocation), 0);
    });
    return closure;
  }

  /** `index` counts the curried arguments that came before. */
  #connect({ argument, result, raised, site }: Invocation, callee: Activation, index: number): void {
    this.flows.flow(argument, callee.parameters[index], { site, message: 'it is passed to this call' });
    this.flows.flow(callee.results[index], result, { site, message: 'it is returned by this call' });
    if (index < callee.parameters.length - 1) return;
    this.flows.flow(callee.raised, raised);
    callee.run();
  }

  /** `schema` is the value that is called. */
  #activationFor(lambda: Lambda, closure: SetExpr, schema: SetExpr, outer: Frame, invocation: Invocation): Activation {
    return this.#copies.serving(invocation, { lambda, closure, schema }, (chain) =>
      this.#activate(lambda, closure, outer, chain),
    );
  }

  #activate(
    lambda: Lambda,
    closure: SetExpr,
    outer: Frame,
    { caller, path }: Pick<Activation, 'caller' | 'path'>,
  ): Activation {
    const { flows } = this;
    const parameters = lambda.rules[0].patterns.map(() => flows.variable());
    const results = parameters.map(() => flows.variable());
    const raised = flows.variable();
    let hasRun = false;
    const run = (): void => {
      if (hasRun) return;
      hasRun = true;
      this.called.add(lambda);
      const frame = { outer, activation, variables: new Map(), raised };
      this.#match(
        lambda.rules,
        parameters,
        frame,
        results[results.length - 1],
        lambda.coverage === 'total' ? undefined : lambda,
      );
    };
    const activation = { closure, caller, path, parameters, results, raised, run };
    for (let index = 1; index < parameters.length; index++)
      flows.flow(this.#partial(lambda, outer, activation, index), results[index - 1]);
    return activation;
  }

  /** The function with `count` of its arguments. Where it is kept and applied later, each such call gets a copy. */
  #partial(lambda: Lambda, frame: Frame, begun: Activation, count: number): SetExpr {
    const partial = this.#function(lambda, count, (invocation) => {
      const { site } = invocation;
      const isLater = site !== undefined && (site.kind !== 'apply' || site.callee.kind !== 'apply');
      const isCopied = isLater && this.#copies.isCopied(lambda);
      const callee = isCopied ? this.#activationFor(lambda, begun.closure, partial, frame, invocation) : begun;
      for (let index = 0; callee !== begun && index < count; index++)
        this.flows.flow(begun.parameters[index], callee.parameters[index]);
      this.#connect(invocation, callee, count);
    });
    return partial;
  }
}
