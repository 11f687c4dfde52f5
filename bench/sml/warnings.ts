/** `npm run bench sml-warnings -- NAME=FOLDER…`: holds the warnings on real projects against their labels. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Command } from 'commander';
import { whither } from '../../test/support/command.js';
import { startTable } from '../table.js';

interface Line {
  readonly file: string;
  readonly line: number;
}

interface Label extends Line {
  readonly exception: string;
  readonly real: boolean;
}

interface Diagnostic extends Line {
  readonly code: string;
  readonly severity: string;
  readonly exception?: string;
  readonly trace: readonly Line[];
}

const { projects }: { projects: Record<string, { tuned: boolean; warnings: Label[] } | undefined> } = JSON.parse(
  readFileSync(new URL('warning-labels.json', import.meta.url), 'utf8'),
);

function keyOf({ file, line }: Line, exception?: string): string {
  return `${basename(file)}:${line} ${exception}`;
}

const program = new Command('npm run bench sml-warnings --')
  .argument('<projects...>', `each as NAME=FOLDER, where NAME is one of ${Object.keys(projects).join(', ')}`)
  .parse();
const print = startTable(['Project   ', 'Tuned on', 'Errors', 'Warnings', 'Real', 'Hints']);
for (const given of program.args) {
  const [, name = '', folder] = /^(\w[\w-]*)=(.+)$/.exec(given) ?? [];
  const labels = Object.hasOwn(projects, name) ? projects[name] : undefined;
  if (!labels) throw new Error(`${given} is not NAME=FOLDER for a labelled project`);
  const { stdout, stderr } = whither(folder, ['check', '.', '--no-cache', '--format', 'json']);
  if (!stdout) throw new Error(`${name} could not be checked: ${stderr}`);
  const { diagnostics }: { diagnostics: Diagnostic[] } = JSON.parse(stdout);
  const uncaught = diagnostics.filter(({ code }) => code === 'uncaught-exception');
  const found = uncaught.flatMap(({ severity, trace, exception }) =>
    severity === 'warning' ? keyOf(trace[0], exception) : [],
  );
  const known = new Map(labels.warnings.map((label) => [keyOf(label, label.exception), label.real]));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const real = found.filter((key) => known.get(key)).length;
  print([
    name,
    labels.tuned ? 'yes' : 'no',
    ...[errors, found.length, real, uncaught.length - found.length].map(String),
  ]);
  const faults = [
    ...found.flatMap((key) => (known.has(key) ? [] : `has no label: ${key}`)),
    ...[...known].flatMap(([key, isReal]) =>
      isReal && !found.includes(key) ? `is real, and no longer a warning: ${key}` : [],
    ),
  ];
  for (const fault of faults) console.error(`${name}: ${fault}`);
  if (errors > 0 || faults.length > 0) process.exitCode = 1;
}
