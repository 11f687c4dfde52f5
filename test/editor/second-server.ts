/** An extension that starts clangd, as clangd's own does. That one is on no registry that the tests use. */
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { writeFiles } from '../support/scratch.js';

const SOURCE = `
const { LanguageClient } = require('vscode-languageclient/node');
const documentSelector = ['c', 'cpp'].map((language) => ({ scheme: 'file', language }));
exports.activate = () => new LanguageClient('clangd', { command: 'clangd', args: ['-j=1'] }, { documentSelector }).start();
`;

const MANIFEST = {
  ...{ name: 'second-server', publisher: 'test', version: '1.0.0', engines: { vscode: '^1.100.0' } },
  ...{ main: 'extension.cjs', activationEvents: ['onLanguage:c'], extensionKind: ['workspace'] },
};

/** Returns the path of its package. */
export async function packSecondServer() {
  const [cwd, packagePath] = [resolve('build/second-server'), resolve('build/second-server.vsix')];
  writeFiles(cwd, { 'package.json': JSON.stringify(MANIFEST), '.vscodeignore': '' });
  const stdin = { contents: SOURCE, resolveDir: resolve('.') };
  await build({ stdin, bundle: true, platform: 'node', external: ['vscode'], outfile: join(cwd, MANIFEST.main) });
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}
