/** Closure analysis, in which each abstraction is a schema and a strategy decides how often it is copied. */
import { ConstraintSystem, contravariant, covariant, Universe } from 'whither/solver';
import type { SetExpr, SetVariable, Strategy } from 'whither/solver';
import { lookUp, type Term } from './lambda.js';

/** For each of the `watched` parts of `program`, the labels of its values; an integer's is `int`. */
export function valuesOf(program: Term, watched: readonly Term[], strategy: Strategy): string[][] {
  const u = new Universe();
  const int = u.constant('int');
  const fun = u.declare('fun', 'set', [contravariant('set'), covariant('set')]);
  // These are made before any mark, so all the instances of a schema share them.
  const values = new Map<Term, SetVariable>(watched.map((term) => [term, u.variable('set')]));
  let sites = 0;

  function derive(term: Term, scope: ReadonlyMap<string, SetExpr>, system: ConstraintSystem): SetExpr {
    const value = valueOf(term, scope, system);
    system.include(value, values.get(term) ?? u.one, 0);
    return value;
  }

  function valueOf(term: Term, scope: ReadonlyMap<string, SetExpr>, system: ConstraintSystem): SetExpr {
    switch (term.kind) {
      case 'variable':
        return lookUp(scope, term.name);
      case 'integer':
        return int;
      case 'function': {
        const body = new ConstraintSystem(u);
        const mark = body.mark();
        const formal = u.variable('set');
        const result = derive(term.body, new Map(scope).set(term.formal, formal), body);
        return u.schema(term.label, body.quantify(mark, u.apply(fun, formal, result)));
      }
      case 'application': {
        const result = u.variable('set');
        const expected = u.apply(fun, derive(term.argument, scope, system), result);
        system.include(derive(term.callee, scope, system), u.call(sites++, expected), 0);
        return result;
      }
    }
  }

  const system = new ConstraintSystem(u, { strategy });
  derive(program, new Map(), system);
  return [...values.values()].map((variable) => [...new Set(system.describe(variable))]);
}
