/** `npm run bench scaling`: how the cost of `whither check` grows from a tenth of a very large input to all of it. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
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
  projects: {
    size: 250,
    files: (size) => Object.fromEntries(Array.from({ length: size }, (_, i) => projectFiles(i)).flat()),
  },
  bytes: {
    size: 1_800_000,
    files: (size) => {
      const row = (i: number): string =>
        lines(12, (j) => `0x${(((i * 12 + j) * 37) % 256).toString(16).padStart(2, '0')},`);
      const rows = lines(size / 12, (i) => `  ${row(i).replaceAll('\n', ' ').trimEnd()}`);
      return { 'main.c': `unsigned char image[] = {\n${rows}};\nint main(int count) { return image[count]; }` };
    },
  },
  members: {
    size: 10_000,
    files: (size) => ({
      'main.c': `#include <stdlib.h>\nstruct all {\n${lines(size, (i) => `int *p${i};`)}};\nstatic int target;
        int main(void) { struct all *all = calloc(1, sizeof *all), copy; if (!all) return 1;
        ${lines(size, (i) => `all->p${i} = &target;`)} copy = *all; return *copy.p0; }`,
    }),
  },
  nesting: {
    size: 40,
    files: (size) => ({
      'main.c': `#include <stdlib.h>\n#include <string.h>\nstruct s0 { int *p; void (*run)(void); };
        ${lines(size, (i) => `struct s${i + 1} { struct s${i} left, right; };`)}
        static struct s${size} all, other; static void f(void) {}
        int main(void) { struct s${size} *made = calloc(1, sizeof all), local = { 0 }; if (!made) return 1;
        all${'.left'.repeat(size)}.run = f; other = all; memcpy(made, &other, sizeof all); local = *made;
        local${'.left'.repeat(size)}.run(); }`,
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

/** Each has the same names as the others. */
function projectFiles(index: number): [string, string][] {
  const steps = lines(12, (i) => `static int step${i}(struct list *list) { return list->size + ${index}; }`);
  const texts = {
    'list.h':
      '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nstruct list { int size; char *name; };\nstruct list *make(void);\nint use(struct list *);',
    'list.c': `#include "list.h"\n${steps}int (*steps[])(struct list *) = { ${lines(12, (i) => `step${i},`)} };
      struct list *make(void) { return calloc(1, sizeof (struct list)); }`,
    'use.c': `#include "list.h"\nextern int (*steps[])(struct list *);
      int use(struct list *list) { list->name = strdup("x"); printf("%d", list->size); return steps[list->size](list); }`,
    'main.c': '#include "list.h"\nint main(void) { struct list *list = make(); if (list) use(list); free(list); }',
  };
  return Object.entries(texts).map(([name, text]) => [`project${index}/${name}`, text]);
}

function costOf(files: Files): Cost {
  const folder = mkdtempSync(join(tmpdir(), 'whither-scaling-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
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

new Command('npm run bench scaling --')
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
