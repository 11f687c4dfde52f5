import { Kind, ONE, Trait, ZERO } from './kinds.js';
import { areDisjoint } from './patterns.js';
import type { Store } from './store.js';
import type { Variance } from './types.js';

const EITHER_SIDE = Trait.Lower | Trait.Upper;
const PATTERN = Trait.Pattern | Trait.Mask;

/** Whether an operand stands on the same side of a constraint as `expr`, on the other side, or on both. */
export function varianceOf(store: Store, expr: number, index: number): Variance {
  switch (store.kind(expr)) {
    case Kind.Apply: {
      const { sort, parameters } = store.constructorOf(expr);
      return sort === 'term' ? 'invariant' : parameters[index].variance;
    }
    case Kind.Select:
    case Kind.Projection:
      return store.selectors[store.head(expr)].variance;
    case Kind.When:
      return (['invariant', 'contravariant', 'covariant'] as const)[index];
    case Kind.Schema:
    case Kind.Hook:
    case Kind.IfConstructed:
    case Kind.SameShape:
      return 'invariant';
    default:
      return 'covariant';
  }
}

/** The traits of a new expression. `Lower` and `Upper` say on which sides of a constraint it can be resolved. */
export function traitsOf(store: Store, expr: number): number {
  const kind = store.kind(expr);
  if (kind === Kind.Variable) return EITHER_SIDE;
  if (kind <= Kind.Constant || kind === Kind.Heads) return EITHER_SIDE | PATTERN;
  if (kind === Kind.Hook) return Trait.Upper;
  if (kind === Kind.Inhabited) return Trait.Lower;
  let traits = EITHER_SIDE;
  let notPatterns = 0;
  let notMasks = 0;
  // A trigger is only compared with sources, so it may be anything.
  for (let index = kind === Kind.When ? 1 : 0; index < store.arity(expr); index++) {
    const operand = store.operand(expr, index);
    const variance = varianceOf(store, expr, index);
    const lower = store.is(operand, Trait.Lower);
    const upper = store.is(operand, Trait.Upper);
    if ((variance !== 'contravariant' && !lower) || (variance !== 'covariant' && !upper)) traits &= ~Trait.Lower;
    if ((variance !== 'contravariant' && !upper) || (variance !== 'covariant' && !lower)) traits &= ~Trait.Upper;

    if (!store.is(operand, Trait.Pattern)) notPatterns++;
    if (!store.is(operand, Trait.Mask)) notMasks++;
  }
  if (kind === Kind.Union) {
    if (notPatterns === 0) return traits | PATTERN;
    if ((traits & Trait.Upper) !== 0 && !areDisjoint(store, expr)) traits &= ~Trait.Upper;
    return notMasks === 0 ? traits | Trait.Mask : traits;
  }
  if (kind === Kind.Intersection) return notMasks > 1 ? traits & ~Trait.Lower : traits;
  if (kind === Kind.Apply) return store.isSet(expr) ? traits | traitsOfApplication(store, expr) : traits;
  if (kind === Kind.Schema) return traits & ~Trait.Upper;
  return kind >= Kind.Select ? traits & ~Trait.Lower : traits;
}

function traitsOfApplication(store: Store, expr: number): number {
  const { parameters, strict } = store.constructorOf(expr);
  let traits = PATTERN;
  for (let index = 0; index < parameters.length; index++) {
    const { sort, variance } = parameters[index];
    const operand = store.operand(expr, index);
    const isCovariant = sort === 'set' && variance === 'covariant';
    if (operand === (isCovariant ? ONE : ZERO) && variance !== 'invariant') continue;
    traits &= isCovariant && store.is(operand, Trait.Mask) ? ~Trait.Pattern : ~PATTERN;
    if (isCovariant && strict) traits |= Trait.Strict;
  }
  return traits;
}

/** Why `expr` cannot be a lower bound, or an upper one. */
export function explainSide(store: Store, expr: number, asLower: boolean): string {
  let within = '';
  for (let at = expr, lower = asLower; ;) {
    const kind = store.kind(at);
    if (lower && kind >= Kind.Select) return `a projection, pattern, condition or call${within} is only an upper bound`;
    if (!lower && kind === Kind.Schema) return `a schema${within} is only a lower bound`;
    const culprit = offendingOperand(store, at, lower);
    if (culprit === undefined) {
      return kind === Kind.Union
        ? `a union${within} is an upper bound only if no two members, unless both are patterns, can hold values of one constructor`
        : `an intersection${within} is a lower bound only if all its members but one are made of constructors and negations alone`;
    }
    if (kind === Kind.Apply) within = ` in an argument of ${store.constructorOf(at).name}`;
    [at, lower] = culprit;
  }
}

function offendingOperand(store: Store, expr: number, asLower: boolean): [number, boolean] | undefined {
  for (const [index, operand] of store.operands(expr).entries()) {
    const variance = varianceOf(store, expr, index);
    const sides = variance === 'invariant' ? [true, false] : [asLower === (variance === 'covariant')];
    for (const lower of sides) if (!store.is(operand, lower ? Trait.Lower : Trait.Upper)) return [operand, lower];
  }
  return undefined;
}
