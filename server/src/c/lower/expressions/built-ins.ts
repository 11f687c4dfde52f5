/** Functions that compilers provide. Those that stand for a library function stay ordinary calls. */
import type { Expression } from '../../syntax/ast.js';
import { pointeeOf, layoutTypeOf } from '../../types/layout-types.js';
import { functionType, isAggregate, unqualified, type CType } from '../../types/type.js';
import type { Context } from '../context.js';
import { typeOfName } from '../declarations/type-names.js';
import { dereference } from './access.js';
import { assign } from './assignment.js';
import { lowerAtomic } from './atomics.js';
import { constantValue, lowerExpression, lowerValue, type Node } from './expression.js';
import { computed, constant, convert, nothing, Operand, read, valueOf } from './operand.js';
import { applyBinary } from './operators.js';

const PREFIX = '__builtin_';
const OVERFLOW = /^[su]?(add|sub|mul)l{0,2}_overflow$/;
const OPERATORS = { add: '+', sub: '-', mul: '*' } as const;

/** Built-ins that only compute a number, by its type. */
const NUMERIC: readonly (readonly [RegExp, (cx: Context) => CType])[] = [
  [
    /^(?:(?:clz|ctz|ffs|clrsb|popcount|parity)[lg]*|is(?:nan|inf|finite|normal|less|greater|unordered)\w*)$/,
    (cx) => cx.target.int,
  ],
  [/^(?:signbit[fl]?|fpclassify|classify_type|cpu_\w+|va_arg_pack_len|LINE|\w+_overflow_p)$/, (cx) => cx.target.int],
  [/^(?:huge_val|inf|nans?)f$/, (cx) => cx.target.floats.float],
  [/^(?:huge_val|inf|nans?)$/, (cx) => cx.target.floats.double],
  [/^(?:huge_val|inf|nans?)(?:l|f\d+x?)$/, (cx) => cx.target.floats['long double']],
  [/^(?:dynamic_)?object_size$/, (cx) => cx.target.size],
  [/^(?:prefetch|assume|__clear_cache|va_end|ia32_(?:pause|[lms]fence))$/, (cx) => cx.target.void],
  [/^(?:frame|return)_address$/, (cx) => cx.target.voidPointer],
];

/** Library functions that return a pointer, for a use of their built-in form with no declaration in sight. */
const RETURNS_POINTER =
  /^(?:__)?(?:alloca\w*|[mc]alloc|realloc|mem(?:p?cpy|move|set|chr)|st[rp]n?(?:cpy|cat|dup)|str(?:r?chr|str|pbrk))(?:_chk)?$/;

export function isExpectation(node: Expression): node is Node<'call'> {
  return (
    node.kind === 'call' &&
    node.callee.kind === 'identifier' &&
    node.callee.name.startsWith('__builtin_expect') &&
    node.args.length > 0 &&
    node.args.every((argument, index) => index === 0 || argument.kind === 'number')
  );
}

/** The type of a function that is called without a declaration. */
export function implicitType(cx: Context, name: string): CType {
  if (!name.startsWith(PREFIX)) return cx.target.unknownFunction;
  const plain = name.slice(PREFIX.length);
  const declared = cx.env.file.lookUp(plain);
  if (declared?.kind === 'symbol' && declared.type.kind === 'function') return declared.type;
  return RETURNS_POINTER.test(plain)
    ? functionType(cx.target.voidPointer, [], false, false)
    : cx.target.unknownFunction;
}

/** Absent if the call is an ordinary one. */
export function lowerBuiltIn(cx: Context, name: string, node: Node<'call'>): Operand | undefined {
  if (name.startsWith('va_') && !cx.env.lookUp(name)) return lowerNamed(cx, name, node);
  if (!name.startsWith('__')) return undefined;
  return name.startsWith(PREFIX) ? lowerNamed(cx, name.slice(PREFIX.length), node) : lowerAtomic(cx, name, node);
}

