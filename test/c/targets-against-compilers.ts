/** `npm test targets`: holds the tables of predefined macros against each real compiler that is installed. */
import { spawnSync } from 'node:child_process';
import { machineOf, type Family } from '../../server/src/c/targets/machine.js';
import { MacroSet } from '../../server/src/c/targets/macro-set.js';
import { predefinedFor } from '../../server/src/c/targets/predefined.js';

const CORES =
  'arm7tdmi arm926ej-s cortex-m0plus cortex-m3 cortex-m7 cortex-m23 cortex-m33 cortex-r5 cortex-a9 cortex-a53';
const HARD_FLOAT = '-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16';
const CLANG_TRIPLES = `x86_64-linux-gnu i686-linux-gnu aarch64-linux-gnu aarch64-none-elf thumbv7em-none-eabi
  thumbv6m-none-eabi riscv32-unknown-elf riscv64-linux-gnu x86_64-pc-windows-msvc i686-pc-windows-msvc
  aarch64-pc-windows-msvc x86_64-w64-mingw32 i686-w64-mingw32 x86_64-apple-macos11 arm64-apple-macos11`;

/** The command, and the triple that Whither would choose for it. */
const COMMANDS: readonly (readonly [string, string])[] = [
  ...CORES.split(' ').map((core) => [`arm-none-eabi-gcc -mcpu=${core}`, 'arm-none-eabi'] as const),
  [`arm-none-eabi-gcc ${HARD_FLOAT} -Os -std=c99`, 'arm-none-eabi'],
  ['arm-none-eabi-gcc -march=armv8-m.main -mthumb -mcmse -fno-short-enums -fshort-wchar', 'arm-none-eabi'],
  ['arm-none-eabi-gcc -march=armv7-a -mbig-endian -mfpu=neon -mfloat-abi=softfp', 'arm-none-eabi'],
  ['arm-linux-gnueabihf-cpp', 'arm-linux-gnueabihf'],
  ['aarch64-linux-gnu-cpp', 'aarch64-linux-gnu'],
  ['riscv64-linux-gnu-cpp', 'riscv64-linux-gnu'],
  ['riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32', 'riscv32-unknown-elf'],
  ['riscv64-unknown-elf-gcc -march=rv32imafc_zicsr -mabi=ilp32f', 'riscv32-unknown-elf'],
  ['riscv64-unknown-elf-gcc', 'riscv64-unknown-elf'],
  ['xtensa-lx106-elf-gcc', 'xtensa-lx106-elf'],
  ['avr-gcc -mmcu=atmega328p -std=gnu11', 'avr'],
  ['avr-gcc -mmcu=atmega2560 -std=gnu11', 'avr'],
  ['avr-gcc -mmcu=attiny85 -std=gnu11', 'avr'],
  ['x86_64-linux-gnu-gcc -O2 -mavx2 -fopenmp -funsigned-char -ffreestanding', 'x86_64-linux-gnu'],
  ['x86_64-linux-gnu-gcc -march=x86-64-v2 -Ofast -std=c11', 'x86_64-linux-gnu'],
  ['x86_64-linux-gnu-gcc -m32', 'i686-linux-gnu'],
  ...CLANG_TRIPLES.split(/\s+/).map((triple) => [`clang --target=${triple}`, triple] as const),
];

/** The macros that programs and headers choose their code by. Each must be defined by both or by neither, and alike. */
const COMPARED = new RegExp(
  `^(${[
    '__SIZEOF_(?!FLOAT(80|128))\\w+|__U?INT(8|16|32|64|PTR|MAX)_(TYPE|MAX)__|__(SIZE|PTRDIFF|WCHAR)_TYPE__',
    '__(INT|LONG|SIZE)_MAX__|__(FLT|DBL|LDBL)_MANT_DIG__|__BIGGEST_ALIGNMENT__|__CHAR_UNSIGNED__|__BYTE_ORDER__|__LP64__',
    '__(arm|thumb2?|aarch64|x86_64|i386|xtensa|XTENSA|AVR|linux|unix|APPLE|ELF|MINGW(32|64)|clang)__|__riscv(_xlen|_flen)?',
    '__riscv_(mul|atomic|compressed|float_abi_\\w+)|__AVR_(AT\\w+|ARCH|[23]_BYTE_PC)__|_WIN(32|64)|_M_(X64|ARM64)',
    '__ARM_(ARCH|ARCH_[4-7]\\w*__|ARCH_8M_\\w+|NEON|PCS_VFP|EABI__|SIZEOF_\\w+|FEATURE_CMSE)|__ARME[BL]__|__SOFTFP__',
    '__(SSE2|SSE4_2|AVX2?|OPTIMIZE|OPTIMIZE_SIZE|FAST_MATH|STRICT_ANSI|STDC_VERSION|STDC_HOSTED)__|_OPENMP',
  ].join('|')})$`,
);

/** Compilers spell one number or type in several ways. */
function meaningOf(value: string | undefined) {
  if (value === undefined || /^__/.test(value)) return value;
  if (/^\d/.test(value)) return String(BigInt(value.replace(/[UL]+$/i, '')));
  const words = value.split(' ').filter((word) => word !== 'int' && word !== 'signed');
  return words.sort().join(' ');
}

let [checked, differences] = [0, 0];
for (const [command, triple] of COMMANDS) {
  const [program, ...switches] = command.split(' ');
  const { status, stdout } = spawnSync(program, [...switches, '-E', '-dM', '-x', 'c', '-'], { encoding: 'utf8' });
  if (status !== 0) {
    console.log(`not installed: ${command}`);
    continue;
  }
  const machine = machineOf(triple, program === 'clang' ? program : ('gcc' satisfies Family));
  const own = machine ? predefinedFor(machine, { switches, standard: /-std=(\S+)/.exec(command)?.[1] }) : '';
  const names = new Set(Array.from((stdout + own).matchAll(/^#define (\w+)/gm), ([, name]) => name));
  const [real, ours] = [new MacroSet(stdout), new MacroSet(own)];
  for (const name of [...names].filter((each) => COMPARED.test(each))) {
    if (meaningOf(real.get(name)) === meaningOf(ours.get(name))) continue;
    console.log(`${command}: ${name} is ${real.get(name)}, and the table has ${ours.get(name)}`);
    differences++;
  }
  checked++;
}
console.log(`${checked} of ${COMMANDS.length} commands checked, ${differences} differences`);
process.exitCode = differences > 0 || checked === 0 ? 1 : 0;
