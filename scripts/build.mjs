// Bundles the command, the analysis thread, the language server and the extension into dist/.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';
import { tsImport } from 'tsx/esm/api';
import { ROOT, manifest } from './project.mjs';

/** `import text from './file?raw'` gives the file's text, as it does in vitest. */
const rawText = {
  name: 'raw-text',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -'?raw'.length)),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /./ }, ({ path, suffix }) =>
      suffix === '?raw' ? { contents: readFileSync(path), loader: 'text' } : undefined,
    );
  },
};

const common = {
  absWorkingDir: ROOT,
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // A package's CommonJS entry may hide its imports from the bundler.
  mainFields: ['module', 'main'],
  // Run-time dependencies are the native modules; everything else is bundled.
  external: ['vscode', ...Object.keys(manifest.dependencies ?? {})],
  // The analysis runs as a script, which has no `import()`.
  supported: { 'dynamic-import': false },
  sourcemap: true,
  sourcesContent: false,
  plugins: [rawText],
  logLevel: 'warning',
};

/** Compiles the library models, so that no start has to. */
async function buildModels() {
  const outdir = resolve(ROOT, 'dist/models');
  await build({ ...common, outdir, sourcemap: false, entryPoints: { compile: 'scripts/compile-models.ts' } });
  await promisify(execFile)(process.execPath, [resolve(outdir, 'compile.cjs'), outdir]);
  rmSync(resolve(outdir, 'compile.cjs'));
}

rmSync(resolve(ROOT, 'dist'), { recursive: true, force: true });
await Promise.all([
  buildModels(),
  // The solver is also a library. `npm run lint types` checks it, so here its declarations are only written.
  build({ ...common, entryPoints: { 'solver/index': 'solver/src/index.ts' }, format: 'esm', outExtension: {} }),
  // Node 20 runs no TypeScript.
  build({
    absWorkingDir: ROOT,
    entryPoints: ['examples/facts/*.ts'],
    outdir: 'dist/examples/facts',
    format: 'esm',
    target: 'node20',
  }),
  promisify(execFile)(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'solver', '--noCheck'], {
    cwd: ROOT,
  }),
  build({ ...common, entryPoints: { whither: 'server/src/cli/launch.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({
    ...common,
    entryPoints: {
      command: 'server/src/cli/main.ts',
      analysis: 'server/src/workspace/thread/launch.ts',
      server: 'server/src/lsp/main.ts',
      extension: 'client/src/extension.ts',
    },
  }),
  // One function, for the launcher to call.
  build({
    ...common,
    entryPoints: { 'analysis-code': 'server/src/workspace/thread/main.ts' },
    outExtension: {},
    banner: { js: '(function (require, __dirname) {"use strict";' },
    footer: { js: '})' },
  }),
]);
chmodSync(resolve(ROOT, manifest.bin.whither), 0o755);

// Cached units are keyed by the code that made them.
const filename = resolve(ROOT, 'dist/analysis-code.js');
const bundled = readFileSync(filename, 'utf8');
const hash = createHash('sha256').update(bundled).update(JSON.stringify(manifest.dependencies)).digest('hex');
// One character beyond ASCII, in a comment or a regular expression, makes the whole text slow to read.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const code = bundled.replace('WHITHER_BUILD_HASH', hash).replace(/[\x80-\uffff]/g, escape);
writeFileSync(filename, code);

// Bytecode for every function, so that a start compiles none. V8 accepts it only under the flags that it was saved with.
setFlagsFromString('--no-lazy');
const script = new Script(code, { filename });
setFlagsFromString('--lazy');
const saveBytecode = () => writeFileSync(`${filename}.${cachedDataVersionTag()}.cache`, script.createCachedData());
saveBytecode();
// The threads that compile or check start under these.
const { tuneForPasses } = await tsImport('../server/src/workspace/compile/tuning.ts', import.meta.url);
tuneForPasses();
saveBytecode();

// Diagnostics link to this page.
copyFileSync(resolve(ROOT, 'docs/diagnostics.md'), resolve(ROOT, 'dist/diagnostics.md'));
