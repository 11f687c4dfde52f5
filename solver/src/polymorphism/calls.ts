import { Interner } from '../collections/interner.js';
import { Kind } from '../expressions/kinds.js';
import { freeIn } from '../expressions/rewrite.js';
import type { Store } from '../expressions/store.js';
import type { Origin, SetExpr } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { Instances } from './instances.js';
import { copyScheme } from './schemes.js';

/** Where the contravariant sets are among the operands of what a call expects. */
function argumentIndices(store: Store, expected: number): number[] {
  const parameters = store.kind(expected) === Kind.Apply ? store.constructorOf(expected).parameters : [];
  return parameters.flatMap(({ sort, variance }, index) =>
    sort === 'set' && variance === 'contravariant' ? index : [],
  );
}

/** Instantiates the schemas that meet calls, by the rule (inst-app) of Flanagan's "Flexible Polyvariance". */
export class Calls {
  /** The body of each. */
  readonly instances: Instances<number>;
  /** Without hash-consing, equal schemas may be several numbers. */
  private readonly schemas = new Interner<number>();

  constructor(private readonly resolver: Resolver) {
    this.instances = new Instances(resolver.settings.strategy);
  }

  meet(callee: number, call: number, reason: number): void {
    const { store } = this.resolver.universe;
    if (store.kind(callee) === Kind.Schema) this.proceed(callee, call, -1, reason);
    else this.resolver.push(callee, store.operand(call, 0), reason);
  }

  /** Goes on with the call, with `source` in place of the argument that `sink` waits for. */
  meetArgument(source: number, sink: number, reason: number): void {
    const { store, builder } = this.resolver.universe;
    const [schema, call] = store.operands(sink);
    const [expected, index] = [store.operand(call, 0), store.head(sink)];
    const args = store.operands(expected).with(index, source);
    this.proceed(
      schema,
      store.sharing(() => builder.rebuild(call, [builder.rebuild(expected, args)])),
      index,
      reason,
    );
  }

  /** The arguments up to the index `chosen` are single sources. */
  private proceed(schema: number, call: number, chosen: number, reason: number): void {
    const { resolver, schemas } = this;
    const { store } = resolver.universe;
    const { site, context, splits } = store.calls.values[store.head(call)];
    const expected = store.operand(call, 0);
    const indices = argumentIndices(store, expected);
    const next = splits ? indices.find((index) => index > chosen) : undefined;
    if (next !== undefined) {
      const sink = store.intern(Kind.Argument, 'set', next, [schema, call]);
      return resolver.push(store.operand(expected, next), sink, reason);
    }
    const first = schemas.values[schemas.intern(`${store.head(schema)} ${store.operands(schema).join()}`, schema)];
    const args = indices.map((index) => store.operand(expected, index) as SetExpr);
    const body = this.instances.serving({ schema: first as SetExpr, site, context, args }, (inner) =>
      this.copy(schema, inner),
    );
    resolver.push(body, expected, reason);
  }

  private copy(schema: number, context: readonly number[]): number {
    const { resolver } = this;
    const { store } = resolver.universe;
    const { scheme } = store.schemas[store.head(schema)];
    const renaming = new Map(freeIn(scheme).map((part, index) => [part, store.operand(schema, index)]));
    const add = (lower: number, upper: number, origin: Origin): void => {
      if (store.kind(upper) === Kind.Hook) resolver.hooks?.adopt(upper, lower);
      resolver.push(lower, upper, resolver.reasons.given(origin));
    };
    return copyScheme(resolver.universe, scheme, renaming, add, context);
  }
}
