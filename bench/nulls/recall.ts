/**
 * Removes null tests from real programs, one at a time, and counts how many removals get a new warning.
 * Usage: npm run bench mutants -- [--seed 1] [--each 20] [--skip 0] [--no-clang] [--no-whither] [PROGRAM...]
 */
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { LspClient, uriOf } from '../../test/support/lsp-client.js';
import { Random } from '../../test/support/random.js';
import { compileCommandsOf } from '../measure.js';
import { clangFinds, clangVersion } from './clang.js';
import { type Mutant, mutantsOf, mutatedText } from './mutants.js';
import { chosenPrograms, programFolder } from './programs.js';

interface Warning {
  readonly file: string;
  readonly line: number;
  readonly code: string;
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    each: { type: 'string', default: '20' },
    skip: { type: 'string', default: '0' },
    'no-clang': { type: 'boolean' },
    'no-whither': { type: 'boolean' },
  },
});

function sample(root: string): Mutant[] {
  const all = compileCommandsOf(root).flatMap(mutantsOf);
  console.error(`${root}: ${all.length} null tests guard a dereference`);
  const random = new Random(Number(options.seed));
  const count = Math.min(Number(options.each), all.length);
  return Array.from({ length: count }, () => all.splice(random.below(all.length), 1)[0]).slice(Number(options.skip));
}

/** For each mutant, the codes of its new warnings. They are edits to one running server, which answers as a fresh one would. */
async function whitherFinds(root: string, mutants: readonly Mutant[]): Promise<string[][]> {
  const client = await new LspClient().initialize([root]);
  const place = ({ file, line, code }: Warning): string => `${file}:${line} ${code}`;
  async function warnings(): Promise<Warning[]> {
    await client.settled();
    const { diagnostics } = await client.connection.sendRequest<{ diagnostics: Warning[] }>('whither/check', {});
    return diagnostics.filter(({ code }) => code === 'null-dereference' || code === 'unchecked-result');
  }
  try {
    const before = new Set((await warnings()).map(place));
    const found: string[][] = [];
    for (const mutant of mutants) {
      const uri = uriOf(mutant.command.file);
      await client.open(uri, mutatedText(mutant));
      found.push((await warnings()).filter((warning) => !before.has(place(warning))).map(({ code }) => code));
      console.error(`  checked ${found.length} of ${mutants.length}: ${found.at(-1)?.join(' ') || 'no new warning'}`);
      await client.close(uri);
    }
    return found;
  } finally {
    client.stop();
  }
}

if (!options['no-clang']) console.log(clangVersion());

const table: Record<string, Record<string, number>> = {};
const total: Record<string, number> = {};
for (const name of chosenPrograms(positionals)) {
  const root = programFolder(name);
  const mutants = sample(root);
  const whither = options['no-whither'] ? undefined : await whitherFinds(root, mutants);
  const clang = options['no-clang'] ? undefined : mutants.map(clangFinds);
  mutants.forEach(({ command, line, test }, index) => {
    const finders = [...(whither?.[index].length ? ['whither'] : []), ...(clang?.[index] ? ['clang'] : [])];
    console.error(`  ${relative(root, command.file)}:${line} ${test}: ${finders.join(', ') || 'missed'}`);
  });
  table[name] = {
    mutants: mutants.length,
    ...(whither && {
      Whither: whither.filter((codes) => codes.length > 0).length,
      'by null-dereference': whither.filter((codes) => codes.includes('null-dereference')).length,
    }),
    ...(clang && { clang: clang.filter(Boolean).length }),
  };
  for (const [column, count] of Object.entries(table[name])) total[column] = (total[column] ?? 0) + count;
}
console.table({ ...table, total });
