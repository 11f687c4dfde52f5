/** `npm test sml-corpus`: holds the front end against Poly/ML's sources and regression tests. */
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parse } from '../../server/src/sml/syntax/parse.js';
import { whither } from '../../test/support/command.js';
import { polyMlSources } from './programs.js';

const NOT_STANDARD_ML = new Map([
  ['mlsource/extra/XWindows/XWINDOWS_R2_SIG.ML', 'bare specifications, with no signature around them'],
]);

const root = polyMlSources();

function filesUnder(folder: string): string[] {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => /\.(ML|sml)$/.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The files with an error, each being a program by itself. */
function rejected(files: readonly string[]): Set<string> {
  const folder = mkdtempSync(join(tmpdir(), 'whither-sml-'));
  writeFileSync(join(folder, 'all.mlb'), files.map((file) => `local "${join(root, file)}" in end`).join('\n'));
  writeFileSync(join(folder, 'whither.json'), JSON.stringify({ smlDialect: 'standard' }));
  const { stdout } = whither(folder, ['check', '.', '--format', 'json', '--no-cache']);
  rmSync(folder, { recursive: true });
  const diagnostics: { file: string; severity: string }[] = JSON.parse(stdout).diagnostics;
  return new Set(diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => relative(root, file)));
}

function report(claim: string, all: readonly string[], exceptions: readonly string[]): void {
  console.log(`${all.length - exceptions.length} of ${all.length} ${claim}`);
  for (const file of exceptions) console.log(`  not ${file}: ${NOT_STANDARD_ML.get(file) ?? 'a fault of Whither'}`);
}

const sources = ['basis', 'mlsource', 'Tests/Succeed'].flatMap(filesUnder);
const unparsed = sources.filter((file) => parse(file, readFileSync(join(root, file), 'latin1')).findings.length > 0);
report('files parse', sources, unparsed);

const [right, wrong] = ['Tests/Succeed', 'Tests/Fail'].map(filesUnder);
const errors = rejected([...right, ...wrong]);
const refused = right.filter((file) => errors.has(file));
report('right programs get no error', right, refused);
const accepted = wrong.filter((file) => !errors.has(file));
report('wrong programs are rejected', wrong, accepted);
process.exitCode = [...unparsed, ...refused].every((file) => NOT_STANDARD_ML.has(file)) ? 0 : 1;
