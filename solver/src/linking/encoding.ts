import { PagedMap } from '../collections/paged-map.js';
import { Kind, ONE } from '../expressions/kinds.js';
import type { Constructor, Expr, Origin, Selector } from '../expressions/types.js';
import type { Universe } from '../expressions/universe.js';

/** Constraints that are free of their universe, once the client has found names of its own for the parts. */
export interface Encoded {
  readonly code: Int32Array;
  /** The variables, constants, constructors and selectors that `code` refers to by their index. */
  readonly parts: readonly (Expr | Constructor | Selector)[];
}

/**
 * The code is a list of records. A constraint is this, its two sides and its origin. An expression is its kind, an
 * index into the parts, a projection's argument, its arity and its operands. A side or operand is the number of an
 * earlier record, after `ZERO` and `ONE`, or the complement of an index into the parts.
 */
const CONSTRAINT = -1;
const NONE = -1;

class Encoder {
  readonly code: number[] = [];
  readonly parts: Encoded['parts'][number][] = [];
  /** Never 0 for an expression that has been written. */
  private readonly references = new PagedMap();
  private readonly heads = new Map<object, number>();
  private records = ONE + 1;

  constructor(private readonly universe: Universe) {}

  referenceTo(root: number): number {
    const { store } = this.universe;
    if (this.isWritten(root)) return root <= ONE ? root : this.references.get(root);
    if (store.arity(root) === 0) return this.write(root);
    const pending = [root];
    while (pending.length > 0) {
      const waiting = store.operands(pending[pending.length - 1]).find((operand) => !this.isWritten(operand));
      if (waiting !== undefined) pending.push(waiting);
      else this.write(pending.pop() as number);
    }
    return this.references.get(root);
  }

  private isWritten(expr: number): boolean {
    return expr <= ONE || this.references.get(expr) !== 0;
  }

  private write(expr: number): number {
    const { store } = this.universe;
    const kind = store.kind(expr);
    const isPart = kind === Kind.Variable || kind === Kind.Constant;
    const reference = isPart ? ~(this.parts.push(expr as Expr) - 1) : this.records++;
    this.references.set(expr, reference);
    if (isPart) return reference;
    const [head, argument] = this.headOf(expr);
    this.code.push(kind, head, argument, store.arity(expr));
    for (const operand of store.operands(expr)) this.code.push(this.referenceTo(operand));
    return reference;
  }

  private headOf(expr: number): [part: number, argument: number] {
    const { store } = this.universe;
    switch (store.kind(expr)) {
      case Kind.Union:
      case Kind.Intersection:
      case Kind.When:
      case Kind.IfConstructed:
      case Kind.SameShape:
      case Kind.Inhabited:
      case Kind.Zero:
      case Kind.One:
        return [NONE, NONE];
      case Kind.Apply:
        return [this.indexOf(store.constructorOf(expr), store.constructorOf(expr)), NONE];
      case Kind.Select:
      case Kind.Projection: {
        const id = store.head(expr);
        const { name, variance, pattern, projects } = store.selectors[id];
        if (projects) return [this.indexOf(projects.constructor, projects.constructor), projects.index];
        if (pattern !== undefined) break;
        return [this.indexOf(store.selectors[id], { id, name, variance } as Selector), NONE];
      }
    }
    const shown = this.universe.show(expr as Expr);
    throw new Error(`${shown} cannot be encoded: no row, filter, negation, schema, call or hook can`);
  }

  private indexOf(identity: object, part: Constructor | Selector): number {
    let index = this.heads.get(identity);
    if (index === undefined) this.heads.set(identity, (index = this.parts.push(part) - 1));
    return index;
  }
}

/** `log` has three integers a constraint. */
export function encode(universe: Universe, log: readonly number[]): Encoded {
  const encoder = new Encoder(universe);
  for (let at = 0; at < log.length; at += 3) {
    const lower = encoder.referenceTo(log[at]);
    const upper = encoder.referenceTo(log[at + 1]);
    encoder.code.push(CONSTRAINT, lower, upper, log[at + 2]);
  }
  return { code: new Int32Array(encoder.code), parts: encoder.parts };
}

export function decode(
  universe: Universe,
  { code, parts }: Encoded,
  add: (lower: number, upper: number, origin: Origin) => void,
): void {
  const records: number[] = [universe.zero, universe.one];
  const resolve = (reference: number): number => (reference < 0 ? (parts[~reference] as number) : records[reference]);
  for (let at = 0; at < code.length; at += 4) {
    if (code[at] === CONSTRAINT) {
      const lower = resolve(code[at + 1]);
      const upper = resolve(code[at + 2]);
      universe.checkConstraint(lower, upper);
      add(lower, upper, code[at + 3]);
      continue;
    }
    const operands: number[] = [];
    for (let index = 0; index < code[at + 3]; index++) operands.push(resolve(code[at + 4 + index]));
    records.push(build(universe, code[at], parts[code[at + 1]], code[at + 2], operands));
    at += operands.length;
  }
}

function build(universe: Universe, kind: number, head: unknown, argument: number, operands: number[]): number {
  const { store } = universe;
  const sets = operands as Expr<'set'>[];
  if (kind <= Kind.One) return kind === Kind.Zero ? universe.zeroTerm : universe.oneTerm;
  if (kind === Kind.Union) return universe.union(...sets);
  if (kind === Kind.Intersection) return universe.intersection(...sets);
  if (kind === Kind.Apply) return universe.apply(head as Constructor, ...sets);
  if (kind === Kind.Select && argument === NONE) return universe.select(head as Selector, sets[0]);
  if (kind === Kind.Select || kind === Kind.Projection)
    return universe.projection(head as Constructor<'set'>, argument, sets[0]);
  return store.intern(kind, kind === Kind.When ? 'set' : store.sort(operands[0]), 0, operands);
}
