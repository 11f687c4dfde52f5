/** What `__has_attribute` and `__has_builtin` answer: the same as gcc 12 does. */
import type { Token } from './token.js';

function wordsOf(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

const STANDARD_ATTRIBUTES = new Map([
  ['deprecated', 201904],
  ['fallthrough', 201904],
  ['maybe_unused', 201904],
  ['nodiscard', 202003],
]);

const GNU_ATTRIBUTES = wordsOf(`
  access alias aligned alloc_align alloc_size always_inline artificial assume_aligned cdecl cf_check cleanup cold common
  const constructor copy deprecated designated_init destructor error externally_visible fallthrough fastcall flatten
  force_align_arg_pointer format format_arg gcc_struct gnu_inline hot ifunc interrupt leaf malloc may_alias mode ms_abi
  ms_struct naked no_address_safety_analysis no_icf no_instrument_function no_profile_instrument_function no_reorder
  no_sanitize no_sanitize_address no_sanitize_coverage no_sanitize_thread no_sanitize_undefined no_split_stack
  no_stack_limit no_stack_protector nocf_check noclone nocommon noinit noinline noipa nonnull nonstring noplt noreturn
  nothrow optimize packed patchable_function_entry persistent pure regparm retain returns_nonnull returns_twice
  scalar_storage_order section sentinel simd stack_protect stdcall symver sysv_abi tainted_args target target_clones
  thiscall tls_model transparent_union unavailable uninitialized unused used vector_size visibility volatile
  warn_if_not_aligned warn_unused warn_unused_result warning weak weakref zero_call_used_regs`);

/** Without their prefix `__builtin_`. */
const BUILTINS = wordsOf(`
  FILE FUNCTION LINE add_overflow_p alloca_with_align apply apply_args assoc_barrier assume_aligned bswap16 bswap32
  bswap64 bswap128 choose_expr classify_type clear_padding constant_p convertvector cpu_init cpu_is cpu_supports
  dynamic_object_size expect expect_with_probability extract_return_addr fpclassify frame_address has_attribute
  isfinite isgreater isgreaterequal isinf_sign isless islessequal islessgreater isnormal isunordered longjmp
  mul_overflow_p object_size offsetof prefetch return return_address setjmp shuffle shufflevector
  speculation_safe_value sub_overflow_p trap types_compatible_p unreachable unwind_init va_arg_pack va_arg_pack_len
  va_copy va_end va_start __clear_cache`);

const BUILTIN_FAMILIES = [
  /^__builtin_(?:clz|ctz|clrsb|ffs|parity|popcount)(?:l|ll|imax)?$/,
  /^__builtin_(?:(?:add|sub|mul)|[su](?:add|sub|mul)l{0,2})_overflow$/,
  /^__builtin_(?:huge_val|inf|nans?|powi)(?:[fl]|f(?:16|32|64|128))?$/,
  /^__builtin___(?:mem(?:cpy|move|pcpy|set)|st[rp]n?cpy|strn?cat|v?(?:f|s|sn)?printf)_chk$/,
  /^__(?:atomic|sync)_(?:fetch_(?:and_)?(?:add|sub|and|or|xor|nand)|(?:add|sub|and|or|xor|nand)_(?:and_)?fetch)$/,
  /^__atomic_(?:(?:load|store|exchange|compare_exchange)(?:_n)?|test_and_set|clear|(?:thread|signal)_fence|(?:always|is)_lock_free)$/,
  /^__sync_(?:(?:bool|val)_compare_and_swap|lock_test_and_set|lock_release|synchronize)$/,
];

/** Built in under their own names as well as with the prefix. */
const LIBRARY_FUNCTIONS = wordsOf(`
  _Exit _exit abort abs aligned_alloc alloca bcmp bcopy bzero calloc exit fprintf fputc fputs free fscanf fwrite index
  isalnum isalpha isdigit islower isprint isspace isupper isxdigit labs llabs malloc memchr memcmp memcpy memmove
  mempcpy memset posix_memalign printf putc putchar puts realloc rindex scanf snprintf sprintf sscanf stpcpy stpncpy
  strcasecmp strcat strchr strcmp strcpy strcspn strdup strftime strlen strncasecmp strncat strncmp strncpy strndup
  strnlen strpbrk strrchr strspn strstr tolower toupper vfprintf vprintf vsnprintf vsprintf`);

/** Each also with the endings `f` and `l`. */
const MATH_FUNCTIONS = wordsOf(`
  acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs fdim floor fma fmax
  fmin fmod frexp hypot ilogb isinf isnan ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround modf
  nearbyint nextafter pow remainder rint round scalbn signbit sin sinh sqrt tan tanh tgamma trunc`);

/** `operand` is `name` or `scope::name`. Without a scope, GNU attributes count only if `acceptsGnu`. */
export function attributeVersion(operand: readonly Token[], acceptsGnu: boolean): number {
  const words = operand.filter(({ kind }) => kind === 'identifier').map(({ text }) => text.replace(/^__(.+)__$/, '$1'));
  if (words.length === 2) return Number(words[0] === 'gnu' && GNU_ATTRIBUTES.has(words[1]));
  return STANDARD_ATTRIBUTES.get(words[0]) ?? Number(acceptsGnu && GNU_ATTRIBUTES.has(words[0]));
}

export function hasBuiltin(name: string): boolean {
  const bare = name.replace(/^__builtin_/, '');
  return (
    (bare !== name && BUILTINS.has(bare)) ||
    LIBRARY_FUNCTIONS.has(bare) ||
    MATH_FUNCTIONS.has(bare) ||
    MATH_FUNCTIONS.has(bare.replace(/[fl]$/, '')) ||
    BUILTIN_FAMILIES.some((family) => family.test(name))
  );
}
