/** Runs the build tools that preparing and recording the programs need. */
import { execFileSync, spawnSync } from 'node:child_process';

/** Gives what the command printed. If it fails, the error holds its complaints. */
export function runTool(command: string, args: readonly string[], cwd?: string): string {
  return execFileSync(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'], encoding: 'utf8', maxBuffer: Infinity });
}

function isInstalled(name: string): boolean {
  const { stdout } = spawnSync('dpkg-query', ['--show', '--showformat=${Status}', name], { encoding: 'utf8' });
  return /ok installed/.test(stdout);
}

export function requirePackages(purpose: string, names: readonly string[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  throw new Error(`${purpose} needs Debian packages that are missing: apt-get install ${missing.join(' ')}`);
}
