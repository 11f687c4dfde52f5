/** Simple type inference: terms and equality. */
import { ConstraintSystem, contravariant, covariant, Universe, type Expr } from 'whither/solver';
import { lookUp, type Term } from './lambda.js';

type Type = Expr<'term'>;

/** The type of `program` as text, or undefined if it has none. */
export function typeOf(program: Term, occursCheck = false): string | undefined {
  const u = new Universe();
  const int = u.apply(u.declare('int', 'term', []));
  const fun = u.declare('fun', 'term', [contravariant('term'), covariant('term')]);
  const system = new ConstraintSystem(u, { occursCheck });
  let count = 0;
  const fresh = (): Type => u.variable('term', `t${count++}`);

  function infer(term: Term, scope: ReadonlyMap<string, Type>): Type {
    switch (term.kind) {
      case 'variable':
        return lookUp(scope, term.name);
      case 'integer':
        return int;
      case 'function': {
        const formal = fresh();
        return u.apply(fun, formal, infer(term.body, new Map(scope).set(term.formal, formal)));
      }
      case 'application': {
        const result = fresh();
        system.equate(infer(term.callee, scope), u.apply(fun, infer(term.argument, scope), result), 0);
        return result;
      }
    }
  }

  const type = u.variable('term');
  system.equate(type, infer(program, new Map()), 0);
  return system.inconsistencies().length === 0 ? system.describe(type)[0] : undefined;
}
