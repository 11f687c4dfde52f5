/** Settled equals fresh. For a longer run, set WHITHER_EDIT_SEEDS; `npm run bench edits -- lua --verify 1` does it on real code. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { Client, uriOf } from './client.js';
import { EditedProgram } from './edited-program.js';

const SEEDS = Array.from({ length: Number(process.env.WHITHER_EDIT_SEEDS ?? 3) }, (_, seed) => seed);
const COMPARISONS = 5;
const POINTER = /\b(p|q|g|item|run|hook|list)\b/g;

function probesOf(root: string, files: Record<string, string | undefined>) {
  return Object.entries(files).flatMap(([name, text = '']) =>
    text.split('\n').flatMap((line, index) =>
      [...line.matchAll(POINTER)].map((match) => ({
        uri: uriOf(root, name),
        line: index + 1,
        column: match.index + 1,
      })),
    ),
  );
}

test.each(SEEDS)(
  'after random edits, answers equal those of a cold start (seed %d)',
  { timeout: 180_000 },
  async (seed) => {
    const random = new Random(seed);
    const program = new EditedProgram(random);
    const root = scratch();
    const client = await new Client().initialize([root]);
    const open = new Set<string>();
    let files: Record<string, string | undefined> = {};

    // Each change is typed into a buffer, or is made on disk, as by a branch switch.
    const publish = async () => {
      const before = files;
      files = program.files();
      for (const [name, text] of Object.entries(files).filter(([name, text]) => text !== before[name])) {
        const uri = uriOf(root, name);
        if (text === undefined || before[name] === undefined || name.endsWith('.json') || random.oneIn(4)) {
          if (text === undefined) rmSync(join(root, name));
          else writeFiles(root, { [name]: text });
          if (open.delete(name)) await client.close(uri);
        } else {
          await (open.has(name) ? client.change(uri, text) : client.open(uri, text));
          open.add(name);
        }
      }
    };

    let answered = 0;
    for (let comparison = 0; comparison < COMPARISONS; comparison++) {
      for (let left = 1 + random.below(12); left > 0 || !program.parses; left--) {
        program.change();
        await publish();
        if (!random.oneIn(4)) await client.settled();
      }
      const cold = await new Client(['--no-cache']).initialize([root]);
      for (const name of open) await cold.open(uriOf(root, name), files[name] ?? '');
      const probes = probesOf(root, files);
      const expected = await cold.answers(probes);
      cold.stop();
      expect(await client.answers(probes), JSON.stringify(files)).toEqual(expected);
      answered += expected.pointers.filter((answer) => answer !== null).length;
    }
    expect(answered).toBeGreaterThan(100);
  },
);
