/** `npm run bench searches`: how long the questions about callers, paths and accesses take, at random functions and members. */
import { readFileSync } from 'node:fs';
import { Argument, Command } from 'commander';
import type { CallsResult } from '../server/src/workspace/results.js';
import type { AccessesResult } from '../server/src/workspace/search-results.js';
import { LspClient, uriOf } from '../test/support/lsp-client.js';
import { Random } from '../test/support/random.js';
import { corpusProgram, PROGRAM_NAMES, type ProgramName } from './corpus.js';
import { parseCount, percentile, startTable } from './table.js';

const COLUMNS = ['Program', 'Hover on a function', 'Path', 'Accesses', 'Likely accesses', 'Unlikely ones'];

async function measure(name: ProgramName, count: number): Promise<string[]> {
  const client = new LspClient(['--no-cache']);
  const [hovers, paths, accesses, likely, unlikely]: number[][] = [[], [], [], [], []];
  const timed = async <Result>(times: number[], answer: Promise<Result | null>): Promise<Result | null> => {
    const start = performance.now();
    const result = await answer;
    if (result) times.push(performance.now() - start);
    return result;
  };
  try {
    await (await client.initialize([corpusProgram(name)])).settled();
    const { calls } = await client.connection.sendRequest<CallsResult>('whither/calls', {});
    const random = new Random(1);
    while (accesses.length < count) {
      const { file, line, column, indirect } = random.pick(calls);
      const lines = readFileSync(file, 'latin1').split('\n');
      const members = [...lines[line - 1].matchAll(/(?<=->)\w/g)];
      if (members.length === 0 || indirect) continue;
      const ask = <Result>(method: string, at: number): Promise<Result> => client.ask(method, uriOf(file), line, at);
      if (await timed(hovers, ask('textDocument/hover', column)))
        await timed(
          paths,
          ask('whither/path', column).catch(() => null),
        );
      const answer = await timed(accesses, ask<AccessesResult>('whither/accesses', random.pick(members).index + 1));
      if (!answer) continue;
      unlikely.push(answer.accesses.filter((access) => access.unlikely).length);
      likely.push(answer.accesses.filter((access) => !access.unlikely).length);
    }
    const spread = (all: number[]): string => [0.5, 1].map((share) => percentile(all, share).toFixed(0)).join(' / ');
    return [name, ...[hovers, paths, accesses].map((times) => `${spread(times)} ms`), spread(likely), spread(unlikely)];
  } finally {
    client.stop();
  }
}

await new Command('npm run bench searches --')
  .description('Each figure is the median, and the most.')
  .addArgument(new Argument('[programs...]', 'default: lua, redis and postgres').choices(PROGRAM_NAMES))
  .option('--questions <count>', 'how many of each on each', parseCount, 15)
  .action(async (chosen: ProgramName[], { questions }: { questions: number }) => {
    const print = startTable(COLUMNS);
    const usual: ProgramName[] = ['lua', 'redis', 'postgres'];
    for (const name of chosen.length > 0 ? chosen : usual) print(await measure(name, questions));
  })
  .parseAsync();
