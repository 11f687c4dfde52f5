/** `npm run bench:record`: runs real programs under clang's call tracing, and writes bench/observed-calls. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Argument, Command } from 'commander';
import { corpusProgram } from '../corpus.js';
import { compileCommandsOf } from '../measure.js';
import { WORKLOADS } from './workloads.js';

type Name = keyof typeof WORKLOADS;

/** Unoptimised, so that no indirect call is made direct, and at a fixed address. */
const TRACED = ['-O0', '-gdwarf-4', '-w', '-fno-pie', '-fsanitize-coverage=trace-pc,indirect-calls'];

function build(root: string, folder: string): string {
  const objects = compileCommandsOf(root).map(({ directory, arguments: words }, index) => {
    const object = join(folder, `${index}.o`);
    execFileSync('clang', [...words.slice(1), ...TRACED, '-o', object], { cwd: directory });
    return object;
  });
  const program = join(folder, 'program');
  const tracer = fileURLToPath(new URL('tracer.c', import.meta.url));
  execFileSync('clang', ['-O2', '-no-pie', '-pthread', '-o', program, tracer, ...objects, '-lm', '-ldl']);
  return program;
}

function describe(program: string, addresses: readonly string[]): { name: string; file: string; line: number }[] {
  const options = { input: addresses.join('\n'), encoding: 'utf8', maxBuffer: Infinity } as const;
  const lines = execFileSync('addr2line', ['--functions', '--exe', program], options).split('\n');
  return addresses.map((_, index) => {
    const [file, line] = lines[2 * index + 1].split(':');
    return { name: lines[2 * index], file: basename(file), line: parseInt(line) };
  });
}

/** One site a line, as JSON. */
function summarise(program: string, trace: string): string[] {
  const calls = [...new Set(trace.trimEnd().split('\n'))].map((line) => line.split(' '));
  const [places, functions] = [0, 1].map((column) =>
    describe(
      program,
      calls.map((call) => call[column]),
    ),
  );
  const sites = new Map<string, { file: string; line: number; callees: Set<string> }>();
  places.forEach(({ file, line }, index) => {
    const name = calls[index][2] || functions[index].name;
    if (name === '??' || !line) throw new Error(`Cannot tell the call ${calls[index].join(' ')}, at ${file}:${line}.`);
    const site = sites.get(`${file}:${line}`) ?? { file, line, callees: new Set() };
    sites.set(`${file}:${line}`, site);
    site.callees.add(name);
  });
  return [...sites.values()]
    .sort((a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line)
    .map((site) => JSON.stringify({ ...site, callees: [...site.callees].sort() }));
}

async function record(name: Name): Promise<void> {
  const root = corpusProgram(name);
  const folder = mkdtempSync(join(tmpdir(), 'whither-record-'));
  try {
    const program = build(root, folder);
    const trace = join(folder, 'trace');
    await WORKLOADS[name]({ program, root, cwd: folder, env: { ...process.env, WHITHER_TRACE: trace } });
    const sites = summarise(program, readFileSync(trace, 'utf8'));
    writeFileSync(new URL(`../observed-calls/${name}.json`, import.meta.url), `[\n${sites.join(',\n')}\n]\n`);
    console.log(`${name}: ${sites.length} sites`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const NAMES = Object.keys(WORKLOADS) as Name[];

await new Command('npm run bench:record --')
  .addArgument(new Argument('[programs...]', 'default: all').choices(NAMES))
  .action(async (chosen: Name[]) => {
    for (const name of chosen.length > 0 ? chosen : NAMES) await record(name);
  })
  .parseAsync();
