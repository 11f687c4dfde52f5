/** `npm run bench:scaling`: how the cost of `whither check` grows from a tenth of a very large input to all of it. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { manifest, ROOT } from '../scripts/project.mjs';
import { startTable } from './table.js';

type Files = Record<string, string>;

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

const MOST_SECONDS = 120;

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
}

const INPUTS = {
  table: {
    size: 100_000,
    files: (size) => ({
      'main.c': `${lines(size / 100, (i) => `static int run${i}(void) { return ${i}; }`)}
        static const struct { const char *name; int (*run)(void); } table[] = {
        ${lines(size, (i) => `{ "entry${i}", run${i % (size / 100)} },`)}};
        int main(int count, char **words) { return table[count].run() + *table[count].name; }`,
    }),
  },
  switch: {
    size: 10_000,
    files: (size) => ({
      'main.c': `${lines(size, (i) => `static int v${i};`)}
        int main(int count, char **words) { int *p = &count; switch (count) {
        ${lines(size, (i) => `case ${i}: p = &v${i}; break;`)}} return *p; }`,
    }),
  },
  function: {
    size: 20_000,
    files: (size) => ({
      'main.c': `int main(int count, char **words) { int *v0 = &count;
        ${lines(size / 2, (i) => `int n${i} = *v${i}, *v${i + 1} = &n${i};\nif (n${i} > ${i}) *v${i + 1} += *v${i >> 1};`)}
        return count; }`,
    }),
  },
  files: {
    size: 2_000,
    files: (size) => ({
      'module.h': '#include <stdlib.h>\nstruct module { struct module *next; int (*run)(struct module *); };\n',
      'main.c': `#include "module.h"\nstruct module *make0(void);\nstruct module *make${size}(void) { return 0; }
        int main(void) { for (struct module *m = make0(); m; m = m->next) m->run(m); }`,
      ...Object.fromEntries(Array.from({ length: size }, (_, i) => [`module${i}.c`, moduleText(i)])),
    }),
  },
} satisfies Record<string, { size: number; files(size: number): Files }>;

function moduleText(index: number): string {
  return `#include "module.h"
    struct module *make${index + 1}(void);
    static int run(struct module *self) { return self->next != 0; }
    static struct module module = { 0, run };
    struct module *make${index}(void) { module.next = make${index + 1}(); return &module; }`;
}

function costOf(files: Files): Cost {
  const folder = mkdtempSync(join(tmpdir(), 'whither-scaling-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const args = [join(ROOT, manifest.bin.whither), 'check', folder, '--stats', '--no-cache', '--format', 'json'];
    const run = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: MOST_SECONDS * 1000 });
    if (run.status !== 0) throw new Error(`whither check failed: ${run.error?.message ?? run.stdout + run.stderr}`);
    // Past a limit, the cost would be that of less work.
    for (const { message } of JSON.parse(run.stdout).diagnostics) console.error(message);
    const statistic = (label: string): number => parseFloat(run.stderr.split(label)[1]);
    return { seconds: statistic('processor time (ms)') / 1000, megabytes: statistic('peak memory (MB)') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

type Name = keyof typeof INPUTS;
const NAMES = Object.keys(INPUTS) as Name[];

new Command('npm run bench:scaling --')
  .addArgument(new Argument('[inputs...]', 'default: all').choices(NAMES))
  .action((chosen: Name[]) => {
    const print = startTable(['Input', 'Size', 'Processor time', 'A tenth', 'Ratio', 'Peak memory']);
    for (const name of chosen.length > 0 ? chosen : NAMES) {
      const { size, files } = INPUTS[name];
      const [tenth, whole] = [size / 10, size].map((count) => costOf(files(count)));
      const times = [whole, tenth].map(({ seconds }) => `${seconds.toFixed(1)} s`);
      const ratio = `${(whole.seconds / tenth.seconds).toFixed(1)}×`;
      print([name, size.toLocaleString('en'), ...times, ratio, `${whole.megabytes} MB`]);
    }
  })
  .parse();
