/** What each program is made to do while its calls are recorded. */
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ProgramName } from '../corpus.js';
import { glibFlags } from '../corpus/gstreamer.js';
import { buildRestOfCpython, runCpython } from './cpython.js';
import { runNginx } from './nginx.js';
import { runRedis } from './redis.js';
import type { Subject, Workload } from './subject.js';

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

function runDjpeg(subject: Subject): void {
  for (const image of ['testorig.jpg', 'testimgari.jpg', 'testimgint.jpg', 'testorig12.jpg', 'testorig.ppm']) {
    const path = join(subject.root, 'testimages', image);
    for (const switches of DJPEG_SWITCHES) run(subject, [...switches.split(' '), path]);
  }
}

function runJim(subject: Subject): void {
  for (const name of ['tests', 'tcltest.tcl']) {
    cpSync(join(subject.root, name), join(subject.cwd, name), { recursive: true });
  }
  for (const name of JIM_TESTS) run({ ...subject, cwd: join(subject.cwd, 'tests') }, [`${name}.test`]);
}

/** Each line of the workload is a pipeline. */
function runGstreamer(subject: Subject): void {
  writeFileSync(join(subject.cwd, 'input'), 'A line of text.\n'.repeat(2000));
  const pipelines = readFileSync(new URL('gstreamer-workload.txt', import.meta.url), 'utf8');
  for (const pipeline of pipelines.trimEnd().split('\n')) run(subject, [pipeline]);
}

export const WORKLOADS = {
  redis: { run: runRedis },
  expat: { run: (subject) => run(subject, []) },
  djpeg: { run: runDjpeg },
  mujs: { run: (subject) => run(subject, [fileURLToPath(new URL('mujs-workload.txt', import.meta.url))]) },
  jim: { run: runJim },
  cpython: { libraries: buildRestOfCpython, run: runCpython },
  nginx: { libraries: () => ['-lcrypt', '-lpcre2-8', '-lz'], run: runNginx },
  gstreamer: { libraries: () => glibFlags('--libs'), run: runGstreamer },
} satisfies Partial<Record<ProgramName, Workload>>;
