/**
 * `npm run fuzz pointer-programs`: compiles and runs generated programs, and checks that every real target, callee, write and free is in
 * Whither's answer at each precision, and that each precision's callees contain the next one's. Each program is analysed
 * alone, and beside code that it never uses.
 */
import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, Option } from 'commander';
import { createMessageConnection } from 'vscode-languageserver/node';
import { PRECISIONS } from '../../server/src/workspace/configuration/configuration.js';
import type { CallSite, CallsResult, Position } from '../../server/src/workspace/results.js';
import { ballast } from '../support/ballast.js';
import { WHITHER } from '../support/command.js';
import { generateProgram, type Program, type Recipe } from './generate.js';
import { Judge, uncontained, type Answers } from './judge.js';
import { historiesOf, missesOf, type History } from './judge-accesses.js';
import { compileAndRun } from './run.js';
import { MEMORY_ROUTES, ROUTES } from './templates.js';

interface Options extends Recipe {
  readonly seed: number;
  readonly programs: number;
  readonly objects: number;
  readonly precision: readonly string[];
}

async function startServer(folder: string) {
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, '.cache') };
  const server = spawn(process.execPath, [WHITHER, 'lsp', '--stdio'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  server.on('exit', () => connection.dispose());
  connection.listen();
  const rootUri = pathToFileURL(folder).href;
  await connection.sendRequest('initialize', { processId: process.pid, rootUri, capabilities: {} });
  await connection.sendNotification('initialized', {});
  return {
    stop: () => server.kill(),
    async answers(precision: string): Promise<Answers> {
      await connection.sendNotification('workspace/didChangeConfiguration', { settings: { whither: { precision } } });
      await connection.sendRequest('whither/settled', {});
      const { calls } = await connection.sendRequest<CallsResult>('whither/calls', {});
      const ask =
        (method: string) =>
        <Result>({ file, line, column }: Position) =>
          connection.sendRequest<Result>(method, {
            textDocument: { uri: `${rootUri}/${file}` },
            position: { line: line - 1, character: column - 1 },
          });
      return { calls, pointsTo: ask('whither/pointsTo'), accesses: ask('whither/accesses') };
    },
  };
}

interface Totals {
  checked: number;
  /** Real writes and frees, each counted at every precision that is asked. */
  accesses: number;
  faults: number;
  /** By precision: how many answers there were, and how many names in them. */
  readonly named: Map<string, { answers: number; names: number }>;
}

interface Trial {
  readonly title: string;
  readonly folder: string;
  readonly program: Program;
  readonly judge: Judge;
  /** A question about accesses reads the whole program, so each precision takes the next few of these in turn. */
  readonly histories: History[];
  readonly precisions: readonly string[];
}

async function judgeAnswers(
  { title, folder, program, judge, histories, precisions }: Trial,
  options: Options,
  totals: Totals,
) {
  const server = await startServer(folder);
  let coarser: readonly CallSite[] | undefined;
  try {
    for (const precision of precisions) {
      const answers = await server.answers(precision);
      const { misses, named } = await judge.judge(answers);
      const { answers: count = 0, names = 0 } = totals.named.get(precision) ?? {};
      totals.named.set(precision, { answers: count + judge.facts.length, names: names + named });
      // A pointer that is lost stays lost, so the first probe of a journey that misses it shows the cause.
      const missed = new Set(misses.map(({ probe }) => probe));
      for (const { probe, message } of misses) {
        const follows = probe % (options.steps + 1) > 0 && missed.has(probe - 1);
        if (!follows) console.log(`${title} ${precision}: ${program.steps[probe]}: ${message}`);
      }
      const extra = coarser ? uncontained(coarser, answers.calls) : [];
      if (extra.length > 0)
        console.log(`${title} ${precision}: the coarser setting lacks ${extra.slice(0, 3).join(', ')}`);
      totals.faults += misses.length + extra.length;
      coarser = answers.calls;
      const chosen = histories.splice(0, options.objects);
      histories.push(...chosen);
      for (const history of chosen) {
        const { file, line } = history.place;
        const missing = missesOf(history, await answers.accesses(history.place));
        if (missing.length > 0)
          console.log(`${title} ${precision}: the accesses at ${file}:${line} lack ${missing.join(', ')}`);
        totals.accesses += history.events.size;
        totals.faults += missing.length;
      }
    }
  } finally {
    server.stop();
  }
}

async function checkSeed(seed: number, root: string, options: Options, totals: Totals) {
  // A few journeys leave less room for one's targets to stand in for another's.
  const journeys = Math.ceil(options.journeys / [1, 3, 12][seed % 3]);
  const folder = join(root, `${seed}`);
  const program = generateProgram(seed, { ...options, journeys, routes: [...ROUTES, ...MEMORY_ROUTES] });
  const output = compileAndRun(program, folder);
  const judge = new Judge(program, output);
  const histories = historiesOf(program, output).sort((a, b) => b.events.size - a.events.size);
  const trial = { folder, program, judge, histories, precisions: options.precision };
  totals.checked += judge.facts.length;
  await judgeAnswers({ ...trial, title: `${seed}` }, options, totals);
  writeFileSync(join(folder, 'ballast.c'), ballast());
  await judgeAnswers({ ...trial, title: `${seed} padded` }, options, totals);
}

async function main(options: Options) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'whither-pointers-')));
  const totals: Totals = { checked: 0, accesses: 0, faults: 0, named: new Map() };
  for (let seed = options.seed; seed < options.seed + options.programs; seed++)
    await checkSeed(seed, root, options, totals);
  const { checked, accesses, faults, named } = totals;
  for (const [precision, { answers, names }] of named)
    console.log(`${precision}: ${(names / answers).toFixed(2)} names an answer`);
  console.log(
    `${options.programs} seeds, ${checked} real targets and callees, ${accesses} real writes and frees, ${faults} faults`,
  );
  if (faults === 0) return rmSync(root, { recursive: true });
  console.log(`The programs are in ${root}, by seed.`);
  process.exitCode = 1;
}

const count = (text: string) => {
  if (!/^\d+$/.test(text)) command.error(`'${text}' is not a whole number.`);
  return Number(text);
};
const command: Command = new Command('npm run fuzz pointer-programs --')
  .option('--seed <number>', "the first program's seed", count, 1)
  .option('--programs <count>', 'how many seeds', count, 6)
  .option('--journeys <count>', 'how many pointers a large program follows', count, 70)
  .option('--objects <count>', 'how many objects are asked for their accesses, at each precision', count, 3)
  .option('--steps <count>', 'how many routes each pointer takes', count, 4)
  .option('--depth <count>', 'how deep routes are used within routes', count, 3)
  .addOption(new Option('--precision <names...>', 'coarsest first').choices(PRECISIONS).default(PRECISIONS))
  .action(main);
await command.parseAsync();
