import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

/** The built command. `npm test` builds it first. */
export const WHITHER = resolve('dist/whither.cjs');

export function whither(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: Infinity } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [WHITHER, ...args], options);
  return { status, stdout, stderr };
}
