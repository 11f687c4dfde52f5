/**
 * Counts the null fixes among Debian's patches that take a warning away, for Whither and for `clang --analyze`.
 * Tune on one half only: without --verbose, no single fix is named. fix-packages.ts says how they were chosen.
 */
import { resolve } from 'node:path';
import { Argument, Option, program } from 'commander';
import { WHITHER } from '../../test/support/command.js';
import { startTable } from '../table.js';
import { clangVersion } from './clang.js';
import { clangFindings, commandsFor, type Finding, whitherFindings } from './findings.js';
import { FIX_PACKAGES, type FixPackage, HALVES } from './fix-packages.js';
import { findingsFixed } from './fix-score.js';
import { type Fix, fixesOf } from './fix-trees.js';

interface Options {
  readonly half?: FixPackage['half'];
  readonly clang: boolean;
  readonly verbose?: boolean;
  readonly whither: string;
}

/** The findings that go with one fix, by column. */
type Outcome = Readonly<Record<(typeof COLUMNS)[number], readonly Finding[]>>;

const COLUMNS = ['Whither', 'information only', 'clang'] as const;

const findingsByTree = new Map<string, Finding[]>();

function whitherOn(root: string, { whither }: Options): Finding[] {
  const findings = findingsByTree.get(root) ?? whitherFindings(resolve(whither), root);
  findingsByTree.set(root, findings);
  return findings;
}

function isWarning({ severity }: Finding): boolean {
  return severity === 'warning' || severity === 'error';
}

function judge(fix: Fix, options: Options): Outcome {
  const files = fix.changed.map(({ file }) => file);
  if (commandsFor(fix.before, files).length === 0)
    throw new Error(`No function that ${fix.patch} changes is compiled in ${fix.before}.`);
  // The tree after is analysed only if some finding could go with the fix.
  const fixed = (findingsIn: (root: string) => Finding[]): Finding[] => {
    const before = findingsIn(fix.before);
    return findingsFixed(fix, before, []).length > 0 ? findingsFixed(fix, before, findingsIn(fix.after)) : [];
  };
  const warnings = fixed((root) => whitherOn(root, options).filter(isWarning));
  return {
    Whither: warnings,
    'information only': warnings.length > 0 ? [] : fixed((root) => whitherOn(root, options)),
    clang: options.clang ? fixed((root) => clangFindings(root, files)) : [],
  };
}

function describe(fix: Fix, outcome: Outcome): string {
  const lines = COLUMNS.flatMap((column) =>
    outcome[column].map(({ file, line, message }) => `${column}: ${file}:${line} ${message}`),
  );
  return [`  ${fix.patch} in ${fix.before}`, ...(lines.length > 0 ? lines : ['missed'])].join('\n    ');
}

function main(names: readonly string[], options: Options): void {
  if (options.clang) console.log(clangVersion());
  const columns = COLUMNS.filter((column) => options.clang || column !== 'clang');
  const print = startTable(['package'.padEnd(20), 'fixes', ...columns]);
  const printRow = (label: string, outcomes: readonly Outcome[]): void => {
    const counts = columns.map((column) => outcomes.filter((outcome) => outcome[column].length > 0).length);
    print([label, ...[outcomes.length, ...counts].map(String)]);
  };
  const chosen = FIX_PACKAGES.filter(({ name }) => names.length === 0 || names.includes(name));
  for (const half of options.half ? [options.half] : HALVES) {
    const total: Outcome[] = [];
    for (const subject of chosen.filter((each) => each.half === half)) {
      const fixes = fixesOf(subject);
      const outcomes = fixes.map((fix) => judge(fix, options));
      // Even a package's count would tell which held-out fixes are missed.
      if (half === 'tuning' || options.verbose) printRow(subject.name, outcomes);
      if (options.verbose) fixes.forEach((fix, index) => console.error(describe(fix, outcomes[index])));
      total.push(...outcomes);
    }
    if (total.length > 0) printRow(`all of ${half}`, total);
  }
}

program
  .name('npm run bench fixes --')
  .addArgument(new Argument('[packages...]', 'default: all').choices(FIX_PACKAGES.map(({ name }) => name)))
  .addOption(new Option('--half <half>', 'default: both').choices(HALVES))
  .option('--no-clang', 'leave out the comparison with clang')
  .option('--verbose', 'list each fix, with the findings that go with it')
  .option('--whither <file>', "another build's whither.cjs", WHITHER)
  .action(main)
  .parse();