function lowerNamed(cx: Context, name: string, node: Node<'call'>): Operand | undefined {
  const { args } = node;
  if (name === 'unreachable' || name === 'trap') {
    cx.code.unreachable(cx.place(node));
    return nothing(cx, node);
  }
  if (name === 'va_arg_pack') return anyVariadicArgument(cx, node);
  const special = args.length > 0 ? lowerWithOperand(cx, name, node) : undefined;
  if (special) return special;
  const type = NUMERIC.find(([pattern]) => pattern.test(name))?.[1](cx);
  if (!type) return undefined;
  if (!name.endsWith('object_size')) for (const argument of args) lowerValue(cx, argument);
  return constant(type, undefined, node);
}

function lowerWithOperand(cx: Context, name: string, node: Node<'call'>): Operand | undefined {
  const { target } = cx;
  const { args } = node;
  switch (name) {
    case 'expect':
    case 'expect_with_probability':
      return convert(cx, firstOfAll(cx, args), target.integers.long[0]);
    case 'assume_aligned':
    case 'extract_return_addr':
      return convert(cx, firstOfAll(cx, args), target.voidPointer);
    case 'speculation_safe_value':
    case 'unpredictable':
      return firstOfAll(cx, args);
    case 'constant_p':
      // An optimiser may find more constants than the language does, so running code can see either answer.
      return constant(target.int, constantValue(cx, args[0]) !== undefined ? 1n : cx.muted ? 0n : undefined, node);
    case 'bswap16':
    case 'bswap32':
    case 'bswap64':
      return swapBytes(
        cx,
        convert(cx, firstOfAll(cx, args), target.integerOfSize(Number(name.slice(5)) / 8, false)),
        node,
      );
    case 'va_start':
    case 'c23_va_start': {
      const list = lowerExpression(cx, args[0]);
      const start = cx.emit({ op: 'va-start', kind: 'pointer', place: cx.place(node) });
      assign(cx, list, computed(target.voidPointer, start, node), node);
      return nothing(cx, node);
    }
    case 'va_copy':
      if (args.length < 2) return undefined;
      assign(cx, lowerExpression(cx, args[0]), lowerValue(cx, args[1]), node);
      return nothing(cx, node);
  }
  const overflow = args.length === 3 ? OVERFLOW.exec(name) : null;
  if (!overflow) return undefined;
  const [left, right, result] = args.map((argument) => lowerValue(cx, argument));
  const exact = applyBinary(cx, OPERATORS[overflow[1] as keyof typeof OPERATORS], left, right, node);
  assign(cx, dereference(cx, result, node), exact, node);
  return constant(target.bool, undefined, node);
}

/** Stands for all the arguments that an inline function passes on. */
function anyVariadicArgument(cx: Context, node: Expression): Operand {
  const { unknown: type } = cx.target;
  const place = cx.place(node);
  const list = cx.emit({ op: 'va-start', kind: 'pointer', place });
  return computed(
    type,
    cx.emit({ op: 'va-arg', kind: 'word', place, list, layout: layoutTypeOf(type), pointee: undefined }),
    node,
  );
}

function firstOfAll(cx: Context, args: readonly Expression[]): Operand {
  return args.map((argument) => lowerValue(cx, argument))[0];
}

function swapBytes(cx: Context, operand: Operand, node: Expression): Operand {
  const { type, constant: known } = operand;
  if (known === undefined || type.kind !== 'integer') {
    // Any operation that scrambles it will do: swapping twice must still give back a pointer.
    return applyBinary(cx, '^', operand, constant(type, undefined, node), node);
  }
  let swapped = 0n;
  for (let bit = 0; bit < type.width; bit += 8) swapped = (swapped << 8n) | ((known >> BigInt(bit)) & 0xffn);
  return constant(type, swapped, node);
}

export function lowerVariadicArgument(cx: Context, node: Node<'va-arg'>): Operand {
  const type = unqualified(typeOfName(cx, node.type));
  const list = valueOf(cx, convert(cx, read(cx, lowerExpression(cx, node.list)), cx.target.voidPointer));
  const value = cx.muted
    ? 0
    : cx.emit({
        op: 'va-arg',
        kind: cx.kindOf(type),
        place: cx.place(node),
        list,
        layout: layoutTypeOf(type),
        pointee: pointeeOf(type),
      });
  return new Operand(type, isAggregate(type), value, undefined, node);
}
