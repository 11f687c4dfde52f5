/** What the libraries' functions do to the memory that their arguments point to. Their models say only where pointers go. */
import type { AccessKind } from '../../../../analysis/accesses.js';
import type { CallInstruction } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import { isVoidPointer, pairingsOf } from '../../../library/callbacks.js';
import { libraryName } from '../../../library/models.js';
import type { Entity, Routine } from '../../../link/program.js';
import { addressesOf } from '../../field/access-cells.js';
import { constantAt } from '../../field/file/addresses.js';
import { elementOf } from '../../field/memory/parts.js';
import { isOperator } from '../call-list.js';

/** Names, each with the position of an argument after a slash if that is not the first. */
function positions(list: string): ReadonlyMap<string, number> {
  const words = list.trim().split(/\s+/);
  return new Map(words.map((word) => word.split('/')).map(([name, at = '1']) => [name, Number(at) - 1]));
}

const FREED = positions(`
  free free_sized free_aligned_sized realloc reallocarray munmap mremap fclose pclose closedir freeaddrinfo freeifaddrs
  freelocale iconv_close event_free event_base_free event_config_free evbuffer_free bufferevent_free evconnlistener_free
  evhttp_free uv_freeaddrinfo g_free g_realloc g_realloc_n g_try_realloc g_slice_free1/2 g_strfreev g_error_free
  g_list_free g_list_free_1 g_list_free_full g_slist_free g_slist_free_1 g_slist_free_full g_ptr_array_free
  g_ptr_array_unref g_hash_table_destroy g_hash_table_unref g_object_unref vPortFree k_free`);

/** These copy what they free. */
const RESIZES = new Set(['realloc', 'reallocarray', 'mremap', 'g_realloc', 'g_realloc_n', 'g_try_realloc']);

/** The argument is written and not read, and the others before any `...` are only read. */
const FILLED = positions(`
  memset memcpy memmove mempcpy memccpy __whither_copy bcopy/2 bzero explicit_bzero strcpy strncpy stpcpy stpncpy strlcpy
  wcscpy wcsncpy wmemcpy wmemmove wmemset sprintf snprintf vsprintf vsnprintf asprintf vasprintf strftime read/2 pread/2
  recv/2 fread fgets gets getcwd readlink/2 realpath/2 stat/2 lstat/2 fstat/2 time gettimeofday clock_gettime/2
  localtime_r/2 gmtime_r/2 pipe posix_memalign strtol/2 strtoll/2 strtoul/2 strtoull/2 strtod/2 strtof/2 strtold/2`);

/** Whether a function prints or scans the arguments in its `...`. */
const FORMATTED = /(print|scan)f$|^(?:syslog|v?(?:err|warn)x?|error)$/;

export interface ArgumentEffect {
  readonly argument: number;
  readonly kind: AccessKind;
  /** In bytes, if the call or the parameter's type says. */
  readonly size: number | undefined;
}

/** A pointer to `const` is read, and any other is read and written, unless the tables above know better. */
export function effectsOfLibrary(routine: Routine, call: CallInstruction, callee: Entity): ArgumentEffect[] {
  const name = libraryName(callee.name) ?? callee.name;
  // The compiler's own operators, such as `__builtin_prefetch`, only look at an address, but for those that check a sum.
  if (isOperator(callee))
    return name.endsWith('_overflow') ? [{ argument: call.arguments.length - 1, kind: 'write', size: undefined }] : [];
  const { instructions } = routine.body;
  const { layout, constParameters } = callee.symbol;
  const parameters = layout.kind === 'function' ? layout.parameters : [];
  const length = lengthGiven(routine, call, parameters);
  return call.arguments.flatMap((value, argument): ArgumentEffect[] => {
    if (instructions.kindOf(value) !== 'pointer' || parameters.at(argument)?.kind === 'record') return [];
    const isExtra = layout.kind === 'function' && layout.variadic && argument >= parameters.length;
    const declared = parameters.at(argument);
    const pointee = declared?.kind === 'pointer' ? declared.pointee : addressesOf(routine).pointeeOf(value);
    if (pointee?.kind === 'function' || isOnlyHeld(callee, argument, declared)) return [];
    const as = (...kinds: AccessKind[]): ArgumentEffect[] =>
      kinds.map((kind) => ({ argument, kind, size: isExtra || !isVoidPointer(declared) ? undefined : length }));

    if (FREED.get(name) === argument) return RESIZES.has(name) ? as('read', 'free') : as('free');
    const format = isExtra ? FORMATTED.exec(name) : null;
    if (format?.[1] === 'scan') return as('write');
    if (format) return printed(routine, call, pointee, as);
    if (FILLED.has(name) && !isExtra) return as(FILLED.get(name) === argument ? 'write' : 'read');
    return constParameters[argument] ? as('read') : as('read', 'write');
  });
}

/** `%s` reads text, `%n` writes a number, and `%p` does neither. */
function printed(
  { body: { instructions } }: Routine,
  call: CallInstruction,
  pointee: LayoutType | undefined,
  as: (kind: AccessKind) => ArgumentEffect[],
): ArgumentEffect[] {
  const type = pointee && elementOf(pointee);
  if (type?.kind === 'record' || type?.kind === 'pointer' || type?.kind === 'float') return [];
  if (!type || type.size <= 1) return as('read');
  const format = call.arguments.map((value) => instructions.at(value)).find(({ op }) => op === 'string');
  if (format?.op !== 'string' || !format.text.endsWith('"')) return [...as('read'), ...as('write')];
  return [
    ...(/%[^%a-z]*l[sS]/.test(format.text) ? as('read') : []),
    ...(/%[hlzjt]*n/.test(format.text) ? as('write') : []),
  ];
}

/** The constant that a call gives as its function's only `size_t`. */
function lengthGiven(
  { body, home }: Routine,
  call: CallInstruction,
  parameters: readonly LayoutType[],
): number | undefined {
  const sizes = parameters.flatMap((type, index) =>
    type.kind === 'integer' && !type.signed && type.size === home.unit.pointerSize ? index : [],
  );
  return sizes.length === 1 ? constantAt(body.instructions, call.arguments.at(sizes[0])) : undefined;
}

/** A callback's data, or a `void *` that the model keeps: the library gives it back, and does not open it. */
export function isOnlyHeld(callee: Entity, argument: number, declared: LayoutType | undefined): boolean {
  if (pairingsOf(callee.symbol).some(({ passes }) => passes.some((each) => each.argument === argument))) return true;
  if (!isVoidPointer(declared) || callee.provider !== 'model') return false;
  return callee.routines.some(({ body: { instructions: code } }) => {
    const parameter = code.parameter(argument);
    const isParameter = (value: number): boolean => {
      const step = code.at(value);
      return step.op === 'convert' ? isParameter(step.operand) : value === parameter;
    };
    return code.find('store', ({ value }) => isParameter(value)) >= 0;
  });
}
