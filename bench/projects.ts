/** `npm run bench projects [FOLDER…]`: what Whither makes of fresh checkouts with no settings. It fails on an error. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { cacheFolder } from '../scripts/cache-folder.mjs';
import { manifest, ROOT } from '../scripts/project.mjs';
import type { CallsResult, CheckResult, DoctorResult } from '../server/src/workspace/results.js';
import { downloadDebianSource } from './download.js';
import { startTable } from './table.js';
import { requirePackages } from './tools.js';

const DEBIAN_SOURCES = ['lwip', 'libuv1', 'galculator'];

function unpacked(name: string): string {
  const root = join(cacheFolder('projects'), name);
  if (existsSync(root)) return root;
  const scratch = mkdtempSync(join(tmpdir(), 'whither-project-'));
  try {
    const archive = downloadDebianSource(name, scratch);
    mkdirSync(root, { recursive: true });
    execFileSync('tar', ['xf', archive, '--strip-components=1'], { cwd: root });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return root;
}

function ask<Result>(command: string, cwd: string): Result {
  const args = [join(ROOT, manifest.bin.whither), command, '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0 && status !== 1) throw new Error(`whither ${command} failed in ${cwd}: ${stderr}`);
  return JSON.parse(stdout);
}

const given = process.argv.slice(2).map((folder) => resolve(folder));
if (given.length === 0) requirePackages('Reading galculator', ['libgtk-3-dev']);
const print = startTable([
  'Project',
  'Files read',
  'Skipped',
  'Programs',
  'Errors',
  'Indirect calls',
  'Incomplete',
  'Largest boundary',
]);
for (const root of given.length > 0 ? given : DEBIAN_SOURCES.map(unpacked)) {
  const { sources, skipped, programs, boundaries } = ask<DoctorResult>('doctor', root);
  const errors = ask<CheckResult>('check', root).diagnostics.filter(({ severity }) => severity === 'error');
  const calls = ask<CallsResult>('calls', root).calls.filter(({ indirect }) => indirect);
  const share = calls.filter(({ complete }) => !complete).length / Math.max(calls.length, 1);
  const counts = [sources, skipped, programs, errors, calls].map(({ length }) => String(length));
  const largest = boundaries.map(({ kind, name }) => `${kind} ${name}`).at(0) ?? 'none';
  print([basename(root), ...counts, `${Math.round(100 * share)}%`, largest]);
  if (errors.length > 0) process.exitCode = 1;
}
