import type { BasicTypeName } from './ast.js';

/** What a token is to the grammar, at one place in the program. */
export type Role =
  | 'not-a-word'
  // Names
  | 'undeclared'
  | 'value'
  | 'typedef'
  // Reserved words
  | 'type'
  | 'tag'
  | 'qualifier'
  | 'storage'
  | 'statement'
  // Words that are names unless what follows them fits, or once the program has declared them
  | 'built-in-type'
  | 'modifier'
  | 'typeof'
  | 'attribute'
  | 'asm'
  | 'static-assert'
  | 'operator'
  | 'built-in';

/** Types that some compilers provide, and that headers declare for the others. */
export const BUILT_IN_TYPES = new Map<string, BasicTypeName>([
  ['bool', 'bool'],
  ['__builtin_va_list', 'va_list'],
  ['__builtin_ms_va_list', 'va_list'],
  ['__builtin_sysv_va_list', 'va_list'],
  ['__bit', 'bool'],
  ['__sbit', 'bool'],
  ['sbit', 'bool'],
  ['__sfr', 'char'],
  ['sfr', 'char'],
  ['sfr16', 'short'],
  ['__int128_t', 'int128'],
  ['__uint128_t', 'int128'],
  ['_Float16', 'float16'],
  ['__fp16', 'float16'],
  ['__bf16', 'float16'],
  ['_Float32', 'float'],
  ['_Decimal32', 'float'],
  ['_Float64', 'double'],
  ['_Float32x', 'double'],
  ['_Decimal64', 'double'],
  ['_Float64x', 'long double'],
  ['__float80', 'long double'],
  ['_Float128', 'float128'],
  ['__float128', 'float128'],
  ['__ibm128', 'float128'],
  ['_Decimal128', 'float128'],
]);

const WORDS: readonly (readonly [Role, string])[] = [
  ['type', 'void char short int long float double signed __signed __signed__ unsigned _Bool __auto_type'],
  ['type', '_Complex __complex __complex__ _Imaginary __int8 __int16 __int32 __int64 __int128'],
  ['tag', 'struct union enum'],
  ['qualifier', 'const __const __const__ volatile __volatile __volatile__ __restrict __restrict__ _Atomic'],
  ['qualifier', '_Nonnull _Nullable _Null_unspecified _Nullable_result'],
  ['storage', 'typedef extern static auto register _Thread_local __thread _Noreturn __inline __inline__'],
  ['statement', 'if else while do for switch case default break continue goto return __label__ __try'],
  ['built-in-type', [...BUILT_IN_TYPES.keys()].join(' ')],
  ['modifier', 'inline __forceinline restrict constexpr thread_local'],
  ['typeof', 'typeof __typeof __typeof__ typeof_unqual __typeof_unqual __typeof_unqual__ _BitInt'],
  ['attribute', '__attribute__ __attribute __declspec _Alignas alignas'],
  ['asm', 'asm _asm __asm __asm__'],
  ['static-assert', '_Static_assert static_assert'],
  ['operator', 'sizeof _Alignof alignof __alignof __alignof__ __real __real__ __imag __imag__'],
  ['built-in', '_Generic __builtin_choose_expr __builtin_types_compatible_p'],
  ['built-in', '__builtin_va_arg va_arg __builtin_offsetof offsetof'],
];

const KEYWORDS = new Map(WORDS.flatMap(([role, words]) => words.split(' ').map((word) => [word, role] as const)));

/** The role of a word that the program has not declared. */
export function initialRole(word: string): Role {
  return KEYWORDS.get(word) ?? 'undeclared';
}

/** A specifier that another type, even one that is only a name, may follow. */
export function isComplexWord(word: string): boolean {
  return word === '_Complex' || word === '_Imaginary' || word.startsWith('__complex');
}

/** A keyword that stays one, even if broken text seems to declare it. */
export function isReserved(word: string): boolean {
  return word === 'sizeof' || (word.startsWith('_') && KEYWORDS.has(word) && !BUILT_IN_TYPES.has(word));
}

/** Whether a word that has this role can stand where a name does. */
export function canBeName(role: Role): boolean {
  switch (role) {
    case 'not-a-word':
    case 'type':
    case 'tag':
    case 'qualifier':
    case 'storage':
    case 'statement':
      return false;
    default:
      return true;
  }
}
