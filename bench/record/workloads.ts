/** What each program is made to do while its calls are recorded. */
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ProgramName } from '../corpus.js';
import { runRedis } from './redis.js';
import type { Subject } from './subject.js';

const DJPEG_SWITCHES = [
  ...['-bmp', '-gif', '-gif0', '-os2 -colors 16', '-targa', '-grayscale', '-rgb565', '-memsrc', '-report -verbose'],
  ...['-dct fast', '-dct float', '-nosmooth', '-fast', '-crop 32x32+16+16', '-skip 8,40', '-maxmemory 1'],
  ...['fs', 'none', 'ordered'].flatMap((kind) => [`-colors 8 -dither ${kind}`, `-colors 8 -onepass -dither ${kind}`]),
  ...Array.from({ length: 16 }, (_, index) => `-scale ${index + 1}/8`),
];

/** Those of Jim's own tests that use only the interpreter. */
const JIM_TESTS =
  `alias apply array concat dict dict2 error exists expand expr expr-new for format jim linsert list loop
  lrange lreplace lsearch lsort lsortcmd misc parse proc proc-new regexp rename return scan string subst tailcall try
  uplevel upvar while`.split(/\s+/);

/** A failure is a path worth recording too, so only a run that does not end by itself is a fault. */
function run({ program, cwd, env }: Subject, args: readonly string[]): void {
  const { error, signal } = spawnSync(program, args, { cwd, env, stdio: 'ignore', timeout: 300_000 });
  if (error ?? signal) throw new Error(`The run with '${args.join(' ')}' was stopped: ${error?.message ?? signal}`);
}

export const WORKLOADS = {
  redis: runRedis,
  expat: (subject) => run(subject, []),
  djpeg(subject) {
    for (const image of ['testorig.jpg', 'testimgari.jpg', 'testimgint.jpg', 'testorig12.jpg', 'testorig.ppm']) {
      const path = join(subject.root, 'testimages', image);
      for (const switches of DJPEG_SWITCHES) run(subject, [...switches.split(' '), path]);
    }
  },
  mujs: (subject) => run(subject, [fileURLToPath(new URL('mujs-workload.txt', import.meta.url))]),
  jim(subject) {
    for (const name of ['tests', 'tcltest.tcl']) {
      cpSync(join(subject.root, name), join(subject.cwd, name), { recursive: true });
    }
    for (const name of JIM_TESTS) run({ ...subject, cwd: join(subject.cwd, 'tests') }, [`${name}.test`]);
  },
} satisfies Partial<Record<ProgramName, (subject: Subject) => void | Promise<void>>>;
