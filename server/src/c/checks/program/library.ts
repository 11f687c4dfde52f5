/** What the checks need to know of a function whose body is not the user's. */
import type { Value } from '../../ir/instructions.js';
import type { Body } from '../../ir/unit.js';
import { BUILT_IN_HEADERS } from '../../library/headers.js';
import { libraryName } from '../../library/models.js';
import type { Entity } from '../../link/program.js';
import { subjectOf } from './flow.js';

/** The library functions whose meaning goes beyond how pointers flow. */
export type Role =
  | 'identity'
  | 'fill'
  | 'clear'
  | 'copy'
  | 'open'
  | 'release'
  | 'set-jump'
  | 'long-jump'
  | 'stop'
  | 'complain'
  | 'failed-assertion'
  /** It reports a broken precondition, and returns. */
  | 'failed-precondition'
  | 'compare'
  | 'find-character'
  | 'errno'
  | 'locale'
  | 'last-error'
  /** It fails only for wrong arguments, and tells of something that the program already holds. */
  | 'inquire'
  /** Its result depends on nothing but the numbers that it is given. */
  | 'compute';

const ROLES = new Map<string, Role>(
  Object.entries({
    identity: 'expect expect_with_probability assume_aligned',
    fill: 'memset',
    clear: 'bzero explicit_bzero',
    copy: 'memcpy memmove',
    open: 'fopen fdopen popen tmpfile opendir',
    release: 'free fclose pclose closedir',
    'set-jump': 'setjmp _setjmp sigsetjmp __sigsetjmp',
    'long-jump': 'longjmp _longjmp siglongjmp __longjmp_chk',
    stop: 'unreachable trap',
    compare: 'strcmp',
    'find-character': 'strchr strrchr',
    errno: '__errno_location __error _errno __errno',
    locale: 'setlocale',
    'last-error': 'dlerror',
    compute:
      'abs labs llabs ffs tolower toupper htons htonl ntohs ntohl gnu_dev_major gnu_dev_minor gnu_dev_makedev ' +
      'isalnum isalpha iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit',
    inquire: 'fstat fstat64 fstatfs fstatvfs getsockname getrlimit gettimeofday clock_gettime uname inet_ntop',
    'failed-assertion': '__assert_fail __assert_rtn __assert_func __assert _assert _wassert',
    'failed-precondition': 'g_return_if_fail_warning',
    complain: 'error error_at_line',
  }).flatMap(([role, names]) => names.split(' ').map((name) => [name, role as Role] as const)),
);

export function roleOf({ name, provider }: Pick<Entity, 'name' | 'provider'>): Role | undefined {
  if (provider === 'source') return undefined;
  if (name.startsWith('__builtin_')) return ROLES.get(name.slice(10)) ?? ROLES.get(libraryName(name) ?? '');
  if (provider === 'unknown' && libraryName(name) !== undefined) return undefined;
  const role = ROLES.get(name) ?? ROLES.get(libraryName(name) ?? '');
  return role === 'identity' || role === 'stop' ? undefined : role;
}

interface ModelResult {
  readonly mayBeNull: boolean;
  readonly allocated: boolean;
  /** It is a block of zeros, into which the model puts nothing. */
  readonly zeroed: boolean;
  /** The model tests an argument, which may be all that makes the result null. */
  readonly isConditional: boolean;
}

/** Reads off a model what its function returns. */
export function modelResult(entity: Entity): ModelResult {
  const bodies = entity.provider === 'model' ? entity.routines.map(({ body }) => body) : [];
  const sources = bodies.flatMap(resultSources);
  return {
    mayBeNull: sources.includes('null'),
    allocated: sources.some((source) => source.startsWith('__whither_allocate')),
    zeroed: sources.includes('__whither_allocate_zeroed') && !bodies.some(stores),
    isConditional: bodies.some(testsParameter),
  };
}

/** The keys of the library's public variables that a model sets, as `getopt` does `optarg`. */
export function variablesSetBy({ provider, routines }: Entity): string[] {
  return (provider === 'model' ? routines : []).flatMap(({ body: { instructions }, entities }) =>
    [...instructions].flatMap((step) => {
      const address = step.op === 'store' ? instructions.at(step.address) : undefined;
      const variable = address?.op === 'symbol' ? entities.get(address.symbol) : undefined;
      return variable?.symbol.external ? variable.key : [];
    }),
  );
}

function stores({ instructions }: Body): boolean {
  return [...instructions].some(({ op }) => op === 'store');
}

function testsParameter(body: Body): boolean {
  const tested = body.blocks.flatMap(({ exit }) => (exit.op === 'branch' ? [subjectOf(body, exit.condition)] : []));
  return tested.some((value) => body.instructions.opOf(value) === 'parameter');
}

