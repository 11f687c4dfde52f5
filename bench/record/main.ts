/** `npm run bench record`: runs real programs under clang's call tracing, and writes bench/observed-calls. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { corpusProgram } from '../corpus.js';
import { countCalls, writeObserved } from '../observed.js';
import { requirePackages } from '../tools.js';
import { build } from './build.js';
import type { Workload } from './subject.js';
import { summarise } from './summarise.js';
import { WORKLOADS } from './workloads.js';

type Name = keyof typeof WORKLOADS;

async function record(name: Name): Promise<void> {
  const workload: Workload = WORKLOADS[name];
  const root = corpusProgram(name);
  const folder = mkdtempSync(join(tmpdir(), 'whither-record-'));
  try {
    const built = build(root, folder, workload.libraries?.(root, folder) ?? []);
    const trace = join(folder, 'trace');
    await workload.run({ program: built.program, root, cwd: folder, env: { ...process.env, WHITHER_TRACE: trace } });
    const sites = summarise(built, root, readFileSync(trace, 'utf8'));
    writeObserved(name, sites);
    console.log(`${name}: ${sites.length} sites, ${countCalls(sites)} calls`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const NAMES = Object.keys(WORKLOADS) as Name[];

await new Command('npm run bench record --')
  .addArgument(new Argument('[programs...]', 'default: all').choices(NAMES))
  .action(async (chosen: Name[]) => {
    requirePackages('Recording', ['clang', 'binutils']);
    for (const name of chosen.length > 0 ? chosen : NAMES) await record(name);
  })
  .parseAsync();
