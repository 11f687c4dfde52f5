/** `npm run bench hovers`: how long a hover on a random pointer takes, as a share of the server's cold start. */
import { readFileSync } from 'node:fs';
import { Argument, Command } from 'commander';
import type { CallsResult, PointsToResult } from '../server/src/workspace/results.js';
import { LspClient, uriOf } from '../test/support/lsp-client.js';
import { Random } from '../test/support/random.js';
import { corpusProgram, PROGRAM_NAMES, type ProgramName } from './corpus.js';
import { parseCount, percentile, startTable } from './table.js';

/** As an editor that watches files, so that the server need not. */
const CAPABILITIES = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

async function measure(name: ProgramName, count: number): Promise<string[]> {
  const root = corpusProgram(name);
  const client = new LspClient(['--no-cache']);
  try {
    const start = performance.now();
    await (await client.initialize([root], CAPABILITIES)).settled();
    const cold = performance.now() - start;
    const { calls } = await client.connection.sendRequest<CallsResult>('whither/calls', {});
    const random = new Random(1);
    const [times, lengths]: number[][] = [[], []];
    let incomplete = 0;
    // Any word on a line with a call. Those that are no pointer, or name the callee, are not counted.
    while (times.length < count) {
      const { file, line } = random.pick(calls);
      const text = readFileSync(file, 'latin1').split('\n')[line - 1];
      const words = [...text.matchAll(/\b[a-z_]\w*\b(?!\s*\()/gi)];
      if (words.length === 0) continue;
      const place = [uriOf(file), line, random.pick(words).index + 1] as const;
      const before = performance.now();
      await client.hover(...place);
      const time = performance.now() - before;
      const answer = await client.ask<PointsToResult | null>('whither/pointsTo', ...place);
      if (!answer || /^\w*"/.test(answer.expression)) continue;
      times.push(time);
      lengths.push(answer.targets.length);
      if (!answer.complete) incomplete++;
    }
    const slow = percentile(times, 0.95);
    return [
      ...[name, `${(cold / 1000).toFixed(1)} s`, `${percentile(times, 0.5).toFixed(0)} ms`, `${slow.toFixed(0)} ms`],
      ...[`${((100 * slow) / cold).toFixed(1)}%`, String(percentile(lengths, 0.5))],
      `${((100 * incomplete) / count).toFixed(0)}%`,
    ];
  } finally {
    client.stop();
  }
}

await new Command('npm run bench hovers --')
  .addArgument(new Argument('[programs...]', 'default: lua, redis and postgres').choices(PROGRAM_NAMES))
  .option('--hovers <count>', 'how many on each', parseCount, 300)
  .action(async (chosen: ProgramName[], { hovers }: { hovers: number }) => {
    const print = startTable([
      'Program',
      'Cold start',
      'Median',
      '95th percentile',
      'Share',
      'Median targets',
      'Incomplete',
    ]);
    const usual: ProgramName[] = ['lua', 'redis', 'postgres'];
    for (const name of chosen.length > 0 ? chosen : usual) print(await measure(name, hovers));
  })
  .parseAsync();
