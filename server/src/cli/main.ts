/** The `whither` command. */
import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { PRECISIONS } from '../workspace/configuration/configuration.js';
import { messageOf, printable } from '../workspace/wording.js';
import { ExitStatus } from './exit-status.js';
import { facts } from './facts.js';
import { flush, log } from './output.js';
import { pointsTo, raises, values, why } from './position-commands.js';
import { calls, check, doctor } from './program-commands.js';
import { accesses, callers, path as pathTo } from './search-commands.js';
import { offerThread } from './session.js';
import { solve } from './solve.js';

const PATH_HELP = 'a folder, analysed as a whole program, or one file (default: the current folder)';
const NO_CACHE_HELP = 'neither read nor write the cache of compiled files and warnings';
const EXAMPLES = `
Examples:
  whither check src                      report the faults of the program in src/
  whither points-to src/main.c:12:5      what may this pointer point to?
  whither why src/main.c:12:5 on_close   how does on_close get there?
  whither accesses src/main.c:30:9       who writes, frees or reads this?
  whither path on_close                  how does main get to on_close?

Exit status: 0 done; 1 an error or warning was found; 2 could not run.`;

function analysing(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json', ...formats]).default('text'))
    .addOption(
      new Option('--precision <level>', 'trade time for fewer targets; balanced, unless whither.json sets it').choices(
        PRECISIONS,
      ),
    )
    .option('--no-cache', NO_CACHE_HELP)
    .option('--stats', 'print phase times, graph sizes and peak memory on standard error');
}

function aboutProgram(command: Command, ...formats: string[]): Command {
  return analysing(command, formats).argument('[path]', PATH_HELP).option('--root <path>', 'the same as path');
}

function aboutPosition(command: Command): Command {
  return analysing(command, [])
    .argument('<position>', 'FILE:LINE:COLUMN, counted from 1')
    .option('--root <path>', PATH_HELP);
}

function aboutFunction(command: Command): Command {
  return analysing(command, [])
    .argument('<function>', 'NAME, NAME@FILE where several share a name, or FILE:LINE:COLUMN')
    .option('--root <path>', PATH_HELP);
}

async function finish(status: ExitStatus): Promise<never> {
  await flush();
  // The analysis thread is still waiting for questions.
  process.exit(status);
}

function defineCommands(): Command {
  const whither = new Command('whither')
    .description('Where can this go? Pointers, calls and nulls in C; exceptions and values in Standard ML.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText('after', EXAMPLES);

  aboutProgram(whither.command('check'), 'sarif')
    .description('report faults, such as a null that reaches a dereference')
    .option('--baseline <file>', 'leave out the findings of an earlier report, in JSON or SARIF')
    .option('--doubtful', 'also report the nulls that need data in a state that nothing is seen to make')
    .action((path, options) => check(path, options).then(finish));

  aboutProgram(whither.command('calls'), 'dot')
    .description('list every call, and the functions that it may reach')
    .action((path, options) => calls(path, options).then(finish));

  aboutPosition(whither.command('points-to'))
    .description('list what a C pointer may point to')
    .action((position, options) => pointsTo(position, options).then(finish));

  aboutPosition(whither.command('accesses'))
    .description('list what writes, frees or reads a C variable, a member, or what a dereference leads to')
    .option('--pointee', 'ask about what the pointer at the position points to')
    .option('--all', 'also print the unlikely accesses, which JSON always has')
    .option('--why <place>', 'show how the access at FILE:LINE or FILE:LINE:COLUMN gets at the memory')
    .action((position, options) => accesses(position, options).then(finish));

  aboutFunction(whither.command('callers'))
    .description('list the calls that may reach a function, and where it is registered')
    .action((name, options) => callers(name, options).then(finish));

  aboutFunction(whither.command('path'))
    .description('show a shortest chain of calls from an entry to a function')
    .option('--from <function>', 'start from this function')
    .action((name, options) => pathTo(name, options).then(finish));

  aboutPosition(whither.command('raises'))
    .description('list the exceptions that a Standard ML function may raise')
    .action((position, options) => raises(position, options).then(finish));

  aboutPosition(whither.command('values'))
    .description('describe the values of a Standard ML expression')
    .action((position, options) => values(position, options).then(finish));

  aboutPosition(whither.command('why'))
    .description('show how a target, callee or exception gets to a position')
    .argument('<target>', 'its name, as points-to, calls or raises prints it')
    .action((position, target, options) => why(position, target, options).then(finish));

  whither
    .command('facts')
    .description("write a C program's pointer statements as JSON Lines, for an analysis of your own")
    .argument('[path]', PATH_HELP)
    .option('--root <path>', 'the same as path')
    .option('--no-cache', NO_CACHE_HELP)
    .option('--stats', 'print phase times, graph sizes and peak memory on standard error')
    .action((path, options) => facts(path, options).then(finish));

  whither
    .command('solve')
    .description('solve a file in the constraint language')
    .argument('<file>', 'the file, such as flow.constraints')
    .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json', 'dot']).default('text'))
    .option('--stats', 'print graph sizes on standard error')
    .action((file, options) => solve(file, options).then(finish));

  aboutProgram(whither.command('doctor'))
    .description('show where flags came from, and what could not be read')
    .action((path, options) => doctor(path, options).then(finish));

  whither
    .command('lsp')
    .description('run the language server')
    .option('--stdio', 'talk on standard input and output (the default)')
    .option('--no-cache', NO_CACHE_HELP)
    .option('--clientProcessId <id>', 'exit when this process has ended')
    // A bundle of its own, so that other commands do not load it.
    .action(() => void createRequire(__filename)('./server.cjs'));

  return whither;
}

function fail(error: unknown): Promise<never> {
  if (!(error instanceof CommanderError)) {
    log(`whither: ${printable(messageOf(error))}`);
  } else if (error.exitCode === 0) {
    return finish(ExitStatus.Done);
  } else if (error.code !== 'commander.help') {
    const message = error.message.replace(/^error: |\.$/g, '').replaceAll('\n', ' ');
    log(`whither: ${printable(message)}; see \`whither --help\``);
  }
  return finish(ExitStatus.CouldNotRun);
}

/** `thread` is an analysis thread that has already been started. */
export function run(thread: Worker | undefined): void {
  offerThread(thread);
  defineCommands().parseAsync().catch(fail);
}
