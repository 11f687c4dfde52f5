/** Random well-typed expressions, in which exceptions travel by every route that the language has. */
import type { Random } from '../../support/random.js';

export type Type =
  | 'int'
  | 'exn'
  | 'box'
  | { of: 'list' | 'option' | 'ref' | 'tree'; item: Type }
  | { of: 'arrow' | 'pair'; item: Type; other: Type };

export interface Scope {
  values: readonly { name: string; type: Type }[];
  exceptions: readonly { name: string; payload?: Type }[];
}

export const arrow = (item: Type, other: Type): Type => ({ of: 'arrow', item, other });
export const ACTION = arrow('int', 'int');

/** Polymorphic helpers. `spent` ends the loops that functions in references can tie. */
export const PRELUDE = `datatype box = Empty' | Act of int -> int | Keep of {error : exn, next : box} | Hook of (int -> int) ref | Both of box * (int -> int) * (int -> box)
datatype 'a tree = Leaf of 'a | Node of 'a tree * 'a tree
val fuel = ref 0
fun spent () = (fuel := !fuel + 1; !fuel > 2000)
fun id x = x
fun apply f x = f x
fun twice f x = f (f x)
fun leftmost (Leaf x) = x | leftmost (Node (left, _)) = leftmost left
fun exchange cell x = !cell before cell := x
fun finally cleanup f x = (f x handle e => (cleanup (); raise e)) before cleanup ()`;

export function show(type: Type): string {
  if (typeof type === 'string') return type;
  if ('other' in type) return `(${show(type.item)} ${type.of === 'arrow' ? '->' : '*'} ${show(type.other)})`;
  return `${show(type.item)} ${type.of}`;
}

/** A value of the type that calls nothing. */
export function simplest(type: Type): string {
  if (typeof type === 'string') return { int: '1', exn: 'Span', box: "Empty'" }[type];
  if ('other' in type)
    return type.of === 'arrow'
      ? `(fn _ => ${simplest(type.other)})`
      : `(${simplest(type.item)}, ${simplest(type.other)})`;
  return { list: '[]', option: 'NONE', ref: `(ref ${simplest(type.item)})`, tree: `(Leaf ${simplest(type.item)})` }[
    type.of
  ];
}

export class Writer {
  #names = 0;

  constructor(readonly random: Random) {}

  name(stem: string) {
    return `${stem}${++this.#names}`;
  }

  type(depth = 2): Type {
    const { random } = this;
    if (depth === 0 || random.oneIn(2)) return random.pick<Type>(['int', 'int', 'exn', 'box', ACTION, ACTION]);
    const item = this.type(depth - 1);
    if (random.oneIn(2)) return { of: random.pick(['list', 'option', 'ref', 'tree'] as const), item };
    return { of: random.pick(['arrow', 'arrow', 'pair'] as const), item, other: this.type(depth - 1) };
  }

  exception() {
    return {
      name: this.name('E'),
      payload: this.random.pick<Type | undefined>([undefined, undefined, 'int', 'exn', ACTION]),
    };
  }

  /** `use` writes what follows, given a new variable of the type. */
  binding(scope: Scope, type: Type, use: (name: string, inner: Scope) => string) {
    const name = this.name('x');
    return use(name, { ...scope, values: [...scope.values, { name, type }] });
  }

  lambda(scope: Scope, from: Type, to: Type, depth: number) {
    return this.binding(
      scope,
      from,
      (x, inner) =>
        `(fn (${x} : ${show(from)}) => if spent () then ${simplest(to)} else ${this.expression(inner, to, depth)})`,
    );
  }

  expression(scope: Scope, type: Type, depth: number): string {
    const { random } = this;
    const named = scope.values.filter((value) => show(value.type) === show(type));
    if (named.length > 0 && random.oneIn(depth > 0 ? 4 : 1)) return random.pick(named.slice(-8)).name;
    if (depth < 0) return simplest(type);
    if (depth === 0 || random.oneIn(4)) return this.#build(scope, type, depth - 1);
    const callable = scope.values.flatMap(({ name, type: own }) =>
      typeof own !== 'string' && own.of === 'arrow' && show(own.other) === show(type) ? { name, from: own.item } : [],
    );
    if (callable.length === 0 || !random.oneIn(3)) return `(${this.#compute(scope, type, depth - 1)})`;
    const { name, from } = random.pick(callable.slice(-8));
    return `(${name} ${this.expression(scope, from, depth - 1)})`;
  }

