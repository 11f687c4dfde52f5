// Installs the locked dependencies, unless they are there already. It needs no installed package.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, readJson } from './project.mjs';

const OLDEST_NODE = 20;

function isInstalled([folder, { version, optional }]) {
  const path = join(folder, 'package.json');
  return existsSync(join(ROOT, path)) ? readJson(path).version === version : optional === true;
}

if (Number.parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`Whither needs Node ${OLDEST_NODE} or later; this is ${process.version}.`);
  process.exit(1);
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  console.log('Installing dependencies…');
  // Native modules come prebuilt, so no install script is needed. The shell finds npm.cmd on Windows.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts', { cwd: ROOT, stdio: 'inherit', shell: true });
  process.exit(status ?? 1);
}
