/** `npm run fuzz sml-programs`: runs generated programs under Poly/ML. Each escape and each result must have been predicted. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Command } from 'commander';
import { parseCount } from '../../../bench/table.js';
import { LspClient } from '../../support/lsp-client.js';
import { writeFiles } from '../../support/scratch.js';
import { generateProgram, instrument } from './programs.js';
import { compareValues } from './values.js';

const LINES = 60;

/** Each as `FILE LINE EXCEPTION` or `FILE LINE INTEGER`. */
function observe(folder: string, files: string[]) {
  // Poly/ML's optimiser crashes on a few programs. Any other refusal is the generator's fault.
  const excuse =
    'handle Fail why => if String.isSubstring "while compiling" why then print "\\ncrashed\\n" else raise Fail why';
  const input = files.map((file) => `use "runs/${file}" ${excuse};`).join('\n');
  const run = spawnSync('poly', ['-q', '--error-exit'], { cwd: folder, input, encoding: 'utf8', maxBuffer: Infinity });
  if (run.error) throw new Error(`poly could not be run (${run.error.message}); install Debian's polyml`);
  if (run.status !== 0) throw new Error(`poly refused a program in ${folder}:\n${run.stdout.slice(-2000)}`);
  const crashes = run.stdout.match(/^crashed$/gm)?.length ?? 0;
  console.log(
    `${files.length - crashes} of ${files.length} programs ran to their end; Poly/ML's compiler crashed on ${crashes}`,
  );
  const after = (word: RegExp) => [...run.stdout.matchAll(word)].map(([, rest]) => rest);
  return { escapes: after(/^escaped (.*)$/gm), returns: after(/^returned (.*)$/gm) };
}

/** `warned` has those that are warnings, and `refuted` those that a dry run took not to happen. */
async function predict(client: LspClient) {
  const { diagnostics } = await client.connection.sendRequest<{
    diagnostics: { file: string; line: number; code: string; severity: string; message: string; exception?: string }[];
  }>('whither/check', {});
  const fault = diagnostics.find(({ code }) => !/^(?:uncaught-exception|unreachable-handler|.*-match)$/.test(code));
  if (fault) throw new Error(`${fault.file}:${fault.line}: ${fault.message}`);
  const named = (some: typeof diagnostics) =>
    some.flatMap(({ file, line, exception }) => (exception ? `${basename(file)} ${line} ${exception}` : []));
  return {
    predictions: named(diagnostics),
    warned: named(diagnostics.filter(({ severity }) => severity === 'warning')),
    refuted: named(diagnostics.filter(({ message }) => message.includes('not with the constants'))),
  };
}

/** A run knows an exception that was declared in an expression only by its last name. */
function spellingsOf(prediction: string) {
  return [prediction, prediction.replace(/ \w+\.(?=E\d+$)/, ' ')];
}

const { programs, seed } = new Command('npm run fuzz sml-programs --')
  .option('--programs <count>', 'how many programs', parseCount, 100)
  .option('--seed <number>', 'the seed of the first', parseCount, 1)
  .parse()
  .opts<{ programs: number; seed: number }>();

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'whither-sml-')));
const files = Array.from({ length: programs }, (_, index) => {
  const file = `seed${seed + index}.sml`;
  const lines = generateProgram(seed + index, LINES);
  writeFiles(folder, {
    [`programs/${file}`]: lines.map(({ text }) => text).join('\n'),
    [`runs/${file}`]: instrument(lines, file),
  });
  return file;
});

const { escapes, returns } = observe(folder, files);
let isSound = escapes.length > 0 && returns.length > 0;
for (const precision of ['fast', 'balanced', 'deep']) {
  const root = join(folder, 'programs');
  writeFiles(root, { 'whither.json': JSON.stringify({ precision }) });
  const client = await new LspClient(['--no-cache']).initialize([root]);
  const { predictions, warned, refuted } = await predict(client);
  const values = await compareValues(client, root, returns);
  client.stop();
  const known = new Set(predictions.flatMap(spellingsOf));
  const missed = escapes.filter((escape) => !known.has(escape));
  const real = escapes.length - missed.length;
  const major = predictions.filter((prediction) => !/ (Overflow|Size)$/.test(prediction));
  const declarations = new Set(major.map((prediction) => prediction.replace(/ \S+$/, ''))).size;
  console.log(
    `${precision}: ${real} of ${escapes.length} escapes predicted; ${real} of ${major.length} diagnostics, on ${declarations} declarations, were real`,
  );
  const isReal = (prediction: string) => spellingsOf(prediction).some((spelling) => escapes.includes(spelling));
  const misjudged = refuted.filter(isReal);
  console.log(
    `  ${warned.filter(isReal).length} of ${warned.length} warnings were real, and ${misjudged.length} of the ${refuted.length} hints that a dry run refuted`,
  );
  console.log(
    `  ${returns.length - values.missed.length} of ${returns.length} results predicted; ${values.listed} answers listed all their values`,
  );
  for (const outcome of [...missed, ...misjudged, ...values.missed]) console.log(`  missed: ${outcome}`);
  isSound &&= missed.length === 0 && misjudged.length === 0 && values.missed.length === 0;
}
if (isSound) rmSync(folder, { recursive: true });
else console.log(`The programs are in ${folder}`);
process.exitCode = isSound ? 0 : 1;
