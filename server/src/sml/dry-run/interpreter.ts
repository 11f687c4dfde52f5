/** Works out what terms give, on constants. It has no effect outside itself, and a budget of steps bounds it. */
import type { Binding, Term } from '../core/terms.js';
import { variablesBoundBy } from '../core/walk.js';
import { TRUE } from '../types/primitives.js';
import { compareLabels } from '../types/type.js';
import { Attempt, UNWINDING, type Run } from './attempt.js';
import { applyBuiltIn, arityOf, leaveUndecided } from './built-ins.js';
import { construct, Dependence, is, list, OPAQUE, tuple, UNIT, type Datum, type Scope } from './data.js';
import { choose, match, MISMATCH } from './matching.js';
import { Outcome } from './outcome.js';

class Interpreter {
  constructor(readonly attempt: Attempt) {}

  bind(binding: Binding, outer: Scope | undefined): Scope | undefined {
    if (binding.kind === 'exception') return { outer, name: binding.exception, value: construct('') };
    if (binding.kind === 'value') {
      const value = this.evaluate(binding.term, outer);
      this.attempt.choice = binding.term;
      const scope = match(this.attempt, binding.pattern, value, outer);
      return scope === MISMATCH ? this.attempt.fail('Bind', binding.term) : scope;
    }
    const { functions } = binding;
    const scope = functions.reduce((inner, { variable }) => this.attempt.define(variable, OPAQUE, inner), outer);
    let slot = scope;
    for (const { variable, term } of functions.toReversed()) {
      const value = this.evaluate(term, scope);
      if (variable.key) this.attempt.define(variable, value, scope);
      else if (slot) [slot.value, slot] = [value, slot.outer];
    }
    return scope;
  }

  #holds(test: Term, choice: Term, scope: Scope | undefined): boolean {
    const value = this.evaluate(test, scope);
    this.attempt.choice = choice;
    return is(value, 'construct') ? value.tag === TRUE.name : this.attempt.end('stuck');
  }

  evaluate(first: Term, outer: Scope | undefined): Datum {
    this.attempt.descend(1);
    let result = this.#step(first, outer);
    while (Array.isArray(result)) result = this.#step(result[0], result[1]);
    this.attempt.depth--;
    return result;
  }

  /** Gives the term's value, or the term in tail position that has it. */
  #step(term: Term, scope: Scope | undefined): Datum | [Term, Scope | undefined] {
    this.attempt.charge(1);
    switch (term.kind) {
      case 'literal':
        return this.attempt.literal(term.text);
      case 'variable':
        return this.attempt.lookUp(term.variable, scope);
      case 'fn':
        return { kind: 'closure', lambda: term, scope, given: [] };
      case 'apply':
        return this.#enter(this.evaluate(term.callee, scope), this.evaluate(term.argument, scope));
      case 'record': {
        const [first, second] = term.fields;
        if (term.fields.length === 2 && first.label === '1' && second.label === '2')
          return tuple(this.evaluate(first.value, scope), this.evaluate(second.value, scope));
        const fields = term.fields.map(({ label, value }) => ({ label, value: this.evaluate(value, scope) }));
        fields.sort((a, b) => compareLabels(a.label, b.label));
        return { kind: 'record', labels: fields.map(({ label }) => label), items: fields.map(({ value }) => value) };
      }
      case 'list':
      case 'vector': {
        const items = term.items.map((item) => this.evaluate(item, scope));
        return term.kind === 'list' ? list(items) : { kind: 'vector', items };
      }
      case 'sequence':
        for (const item of term.items.slice(0, -1)) this.evaluate(item, scope);
        return [term.items[term.items.length - 1], scope];
      case 'let':
        return [term.body, term.bindings.reduce((inner, binding) => this.bind(binding, inner), scope)];
      case 'if':
        return [term.branches.find(({ test }) => this.#holds(test, term, scope))?.body ?? term.otherwise, scope];
      case 'while':
        while (this.#holds(term.test, term, scope)) this.evaluate(term.body, scope);
        return UNIT;
      case 'case':
        return (
          choose(this.attempt, term, [this.evaluate(term.subject, scope)], scope) ?? this.attempt.fail('Match', term)
        );
      case 'raise': {
        const packet = this.evaluate(term.exception, scope);
        this.attempt.choice = term;
        return is(packet, 'exception') ? this.attempt.end('raised', packet) : this.attempt.end('stuck');
      }
      case 'handle':
        return this.#handle(term, scope);
      case 'unknown':
        this.attempt.run.store.dependOn(Dependence.Library);
        return term.runs ? this.attempt.skip() : OPAQUE;
      default: {
        const stamp = term.kind === 'exception' ? this.attempt.stampOf(term.exception, scope) : undefined;
        const builtIn = { kind: 'built-in', term, stamp, given: [] } as const;
        return arityOf(term) === 0 ? applyBuiltIn(this, builtIn, []) : builtIn;
      }
    }
  }

  #handle(term: Term & { kind: 'handle' }, scope: Scope | undefined): Datum | [Term, Scope | undefined] {
    const [depth, handlers, outcome] = [this.attempt.depth, this.attempt.handlers++, this.attempt.outcome];
    try {
      const value = this.evaluate(term.body, scope);
      this.attempt.handlers = handlers;
      return value;
    } catch (error) {
      const { raised } = outcome;
      if (error !== UNWINDING || !raised) throw error;
      [this.attempt.depth, this.attempt.handlers, outcome.ending, outcome.raised] = [
        depth,
        handlers,
        undefined,
        undefined,
      ];
      return choose(this.attempt, term, [raised], scope) ?? this.attempt.end('raised', raised);
    }
  }

  #enter(callee: Datum, argument: Datum): Datum | [Term, Scope | undefined] {
    if (!is(callee, 'closure') && !is(callee, 'built-in')) return this.attempt.skipOver([argument]);
    const given = [...callee.given, argument];
    if (callee.kind === 'built-in') {
      const { term } = callee;
      if (given.length === arityOf(term)) return applyBuiltIn(this, callee, given);
      if (term.kind === 'primitive' && term.primitive.raisesEarly) leaveUndecided(this.attempt, term, given);
      return { ...callee, given };
    }
    const { lambda, scope } = callee;
    if (given.length < lambda.rules[0].patterns.length) return { ...callee, given };
    return choose(this.attempt, lambda, given, scope) ?? this.attempt.fail('Match', lambda);
  }

  apply(callee: Datum, argument: Datum): Datum {
    this.attempt.charge(1);
    // A model's own frames count too.
    this.attempt.descend(2);
    const next = this.#enter(callee, argument);
    const result = Array.isArray(next) ? this.evaluate(next[0], next[1]) : next;
    this.attempt.depth -= 2;
    return result;
  }
}

/** `namesInput` tells whether the code that the run did not get to may read any. */
export function runDeclaration(run: Run, binding: Binding, namesInput: (binding: Binding) => boolean): Outcome {
  const { store } = run;
  const outcome = new Outcome(store.beginDeclaration(variablesBoundBy(binding).flatMap(({ key }) => key ?? [])));
  const attempt = new Attempt(run, outcome);
  try {
    new Interpreter(attempt).bind(binding, undefined);
  } catch (error) {
    if (error !== UNWINDING) throw error;
  }
  if (outcome.ending === 'stuck' || outcome.ending === 'too long') attempt.skip();
  outcome.namesInput = outcome.hasSkipped && namesInput(binding);
  if (outcome.namesInput) store.dependOn(Dependence.Input);
  store.endDeclaration();
  return outcome;
}
