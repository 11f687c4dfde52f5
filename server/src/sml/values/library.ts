/** A Basis function's flows, read off its type: it can give back only what it was given at each type variable. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Primitive, Term } from '../core/terms.js';
import { isExn } from '../exceptions/carriers.js';
import { EXN, REF, VECTOR } from '../types/primitives.js';
import {
  applyFunction,
  arrowsIn,
  resolve,
  reveal,
  type Constructed,
  type Constructor,
  type Type,
  type TypeConstructor,
} from '../types/type.js';
import type { Flows } from './flows.js';
import { selectorNamed, type Selector } from './selectors.js';
import { whenTagged, without } from './tags.js';
import type { Activation, Invocation, Value } from './value.js';

/** These are kept as constructors, so that a number is described by how it was computed. */
const ARITHMETIC = /(?:^|\.)([-+*/~^]|div|mod|quot|rem|abs)$/;

/** As in Heintze's paper, an array has a set of lengths. These are given theirs first, and those give it back. */
const TAKES_LENGTH = /^(?:Array|Vector)\.(?:array|tabulate)$/;
const GIVES_LENGTH = /^(?:Array|Vector)\.length$/;

function payloadAt({ owner, payload }: Constructor, args: readonly Type[]): Type | undefined {
  return payload && applyFunction({ parameters: owner.parameters, body: payload }, args);
}

function isData({ tycon }: Constructed): boolean {
  return tycon.constructors.length > 0 && tycon !== REF;
}

/** Whether a value of the type may have a part that is given back, called or written to. */
function matters(written: Type): boolean {
  const type = reveal(written);
  if (type.kind === 'variable' || type.kind === 'arrow' || isExn(type)) return true;
  return (type.kind === 'constructed' && !isData(type) && type.args.length > 0) || type.args.some(matters);
}

/** The datatypes that are being unfolded, so that a recursive one refers back to its set. */
type Unfolding = ReadonlyMap<TypeConstructor, { args: readonly Type[]; set: SetExpr }>;

function refersBack(type: Constructed, unfolding: Unfolding): SetExpr | undefined {
  const outer = unfolding.get(type.tycon);
  return outer?.args.every((arg, index) => resolve(arg) === resolve(type.args[index])) ? outer.set : undefined;
}

class Model {
  readonly #variables = new Map<Type, SetExpr>();

  constructor(
    readonly flows: Flows,
    readonly primitive: Primitive,
    readonly site: Term,
    readonly caller: Activation | undefined,
    /** What it raises itself, and what the functions that it calls do. */
    readonly raised: SetExpr,
  ) {}

  /** `length` is for an array or a vector. */
  produce(written: Type, unfolding: Unfolding = new Map(), length?: SetExpr): SetExpr {
    const { flows } = this;
    const type = reveal(written);
    if (type.kind === 'variable' || isExn(type)) return this.#variable(type);
    if (type.kind === 'record')
      return flows.source({
        kind: 'record',
        labels: type.labels,
        parts: type.args.map((arg) => this.produce(arg, unfolding)),
      });
    if (type.kind === 'arrow')
      return this.#function(type.args[0], type.args[1], written === this.primitive.type ? this.site.type : undefined);
    if (isData(type)) return refersBack(type, unfolding) ?? this.#data(type, unfolding);
    if (type.args.length !== 1) return flows.any;
    const contents = this.produce(type.args[0], unfolding);
    return type.tycon === VECTOR
      ? flows.source({ kind: 'vector', isExact: false, parts: [contents], length })
      : flows.cell(type.tycon.name, contents, length);
  }

  consume(written: Type, set: SetExpr, unfolding: Unfolding = new Map()): void {
    const { flows, primitive, site, caller, raised } = this;
    const type = reveal(written);
    if (type.kind === 'variable' || isExn(type)) return flows.flow(set, this.#variable(type));
    if (!matters(type)) return;
    if (type.kind === 'record') {
      type.labels.forEach((label, index) => this.consume(type.args[index], flows.field(set, label), unfolding));
    } else if (type.kind === 'arrow') {
      const result = flows.variable();
      const argument = this.produce(type.args[0]);
      flows.call(set, { argument, result, raised: primitive.traps ? flows.variable() : raised, site, caller });
      this.consume(type.args[1], result);
    } else if (isData(type)) {
      this.#consumeData(type, set, unfolding);
    } else {
      if (primitive.access !== 'writes') this.consume(type.args[0], flows.contents(set), unfolding);
      if (primitive.access !== 'reads') flows.store(set, this.produce(type.args[0]), site);
    }
  }

  /** The Basis makes no exception but to raise it, so `exn` is to it as a type variable is. */
  #variable(type: Type): SetExpr {
    const key = type.kind === 'variable' ? type : EXN;
    const variable = this.#variables.get(key) ?? this.flows.variable();
    this.#variables.set(key, variable);
    return variable;
  }

