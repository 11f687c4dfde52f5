/** A compiler's predefined macros, from tables. `npm test targets` holds them against real compilers. */
import { defineArchitecture } from './architectures.js';
import { defineDataModel } from './data-model.js';
import { isClang, isMicrosoft, type Family, type Machine, type System } from './machine.js';
import { lastMatch, MacroSet } from './macro-set.js';
import { applyStandard, applySwitches, SHORT_ENUMS } from './switches.js';

/** The flags that macros depend on. */
export interface Dialect {
  /** In GCC's spelling, where it has one. */
  readonly switches: readonly string[];
  readonly standard?: string;
}

const ATOMIC_TYPES = 'BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER'.split(' ');
const ORDERS = `__ATOMIC_RELAXED=0 __ATOMIC_CONSUME=1 __ATOMIC_ACQUIRE=2 __ATOMIC_RELEASE=3 __ATOMIC_ACQ_REL=4
  __ATOMIC_SEQ_CST=5`;
const GNU = `__STDC__ __STDC_UTF_16__ __STDC_UTF_32__ __NO_INLINE__ __FINITE_MATH_ONLY__=0 __REGISTER_PREFIX__=
  __USER_LABEL_PREFIX__= __PRAGMA_REDEFINE_EXTNAME __GCC_ATOMIC_TEST_AND_SET_TRUEVAL`;
const CLANG = '__clang__ __llvm__ __clang_major__=14 __clang_minor__=0 __clang_patchlevel__=0';
const CLANG_AS_GNU = `${CLANG} ${GNU} __GNUC__=4 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=1 __VERSION__="14.0.0"`;
const MICROSOFT = '_MSC_VER=1930 _MSC_FULL_VER=193000000 _MSC_BUILD _MSC_EXTENSIONS _INTEGRAL_MAX_BITS=64 _MT';

const BY_FAMILY: Record<Family, string> = {
  gcc: `${GNU} __GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __VERSION__="12.2.0" __GCC_IEC_559=2`,
  clang: CLANG_AS_GNU,
  armclang: `${CLANG_AS_GNU} __ARMCC_VERSION=6190000 __ARMCOMPILER_VERSION=6190000`,
  msvc: MICROSOFT,
  'clang-cl': `${MICROSOFT} ${CLANG}`,
  armcc: '__STDC__ __CC_ARM __ARMCC_VERSION=5060960',
  iar: '__STDC__ __IAR_SYSTEMS_ICC__=9 __ICCARM__ __VER__=9030001',
};

const LINUX = '__ELF__ __linux__ __linux __unix__ __unix';
const BY_SYSTEM: Record<System, string> = {
  linux: `${LINUX} __gnu_linux__`,
  android: `${LINUX} __ANDROID__`,
  macos: `__APPLE__ __MACH__ __APPLE_CC__=6000 __USER_LABEL_PREFIX__=_ __STDC_NO_THREADS__
    __ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__=110000`,
  windows: '_WIN32',
  none: '__ELF__',
};

const MICROSOFT_PROCESSORS: Readonly<Record<string, string>> = {
  x86: '_M_IX86=600',
  x86_64: '_M_X64=100 _M_AMD64=100',
  arm: '_M_ARM=7',
  aarch64: '_M_ARM64',
};

function defineWindows(macros: MacroSet, machine: Machine, switches: readonly string[]): void {
  const isWide = macros.get('__SIZEOF_POINTER__') === '8';
  macros.define('_WIN64', isWide);
  if (!isMicrosoft(machine)) {
    macros.define('WIN32 __WIN32 __WIN32__ WINNT __WINNT __WINNT__ __MINGW32__ __MSVCRT__');
    macros.define('WIN64 __WIN64 __WIN64__ __MINGW64__', isWide);
    macros.define('UNICODE', switches.includes('-municode'));
    return macros.define('_X86_ __USER_LABEL_PREFIX__=_', machine.architecture === 'x86');
  }
  const runtime = lastMatch(switches, /^-(M[DT]|LD)d?$/)?.[0] ?? '';
  macros.define(MICROSOFT_PROCESSORS[machine.architecture] ?? '');
  macros.define('_DLL', runtime.startsWith('-MD'));
  macros.define('_DEBUG', runtime.endsWith('d'));
  macros.define('_CHAR_UNSIGNED', switches.includes('-funsigned-char'));
}

/** The widest compare-and-swap that the processor has, in bytes. */
function widestAtomic(macros: MacroSet, { architecture }: Machine): number {
  if (architecture === 'arm') return { 7: 4, 15: 8 }[macros.get('__ARM_FEATURE_LDREX') ?? ''] ?? 0;
  if (architecture.startsWith('riscv')) return macros.get('__riscv_atomic') ? Number(architecture.slice(-2)) / 8 : 0;
  return architecture === 'avr' || architecture === 'xtensa' ? 0 : 8;
}

function defineAtomics(macros: MacroSet, machine: Machine): void {
  const widest = widestAtomic(macros, machine);
  macros.define(ORDERS);
  if (machine.family === 'msvc') return;
  for (let size = 1; size <= widest; size *= 2) macros.define(`__GCC_HAVE_SYNC_COMPARE_AND_SWAP_${size}`);
  for (const type of ATOMIC_TYPES)
    macros.set(`__GCC_ATOMIC_${type}_LOCK_FREE`, widest >= (type === 'LLONG' ? 8 : 4) ? 2 : 1);
}

/** As `#define` lines. */
export function predefinedFor(machine: Machine, { switches, standard }: Dialect): string {
  const { architecture, system, family } = machine;
  const macros = new MacroSet();
  macros.define(`__STDC_HOSTED__ ${BY_FAMILY[family]} ${BY_SYSTEM[system]}`);
  defineDataModel(macros, machine);
  defineArchitecture(macros, machine, switches);
  defineAtomics(macros, machine);
  if (system === 'windows') defineWindows(macros, machine, switches);
  if (isClang(machine)) macros.define(macros.get('__ARM_BIG_ENDIAN') ? '__BIG_ENDIAN__' : '__LITTLE_ENDIAN__');
  macros.define(SHORT_ENUMS, architecture === 'arm' && system === 'none' && !isClang(machine));
  applyStandard(macros, family === 'msvc' || family === 'armcc' ? 'c89' : 'gnu17');
  if (standard !== undefined) applyStandard(macros, standard);
  applySwitches(macros, switches);
  return macros.toString();
}

/** A real compiler's macros, with the flags that it was not given. */
export function predefinedWith(text: string, { switches, standard }: Dialect): string {
  const macros = new MacroSet(text);
  macros.define(SHORT_ENUMS, macros.get('__ARM_SIZEOF_MINIMAL_ENUM') === '1');
  if (standard !== undefined) applyStandard(macros, standard);
  applySwitches(macros, switches);
  return macros.toString();
}
