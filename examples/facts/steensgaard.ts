/** Steensgaard's points-to analysis. An assignment unifies its sides, but only once the right one is a pointer. */
import { ConstraintSystem, covariant, Universe, type Expr, type SetExpr } from 'whither/solver';
import { memo, OUTSIDE, type Facts, type Id, type Statement } from './facts.js';

type Term = Expr<'term'>;

export function steensgaard({ bodies }: Facts): { system: ConstraintSystem; pointsTo(value: Id): Id[] } {
  const u = new Universe();
  const system = new ConstraintSystem(u);
  // A class of locations has their names, what they hold, and, for functions, a list of the result and the parameters.
  const ref = u.declare('ref', 'term', [covariant('set'), covariant('term'), covariant('term')]);
  const cons = u.declare('cons', 'term', [covariant('term'), covariant('term')]);
  const fresh = (): Term => u.variable('term');
  const of = memo<Id, Term>(fresh);
  const assign = (from: Term, to: Term): void => system.unifyIfConstructed(from, to, 0);
  const list = (items: readonly Term[], tail = fresh()): Term =>
    items.reduceRight((rest, item) => u.apply(cons, item, rest), tail);

  const location = memo((id: Id): Term => {
    const names = u.variable('set');
    system.include(u.constant(String(id)), names, 0);
    return u.apply(ref, names, fresh(), fresh());
  });
  const open = (pointer: Term, held: Term, signature = fresh()): Term => {
    system.equate(pointer, u.apply(ref, u.variable('set'), held, signature), 0);
    return held;
  };
  const content = (pointer: Term): Term => open(pointer, fresh());

  function constrain(it: Statement): void {
    if (it.kind === 'address' || it.kind === 'allocation') assign(location(it.object), of(it.to));
    if (it.kind === 'unknown') assign(open(location(OUTSIDE.id), location(OUTSIDE.id)), of(it.to));
    if (it.kind === 'copy' || it.kind === 'offset' || it.kind === 'member') assign(of(it.from), of(it.to));
    if (it.kind === 'load') assign(content(of(it.from)), of(it.to));
    if (it.kind === 'store') assign(of(it.from), content(of(it.to)));
    if (it.kind === 'block') assign(content(of(it.from)), content(of(it.to)));
    if (it.kind === 'return') assign(of(it.from), slots(location(it.in), 1)[0]);
    if (it.kind === 'parameter' && !it.rest) assign(slots(location(it.in), it.index + 2)[it.index + 1], of(it.to));
    if (it.kind === 'parameter' && it.rest) {
      // An endless list of one type.
      const rest = fresh();
      system.equate(rest, list([of(it.to)], rest), 0);
      slots(location(it.in), it.index + 1, rest);
    }
    if (it.kind === 'call') {
      const [result, ...parameters] = slots(it.indirect ? of(it.callee) : location(it.callee), it.arguments.length + 1);
      it.arguments.forEach((id, index) => id && assign(of(id), parameters[index]));
      if (it.to) assign(result, of(it.to));
    }
  }

  /** The first items in the signature of the functions that `pointer` leads to. */
  function slots(pointer: Term, count: number, tail = fresh()): Term[] {
    const items = Array.from({ length: count }, fresh);
    open(pointer, fresh(), list(items, tail));
    return items;
  }

  for (const body of bodies.values()) body.forEach(constrain);
  const pointsTo = (value: Id): Id[] => {
    const names = u.inspect(system.solutionOf(of(value)))?.args[0] as SetExpr | undefined;
    return names ? system.lowerBounds(names).map((name) => Number(u.nameOf(name))) : [];
  };
  return { system, pointsTo };
}