  #function(from: Type, to: Type, type: Type | undefined): SetExpr {
    const { flows, primitive } = this;
    let ends: [SetExpr, SetExpr] | undefined;
    const call = ({ argument, result, raised }: Invocation): void => {
      flows.flow(this.raised, raised);
      if (!ends) {
        const given = flows.variable();
        ends = [
          given,
          this.produce(to, undefined, TAKES_LENGTH.test(primitive.name) ? flows.field(given, '1') : undefined),
        ];
        this.consume(from, given);
      }
      flows.flow(argument, ends[0]);
      flows.flow(ends[1], result);
    };
    return flows.source({ kind: 'function', callee: { name: primitive.name }, type, parts: [], call });
  }

  #data(type: Constructed, unfolding: Unfolding): SetExpr {
    const set = this.flows.variable();
    const inner = new Map(unfolding).set(type.tycon, { args: type.args, set });
    for (const constructor of type.tycon.constructors) {
      const payload = payloadAt(constructor, type.args);
      this.flows.flow(
        this.flows.construct(constructor.name, constructor.name, payload && this.produce(payload, inner)),
        set,
      );
    }
    return set;
  }

  #consumeData(type: Constructed, given: SetExpr, unfolding: Unfolding): void {
    const outer = refersBack(type, unfolding);
    if (outer !== undefined) return this.flows.flow(given, outer);
    const set = this.flows.holding(given);
    const inner = new Map(unfolding).set(type.tycon, { args: type.args, set });
    for (const constructor of type.tycon.constructors) {
      const payload = payloadAt(constructor, type.args);
      if (payload) this.consume(payload, this.flows.payload(set, constructor.name), inner);
    }
  }
}

function operation({ flows, primitive, site, raised: own }: Model, name: string, keepsArithmetic: boolean): SetExpr {
  const isUnary = name === '~' || name === 'abs';
  const call = ({ argument, result, raised }: Invocation): void => {
    flows.flow(primitive.divides ? without(flows, own, ['Div']) : own, raised);
    for (const zero of primitive.divides ? ['0', '0w0'] : [])
      whenTagged(flows, flows.field(argument, '2'), zero, () => flows.flow(own, raised));
    if (!keepsArithmetic) return flows.flow(flows.any, result);
    const parts = isUnary ? [argument] : [flows.field(argument, '1'), flows.field(argument, '2')];
    flows.flow(flows.source({ kind: 'operation', name, parts }), result);
  };
  return flows.source({ kind: 'function', callee: { name: primitive.name }, type: site.type, parts: [], call });
}

function selection({ flows, primitive, site, raised: own }: Model, selector: Selector): SetExpr {
  const call = ({ argument, result, raised }: Invocation): void => {
    const { subject, results } = selector(flows, argument);
    for (const [tag, given] of Object.entries(results))
      whenTagged(flows, subject, tag, () => flows.flow(given ?? own, given === undefined ? raised : result));
  };
  return flows.source({ kind: 'function', callee: { name: primitive.name }, type: site.type, parts: [], call });
}

function measurement({ flows, primitive, site }: Model): SetExpr {
  const lengthOf = (value: Value): SetExpr => {
    if (value.kind !== 'vector' || !value.isExact) return ('length' in value ? value.length : undefined) ?? flows.any;
    const text = String(value.parts.length);
    return flows.shared(text, { kind: 'literal', text, parts: [] });
  };
  const call = ({ argument, result }: Invocation): void =>
    flows.flow(flows.select(argument, 'length', lengthOf), result);
  return flows.source({ kind: 'function', callee: { name: primitive.name }, type: site.type, parts: [], call });
}

/** The value of one use of a Basis name. */
export function primitiveValue(
  flows: Flows,
  site: Term & { kind: 'primitive' },
  caller: Activation | undefined,
  callbacks: readonly SetExpr[],
  keepsArithmetic: boolean,
): SetExpr {
  const { primitive } = site;
  if (primitive.failsRarely && arrowsIn(primitive.type) === 0)
    return flows.shared(primitive.name, { kind: 'stream', name: primitive.name, parts: [] });
  const exceptions = primitive
    .raises()
    .map((exception) => flows.exception(exception, site, exception.payload && flows.any));
  const model = new Model(flows, primitive, site, caller, flows.holding(...exceptions));
  primitive.callbacks.forEach(({ usedAs }, index) => model.consume(usedAs, callbacks[index]));
  if (primitive.rethrows) flows.flow(model.produce(EXN), model.raised);
  const selector = selectorNamed(primitive.name);
  if (selector) return selection(model, selector);
  if (keepsArithmetic && GIVES_LENGTH.test(primitive.name)) return measurement(model);
  const operator = ARITHMETIC.exec(primitive.name)?.[1];
  return operator ? operation(model, operator, keepsArithmetic) : model.produce(primitive.type);
}
