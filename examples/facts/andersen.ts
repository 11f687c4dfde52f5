/** Andersen's points-to analysis, as section 8.1 of Fähndrich's thesis states it. An object's members are one. */
import { ConstraintSystem, contravariant, covariant, Universe, type SetExpr, type SystemOptions } from 'whither/solver';
import { memo, OUTSIDE, type Facts, type Id, type Statement } from './facts.js';

export class Andersen {
  readonly u = new Universe();
  /** A location has a name, a way to get what it holds, and a way to set that. */
  readonly ref = this.u.declare('ref', 'set', [covariant('set'), covariant('set'), contravariant('set')]);
  readonly lam = this.u.declare('lam', 'set', [contravariant('row'), covariant('set')]);
  readonly name = memo((id: Id) => this.u.constant(String(id)));
  /** What a value may be, what an object holds, or a function's signature. */
  readonly of = memo<Id, SetExpr>(() => this.u.variable('set'));
  readonly get = (target: SetExpr): SetExpr => this.u.projection(this.ref, 1, target);
  readonly set = (source: SetExpr): SetExpr => this.u.projection(this.ref, 2, source);

  constructor(readonly facts: Facts) {}

  location(id: Id): SetExpr {
    const { u, ref, name, of } = this;
    const isCode = this.facts.objects.get(id)?.class === 'function';
    return isCode ? u.union(u.apply(ref, name(id), u.zero, u.one), of(id)) : u.apply(ref, name(id), of(id), of(id));
  }

  /** `call` may wrap what a call expects of its callee. */
  constrain(it: Statement, system: ConstraintSystem, call = (expected: SetExpr): SetExpr => expected): void {
    const { u, lam, of, get, set } = this;
    const include = (lower: SetExpr, upper: SetExpr): void => system.include(lower, upper, it.line ?? 0);
    if (it.kind === 'address' || it.kind === 'allocation') include(this.location(it.object), of(it.to));
    if (it.kind === 'unknown') include(this.location(OUTSIDE.id), u.intersection(of(it.to), of(OUTSIDE.id)));
    if (it.kind === 'copy' || it.kind === 'offset' || it.kind === 'member') include(of(it.from), of(it.to));
    if (it.kind === 'load') include(of(it.from), get(of(it.to)));
    if (it.kind === 'store') include(of(it.to), set(of(it.from)));
    if (it.kind === 'block') {
      const held = u.variable('set');
      include(of(it.from), get(held));
      include(of(it.to), set(held));
    }
    if (it.kind === 'call') {
      const given = u.row(
        it.arguments.map((id, index) => [`a${index}`, id ? of(id) : u.zero]),
        'minimal',
      );
      include(
        of(it.callee),
        call(u.intersection(u.projection(lam, 0, given), u.projection(lam, 1, it.to ? of(it.to) : u.one))),
      );
    }
  }

  signature(body: readonly Statement[]): SetExpr {
    const { u, lam, of, facts } = this;
    const takers = new Map<string, SetExpr>();
    for (const it of body) {
      if (it.kind !== 'parameter') continue;
      for (let index = it.index; index < (it.rest ? facts.arity : it.index + 1); index++)
        takers.set(`a${index}`, u.intersection(of(it.to), takers.get(`a${index}`) ?? u.one));
    }
    return u.apply(
      lam,
      u.row(takers, 'maximal'),
      u.union(...body.flatMap((it) => (it.kind === 'return' ? of(it.from) : []))),
    );
  }
}

export function andersen(
  facts: Facts,
  options?: SystemOptions,
): { system: ConstraintSystem; pointsTo(value: Id): Id[] } {
  const rules = new Andersen(facts);
  const { u, ref, of } = rules;
  const system = new ConstraintSystem(u, options);
  for (const [id, body] of facts.bodies) {
    for (const statement of body) rules.constrain(statement, system);
    if (facts.objects.get(id)?.class === 'function') system.include(rules.signature(body), of(id), 0);
  }
  const idOf = memo((source: SetExpr) => {
    const parts = u.inspect(source);
    return parts?.constructor === ref ? [Number(u.nameOf(parts.args[0]))] : [];
  });
  return { system, pointsTo: (value) => system.lowerBounds(of(value)).flatMap(idOf) };
}
