/** Runs `clang --analyze`, and keeps its answers on mutants, which take long and do not depend on Whither. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { cacheFolder } from '../../scripts/cache-folder.mjs';
import { flagsOf, type Mutant, mutatedText } from './mutants.js';

const MOST_CALLERS = 5;
const NULL_WARNING = /:(\d+):\d+: warning: .*\bnull\b.*\[core\./gi;

export function clangVersion(): string {
  const { stdout, error } = spawnSync('clang', ['--version'], { encoding: 'utf8' });
  if (error) throw new Error('This benchmark compares with clang. Install it, or pass --no-clang.');
  return stdout.split('\n')[0];
}

/**
 * Whether clang gives the mutant a null warning that the original lacks. A whole file takes it minutes, so it starts
 * from the changed function and from its callers, each with a full budget, and follows their calls as usual.
 */
export function clangFinds(mutant: Mutant): boolean {
  const text = mutatedText(mutant);
  const starts = [mutant.inFunction, ...mutant.callers.slice(0, MOST_CALLERS)];
  const key = createHash('sha256').update([clangVersion(), ...flagsOf(mutant.command), ...starts, text].join('\0'));
  const kept = join(cacheFolder('clang-mutants'), key.digest('hex'));
  if (!existsSync(kept)) {
    const isFound = starts.some((start) => {
      const lines = warnedLines(mutant, text, start);
      const before = lines.length > 0 ? warnedLines(mutant, readFileSync(mutant.command.file, 'utf8'), start) : [];
      return lines.some((line) => !before.includes(line));
    });
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(kept, String(isFound));
  }
  return readFileSync(kept, 'utf8') === 'true';
}

function warnedLines({ command }: Mutant, text: string, start: string): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'whither-mutant-'));
  try {
    const file = join(folder, basename(command.file));
    writeFileSync(file, text);
    const flags = [...flagsOf(command), '-iquote', dirname(command.file), '-Xclang', `-analyze-function=${start}`];
    const options = { cwd: command.directory, encoding: 'utf8', maxBuffer: Infinity } as const;
    const { status, stderr } = spawnSync('clang', ['--analyze', ...flags, '-o', join(folder, 'report'), file], options);
    if (status !== 0) throw new Error(`clang failed on a mutant of ${command.file}:\n${stderr}`);
    return Array.from(stderr.matchAll(NULL_WARNING), (warning) => warning[1]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
