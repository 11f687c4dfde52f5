/**
 * Compiles and runs the generated programs, to prove that each faulty one crashes and that no repaired one does.
 * Usage: npm run test:null-programs -- [SEED [all | one]], where `one` takes one kind of control flow for each pair.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateTwins, type Program } from './generate.js';

const folder = mkdtempSync(join(tmpdir(), 'whither-null-programs-'));

/** How the program ends without an argument, and with one. */
function endings(program: Program) {
  for (const [name, text] of Object.entries(program)) writeFileSync(join(folder, name), text);
  const flags = ['-w', '-O0', '-D_Nonnull=', '-D_Nullable=', '-o', 'program'];
  execFileSync('gcc', [...flags, ...Object.keys(program)], { cwd: folder });
  return [[], ['absent']].map((args) => {
    const { signal, status } = spawnSync(join(folder, 'program'), args, { cwd: folder, timeout: 10_000 });
    return signal ?? status;
  });
}

let [count, wrong] = [0, 0];
try {
  for (const { name, faulty, repaired } of generateTwins(
    Number(process.argv[2] ?? 1),
    process.argv[3] === 'one' ? 'one' : 'all',
  )) {
    const ends = [...endings(faulty), ...endings(repaired)].join(' ');
    count++;
    if (ends === '0 SIGSEGV 0 0') continue;
    wrong++;
    console.log(`${name}: ended with ${ends}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(`In ${count - wrong} of ${count} pairs, the faulty program crashes and its twin does not.`);
process.exitCode = wrong > 0 ? 1 : 0;