  #build(scope: Scope, type: Type, depth: number): string {
    const { random } = this;
    const any = (wanted: Type) => this.expression(scope, wanted, depth);
    const one = (...forms: (() => string)[]) => `(${random.pick(forms)()})`;
    if (type === 'int')
      return depth < 0
        ? String(random.below(3))
        : one(
            () => `${any('int')} ${random.pick(['-', 'div', 'mod'])} ${any('int')}`,
            () => '2',
          );
    if (type === 'exn') {
      const { name, payload } = random.pick(scope.exceptions.slice(-6));
      return payload ? `(${name} ${any(payload)})` : name;
    }
    if (type === 'box')
      return one(
        () => `Act ${any(ACTION)}`,
        () => `Keep {error = ${any('exn')}, next = ${any('box')}}`,
        () => `Hook ${any({ of: 'ref', item: ACTION })}`,
        () => `Both (${any('box')}, ${any(ACTION)}, ${any(arrow('int', 'box'))})`,
      );
    if ('other' in type)
      return type.of === 'arrow'
        ? this.lambda(scope, type.item, type.other, depth + 1)
        : `(${any(type.item)}, ${any(type.other)})`;
    if (type.of === 'list')
      return one(
        () => `[${any(type.item)}]`,
        () => `${any(type.item)} :: ${any(type)}`,
      );
    if (type.of === 'tree')
      return one(
        () => `Leaf ${any(type.item)}`,
        () => `Node (${any(type)}, ${any(type)})`,
      );
    return `(${type.of === 'ref' ? 'ref' : 'SOME'} ${any(type.item)})`;
  }

  #arm(scope: Scope, type: Type, depth: number): string {
    const { random } = this;
    const { name, payload } = random.pick(scope.exceptions.slice(-6));
    const bound = (of: Type, pattern: (x: string) => string) =>
      this.binding(scope, of, (x, inner) => `${pattern(x)} => ${this.expression(inner, type, depth)}`);
    if (random.oneIn(5)) return bound('exn', (x) => `${x} as ${name}${payload ? ' _' : ''}`);
    if (payload && !(payload === 'int' && random.oneIn(2))) return bound(payload, (x) => `${name} ${x}`);
    return `${name}${payload ? ' 1' : ''} => ${this.expression(scope, type, depth)}`;
  }

  #arms(scope: Scope, type: Type, depth: number) {
    const arms = Array.from({ length: 1 + this.random.below(2) }, () => this.#arm(scope, type, depth));
    if (this.random.oneIn(4))
      arms.push(
        this.binding(
          scope,
          'exn',
          (x, inner) => `${x} => ${this.random.oneIn(2) ? `raise ${x}` : this.expression(inner, type, depth)}`,
        ),
      );
    return arms.join(' | ');
  }

  /** A partial function under a test, which is as often wrong, or out of date, as right. */
  #guarded(scope: Scope, type: Type, depth: number): string {
    const { random } = this;
    const any = (wanted: Type) => this.expression(scope, wanted, depth);
    const x = this.name('g');
    const list: Type = { of: 'list', item: type };
    const [held, subject, tests, use] = random.pick<[Type, string, string[], string]>([
      [list, x, [`null ${x}`, `length ${x} > 0`, `length ${x} < 2`], random.pick([`hd ${x}`, `hd (tl ${x})`])],
      [
        { of: 'ref', item: list },
        `!${x}`,
        [`null (!${x})`],
        `(${random.pick(['()', `${x} := []`, any('int')])}; hd (!${x}))`,
      ],
      [{ of: 'option', item: type }, x, [`isSome ${x}`], `valOf ${x}`],
      ['int', x, ['=', '<>', '<', '<=', '>', '>='].map((sign) => `${x} ${sign} 0`), `(2 div ${x}; ${any(type)})`],
    ]);
    const other = () => `${any('int')} > 0`;
    const test = random.pick([
      (own: string) => own,
      (own: string) => `not (${own})`,
      (own: string) => `${own} ${random.pick(['andalso', 'orelse'])} ${other()}`,
      (own: string) => `not (${other()} ${random.pick(['andalso', 'orelse'])} ${own})`,
    ])(random.pick(tests));
    const body = random.pick([
      () => `if ${test} then ${use} else ${any(type)}`,
      () => `if ${test} then ${any(type)} else ${use}`,
      () => `if ${test} then raise ${any('exn')} else (); ${use}`,
      () => (held === 'int' ? `case ${subject} of 0 => ${any(type)} | _ => ${use}` : use),
    ])();
    return `let val ${x} : ${show(held)} = ${any(held)} in ${body} end`;
  }

  #compute(scope: Scope, type: Type, depth: number): string {
    const { random } = this;
    const any = (wanted: Type, inner = scope) => this.expression(inner, wanted, depth);
    const other = scope.values.length > 0 && random.oneIn(2) ? random.pick(scope.values.slice(-8)).type : this.type(1);
    const cell = (item: Type) => any({ of: 'ref', item });
    const bound = (of: Type, head: (x: string) => string, tail = '') =>
      this.binding(scope, of, (x, inner) => `${head(x)} ${any(type, inner)}${tail}`);
    const local = this.exception();
    const withLocal = { ...scope, exceptions: [...scope.exceptions.slice(-2), local, local] };
    return random.pick([
      () => `if ${any('int')} > 0 then ${any(type)} else raise ${any('exn')}`,
      () => `if ${any('int')} > 0 then raise ${any('exn')} else ${any(type)}`,
      () => `${any(type)} handle ${this.#arms(scope, type, depth)}`,
      () => `${any(type)} handle ${this.#arms(scope, type, depth)}`,
      () => `case ${any('exn')} of ${this.#arms(scope, type, depth)}`,
      () =>
        `let exception ${local.name}${local.payload ? ` of ${show(local.payload)}` : ''} in ${any(type, withLocal)} handle ${this.#arms(withLocal, type, depth)} end`,
      () => bound(other, (x) => `let val ${x} : ${show(other)} = ${any(other)} in`, ' end'),
      () =>
        bound(other, (x) => `let val SOME (${x} : ${show(other)}) = ${any({ of: 'option', item: other })} in`, ' end'),
      () => bound(arrow(other, type), (f) => `let val ${f} = ${this.lambda(scope, other, type, depth)} in`, ' end'),
      () => `${random.pick(['', 'apply ', 'id ', 'finally ignore '])}${any(arrow(other, type))} ${any(other)}`,
      () => `twice ${any(arrow(type, type))} ${any(type)}`,
      () => `(${any(arrow(other, type))} o ${any(arrow('int', other))}) ${any('int')}`,
      () => `${cell(other)} := ${any(other)}; ${any(type)}`,
      () => (random.oneIn(2) ? `! ${cell(type)}` : `exchange ${cell(type)} ${any(type)}`),
      () => `hd (map ${any(arrow(other, type))} ${any({ of: 'list', item: other })})`,
      () =>
        `foldl ${any(arrow({ of: 'pair', item: other, other: type }, type))} ${any(type)} ${any({ of: 'list', item: other })}`,
      () => this.#guarded(scope, type, depth),
      () => this.#guarded(scope, type, depth),
      // A constant index below zero crashes Poly/ML 5.7's compiler.
      () => `Array.sub (Array.array (2, ${any(type)}), !fuel mod 3)`,
      () =>
        random.oneIn(2) ? `leftmost ${any({ of: 'tree', item: type })}` : `valOf ${any({ of: 'option', item: type })}`,
      () => `#2 (${any({ of: 'pair', item: other, other: type })} : ${show(other)} * ${show(type)})`,
      () =>
        `case (${any({ of: 'list', item: other })}, ${any({ of: 'option', item: 'int' })}) of ([], NONE) => ${any(type)}` +
        ` | ${bound(other, (x) => `([${x} : ${show(other)}], _) =>`)} | (_, SOME 1) => ${any(type)}${random.oneIn(3) ? '' : ` | _ => ${any(type)}`}`,
      () =>
        `case ${any('box')} of ${bound(ACTION, (f) => `Both (Both (_, ${f}, _), _, _) =>`)}` +
        ` | ${bound(arrow('int', 'box'), (f) => `Both (_, _, ${f}) =>`)} | _ => ${any(type)}`,
      () =>
        `case ${any('box')} of ${bound(ACTION, (f) => `Act ${f} =>`)} | ${bound('exn', (e) => `Keep {error = ${e}, ...} =>`)}` +
        ` | ${bound({ of: 'ref', item: ACTION }, (r) => `Hook ${r} =>`)}${random.oneIn(3) ? '' : ` | _ => ${any(type)}`}`,
    ])();
  }
}
