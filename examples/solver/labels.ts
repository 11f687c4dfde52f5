/** Which abstractions may a program evaluate to? Function types carry a set of labels. */
import { ConstraintSystem, contravariant, covariant, Universe, type Expr } from 'whither/solver';
import { lookUp, type Term } from './lambda.js';

/** With sort `term`, types that meet are equal, labels and all. With `flow`, labels go one way only. */
export function labelsOf<Sort extends 'term' | 'flow'>(program: Term, sort: Sort): string[] {
  const u = new Universe();
  const int = u.apply(u.declare('int', sort, []));
  const fun = u.declare('fun', sort, [contravariant(sort), covariant(sort), covariant('set')]);
  const system = new ConstraintSystem(u);

  function infer(term: Term, scope: ReadonlyMap<string, Expr<Sort>>): Expr<Sort> {
    switch (term.kind) {
      case 'variable':
        return lookUp(scope, term.name);
      case 'integer':
        return int;
      case 'function': {
        const formal = u.variable(sort);
        const labels = u.variable('set');
        system.include(u.constant(term.label), labels, 0);
        return u.apply(fun, formal, infer(term.body, new Map(scope).set(term.formal, formal)), labels);
      }
      case 'application': {
        const result = u.variable(sort);
        const expected = u.apply(fun, infer(term.argument, scope), result, u.variable('set'));
        system.include(infer(term.callee, scope), expected, 0);
        return result;
      }
    }
  }

  const labels = u.variable('set');
  system.include(infer(program, new Map()), u.apply(fun, u.variable(sort), u.variable(sort), labels), 0);
  return system.describe(labels);
}
