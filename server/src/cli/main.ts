/** The `whither` command. */
import { createRequire } from 'node:module';
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { DEFAULT_PRECISION, PRECISIONS } from '../workspace/analysis.js';
import { messageOf } from '../workspace/wording.js';
import { calls, check, pointsTo } from './commands.js';
import { ExitStatus } from './exit-status.js';
import { flush, log } from './output.js';
import { printable } from './terminal.js';

const PATH_HELP = 'a folder, analysed as a whole program, or one file';

function analysing(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(new Option('--format <format>', 'what to print').choices(formats).default('text'))
    .addOption(
      new Option('--precision <level>', 'trade time for fewer targets').choices(PRECISIONS).default(DEFAULT_PRECISION),
    )
    .option('--stats', 'print phase times, graph sizes and peak memory on standard error');
}

async function finish(status: ExitStatus): Promise<never> {
  await flush();
  // The analysis thread is still waiting for questions.
  process.exit(status);
}

function defineCommands(): Command {
  const whither = new Command('whither')
    .description('Where can this go? Points-to and call analysis for C, with no build.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText('after', '\nExit status: 0 done; 1 an error or warning was found; 2 could not run.');

  analysing(whither.command('check'), ['text', 'json'])
    .description('report faults, such as a null that reaches a dereference')
    .argument('[path]', `${PATH_HELP} (default: the current folder)`)
    .option('--root <path>', 'the same as path')
    .action((path, options) => check(path, options).then(finish));

  analysing(whither.command('calls'), ['text', 'json', 'dot'])
    .description('list every call, and the functions that it may reach')
    .argument('[path]', `${PATH_HELP} (default: the current folder)`)
    .option('--root <path>', 'the same as path')
    .action((path, options) => calls(path, options).then(finish));

  analysing(whither.command('points-to'), ['text', 'json'])
    .description('list what the pointer at a position may point to')
    .argument('<position>', 'FILE:LINE:COLUMN, counted from 1')
    .option('--root <path>', `${PATH_HELP} (default: the current folder)`)
    .action((position, options) => pointsTo(position, options).then(finish));

  whither
    .command('lsp')
    .description('run the language server')
    .option('--stdio', 'talk on standard input and output (the default)')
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

defineCommands().parseAsync().catch(fail);
