// Installs code-server, which is VS Code served to a browser, for the real-editor test.
// It needs the Debian packages that .ci/run names.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from './cache-folder.mjs';

const VERSION = '4.100.3';

function npm(cwd, args, env = {}) {
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'inherit', 'inherit'],
  });
}

function install(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  // Its install scripts download binaries from outside the registry, so their work is done here instead.
  npm(folder, ['install', '--ignore-scripts', '--save-exact', `code-server@${VERSION}`]);
  npm(folder, ['rebuild', 'argon2'], { npm_config_build_from_source: 'true' });

  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  npm(vscode, ['install', '--omit=dev', '--ignore-scripts']);
  npm(vscode, ['rebuild', '@vscode/spdlog', 'native-watchdog']);
  npm(join(vscode, 'extensions'), ['install', '--omit=dev', '--ignore-scripts']);
  rmSync(join(vscode, 'node_modules.asar'), { force: true });
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  const ripgrep = join(vscode, 'node_modules/@vscode/ripgrep/bin');
  mkdirSync(ripgrep, { recursive: true });
  symlinkSync('/usr/bin/rg', join(ripgrep, 'rg'));
}

/** Returns code-server's entry script, and installs it the first time. */
export function ensureCodeServer() {
  const folder = cacheFolder(`code-server-${VERSION}`);
  const mark = join(folder, '.installed');
  if (!existsSync(mark)) {
    install(folder);
    writeFileSync(mark, '');
  }
  return join(folder, 'node_modules/code-server/out/node/entry.js');
}
