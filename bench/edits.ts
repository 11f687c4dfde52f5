/** `npm run bench edits`: how soon the server settles after an edit, as a share of its cold start. */
import { Argument, Command } from 'commander';
import { corpusProgram, PROGRAM_NAMES, type ProgramName } from './corpus.js';
import { replay, type Replay, type ReplayOptions } from './edits/replay.js';
import type { Kind } from './edits/script.js';
import { parseCount, percentile, startTable } from './table.js';

/** A wait that nobody notices meets any target. */
const UNNOTICED_MS = 100;
const MEMORY_GROWTH = 1.3;
const OTHER_KINDS: readonly Kind[] = ['declaration', 'macro', 'header', 'member', 'file', 'broken'];
/** Shares of the cold start in per cent, and megabytes. */
const TARGETS: Partial<Record<ProgramName, Targets>> = {
  lua: { median: 2, tail: 6, warm: 30, peak: 300 },
  sqlite: { median: 2, tail: 6, warm: 20, peak: 600 },
  redis: { median: 2, tail: 6, warm: 20, peak: 800 },
  cpython: { median: 1, tail: 4, warm: 20, peak: 1300 },
  postgres: { median: 0.3, tail: 2, warm: 15, peak: 3500 },
};

interface Targets {
  readonly median: number;
  readonly tail: number;
  readonly warm: number;
  readonly peak: number;
}

function rowsOf(
  { cold, warm, waits, hovers, memory: [early, late], peak, comparisons }: Replay,
  targets?: Targets,
): string[][] {
  const of = (wanted: Kind): number[] => waits.filter(({ kind }) => kind === wanted).map(({ time }) => time);
  const row = (label: string, time: number, percent?: number): string[] => {
    const share = (100 * time) / cold;
    const verdict =
      percent === undefined ? ['', ''] : [`${percent}%`, share <= percent || time < UNNOTICED_MS ? 'yes' : 'no'];
    return [label, `${time.toFixed(0)} ms`, `${share.toFixed(1)}%`, ...verdict];
  };
  const growth = late / early;
  return [
    row('Cold start', cold),
    row('Edit in a function body, median', percentile(of('body'), 0.5), targets?.median),
    row('The same, 95th percentile', percentile(of('body'), 0.95), targets?.tail),
    row('Edit that changes no constraint, median', percentile(of('neutral'), 0.5), 1),
    row('Hover during an update, 95th percentile', percentile(hovers, 0.95), 1),
    row('Warm restart', warm, targets?.warm),
    [
      'Peak memory',
      `${peak.toFixed(0)} MB`,
      '',
      ...(targets ? [`${targets.peak} MB`, peak <= targets.peak ? 'yes' : 'no'] : ['', '']),
    ],
    [
      `Memory after ${waits.length} edits, against ten`,
      `${late.toFixed(0)} MB`,
      `${growth.toFixed(2)}×`,
      `${MEMORY_GROWTH}×`,
      growth <= MEMORY_GROWTH ? 'yes' : 'no',
    ],
    ...OTHER_KINDS.filter((kind) => of(kind).length > 0).map((kind) =>
      row(`Edit of kind ${kind}, median`, percentile(of(kind), 0.5)),
    ),
    ...(comparisons > 0 ? [['Equal to a cold start', `${comparisons} times`, '', '', 'yes']] : []),
  ];
}

await new Command('npm run bench edits --')
  .addArgument(new Argument('[programs...]', 'default: lua, sqlite and redis').choices(PROGRAM_NAMES))
  .option('--edits <count>', 'how many edits to replay on each', parseCount, 1000)
  .option('--seed <number>', 'which edits', parseCount, 1)
  .option(
    '--verify <period>',
    'compare with a cold start in one of so many pairs of edits, and fail on a difference',
    parseCount,
  )
  .action(async (chosen: ProgramName[], options: ReplayOptions) => {
    const print = startTable(['Program', 'Measure'.padEnd(40), 'Figure', 'Share', 'Target', 'Met']);
    const usual: ProgramName[] = ['lua', 'sqlite', 'redis'];
    for (const name of chosen.length > 0 ? chosen : usual)
      for (const row of rowsOf(await replay(corpusProgram(name), options), TARGETS[name])) print([name, ...row]);
  })
  .parseAsync();
