// Lays out the built extension in build/extension/, and packs it as whither.vsix.
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { ROOT, manifest, readJson } from './project.mjs';

const STAGE = join(ROOT, 'build/extension');
const BUNDLES = ['extension', 'server', 'analysis'];

/** What the parser needs at run time: binaries for Linux, macOS and Windows, on x64 and arm64, and WebAssembly. */
const PARSER_MODULES = {
  'tree-sitter': ['index.js', 'prebuilds'],
  'tree-sitter-c': ['bindings/node/index.js', 'src/node-types.json', 'prebuilds', 'tree-sitter-c.wasm'],
  'web-tree-sitter': ['tree-sitter.cjs', 'tree-sitter.wasm'],
  'node-gyp-build': ['index.js', 'node-gyp-build.js'],
};

function copy(from, to = from) {
  cpSync(join(ROOT, from), join(STAGE, to), { recursive: true });
}

/** A schema that completes and describes keys, and rejects nothing: the server reports each fault, in any editor. */
function hintsOf({
  description,
  default: usual,
  type,
  enum: choices,
  properties,
  propertyNames,
  items,
  additionalProperties,
}) {
  const others = typeof additionalProperties === 'object' ? hintsOf(additionalProperties) : undefined;
  const named = Object.entries(properties ?? {}).map(([key, rule]) => [key, hintsOf(rule)]);
  const listed = (propertyNames?.enum ?? []).map((key) => [key, others]);
  return {
    description,
    default: usual,
    examples: type === 'boolean' ? [true, false] : choices,
    properties: type === 'object' ? Object.fromEntries([...named, ...listed]) : undefined,
    additionalProperties: others,
    items: items && hintsOf(items),
  };
}

rmSync(STAGE, { recursive: true, force: true });
for (const bundle of BUNDLES) for (const ending of ['.cjs', '.cjs.map']) copy(`dist/${bundle}${ending}`);
for (const name of readdirSync(join(ROOT, 'dist'))) if (name.startsWith('analysis-code.')) copy(`dist/${name}`);
for (const [name, files] of Object.entries(PARSER_MODULES))
  for (const file of ['package.json', 'LICENSE', ...files])
    copy(`node_modules/${name}/${file}`, `dist/node_modules/${name}/${file}`);
for (const file of ['LICENSE', 'syntaxes', 'whither.schema.json', 'dist/diagnostics.md', 'dist/models']) copy(file);
copy('client/walkthrough', 'walkthrough');
copy('client/README.md', 'README.md');

const hints = { ...hintsOf(readJson('whither.schema.json')), allowComments: true, allowTrailingCommas: true };
writeFileSync(join(STAGE, 'whither.hints.json'), JSON.stringify(hints));

const extension = readJson('client/package.json');
// The editor's settings are the keys of whither.json.
const keys = Object.entries(readJson('whither.schema.json').properties).filter(([key]) => key !== '$schema');
const properties = Object.fromEntries(keys.map(([key, rule]) => [`whither.${key}`, rule]));
extension.contributes.configuration = { title: 'Whither', properties };
writeFileSync(join(STAGE, 'package.json'), JSON.stringify({ ...extension, version: manifest.version }, null, 2));
writeFileSync(join(STAGE, '.vscodeignore'), '**/*.map\n');

await createVSIX({
  cwd: STAGE,
  packagePath: join(ROOT, 'whither.vsix'),
  dependencies: false,
  allowMissingRepository: true,
});