/** `null` and the names of the intrinsics whose results the body may return. */
function resultSources({ blocks, instructions }: Body): string[] {
  const values = new Set<Value>();
  for (const { exit } of blocks) if (exit.op === 'return' && exit.value !== undefined) values.add(exit.value);
  const sources: string[] = [];
  for (const value of values) {
    const instruction = instructions.at(value);
    if (instruction.op === 'phi') for (const operand of instruction.operands) values.add(operand);
    else if (instruction.op === 'convert') values.add(instruction.operand);
    else if (instruction.op === 'constant' && instruction.kind === 'pointer' && instruction.value === 0)
      sources.push('null');
    else if (instruction.op === 'call') {
      const callee = instructions.at(instruction.callee);
      if (callee.op === 'symbol') sources.push(callee.symbol);
    }
  }
  return sources;
}

interface Contract {
  readonly noReturn: boolean;
  readonly nonNull: readonly number[];
}

/** The headers of ISO C. Any other name of the library is the project's to use, unless a system header declares it. */
const STANDARD_HEADER = /^(std(io|lib)|string|wchar|time|locale|setjmp|assert|ctype|math|threads)\.h$/;

/** What the checks may not see through: it can run any callback that the program has handed over. */
export function isOutside({ provider, isThirdParty }: Entity): boolean {
  return provider === 'unknown' || isThirdParty;
}

let builtInContracts: Map<string, Contract & { readonly isStandard: boolean }> | undefined;

/** The system's headers often promise less than the standard does, so the built-in ones are asked too. */
function readBuiltInContracts(): NonNullable<typeof builtInContracts> {
  const contracts: typeof builtInContracts = new Map();
  const declaration = /(\w+)\(([^;{}#]*?)\)\s+__attribute__\(\(([^;]*)\)\);/g;
  for (const [header, text] of BUILT_IN_HEADERS) {
    for (const [, name, parameters, attributes] of text.matchAll(declaration)) {
      const [declared, listed] = /__nonnull__(?:\(([\d, ]+)\))?/.exec(attributes) ?? [];
      const types = parameters.replace(/\([^()]*,[^()]*\)/g, '').split(',');
      const pointers = types.flatMap((type, index) => (type.includes('*') ? [index] : []));
      const nonNull = listed ? listed.split(',').map((position) => Number(position) - 1) : declared ? pointers : [];
      contracts.set(name, {
        noReturn: attributes.includes('__noreturn__'),
        nonNull,
        isStandard: STANDARD_HEADER.test(header),
      });
    }
  }
  return contracts;
}

export function contractOf(entity: Entity): Contract {
  const { noReturn = false, nonNull = [] } = entity.symbol.attributes;
  if (entity.provider === 'source') return { noReturn, nonNull };
  const known = (builtInContracts ??= readBuiltInContracts()).get(libraryName(entity.name) ?? '');
  const isOwn = isOutside(entity) || (!entity.symbol.system && entity.symbol.span !== undefined && !known?.isStandard);
  const builtIn = isOwn ? undefined : known;
  return {
    noReturn: noReturn || builtIn?.noReturn === true || roleOf(entity) === 'stop' || ALWAYS_RAISING.test(entity.name),
    nonNull: [...new Set([...nonNull, ...(builtIn?.nonNull ?? [])])],
  };
}

/** Whether a function without source may write through an argument. Only `scanf` and its kin write through `...`. */
export function writesThrough(entity: Pick<Entity, 'name' | 'provider' | 'symbol'>, index: number): boolean {
  const { constParameters, layout } = entity.symbol;
  if (constParameters[index] || roleOf(entity) === 'release') return false;
  const isVariadic = layout.kind === 'function' && layout.variadic && index >= layout.parameters.length;
  return !(isVariadic && entity.provider !== 'unknown' && /printf|syslog/.test(entity.name));
}

/** The functions of Lua's and PostgreSQL's interfaces that report an error by a jump: always, or if there is one. */
const ALWAYS_RAISING = /^(?:lua_error|luaL_(?:error|argerror|typeerror|typerror)|pg_re_throw)$/;
const RAISING = /^(?:lua_(?:callk?|yieldk?)|luaL_(?:check|opt)\w+|errfinish)$/;

/** Whether a function without source is known to be able to jump out. */
export function isKnownToJump(entity: Entity): boolean {
  const { provider, name } = entity;
  return provider !== 'source' && (roleOf(entity) === 'long-jump' || RAISING.test(name) || ALWAYS_RAISING.test(name));
}

/** Whether a library function runs its callbacks before it returns, on the caller's stack. */
export function callsBackAtOnce(entity: Entity): boolean {
  return isOneOf(entity, /^(?:qsort(?:_r)?|[blt]search|[lt]find|tdelete|twalk|tdestroy|n?ftw|scandir|glob|\w+_once)$/);
}

/** Whether it runs them where no `setjmp` of the caller can be live: on another thread, or at exit. */
export function startsAfresh(entity: Entity): boolean {
  return isOneOf(
    entity,
    /^(?:pthread_create|thrd_create|uv_thread_create(?:_ex)?|g_thread_(?:try_)?new|clone|atexit|at_quick_exit|on_exit)$/,
  );
}

function isOneOf({ name, provider }: Entity, names: RegExp): boolean {
  return provider === 'model' && names.test(libraryName(name) ?? name);
}
