import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { corpusProgram } from '../../bench/corpus.js';
import type { Listing } from '../../server/src/lsp/protocol.js';
import type { CallsResult, Step, WhyResult } from '../../server/src/workspace/results.js';
import { Client, uriOf } from '../lsp/client.js';
import { Random } from '../support/random.js';

const QUESTIONS = 200;
const FIRST_STEPS: Record<string, RegExp> = {
  function: /^the address of `/,
  variable: /^the address of `|supplies it|is (declared|made) here/,
  string: /^the string is written here|supplies it/,
  heap: /allocates it|supplies it/,
};
/** The last thing that happens in one function, and the first that may then happen in another. */
const HANDOVERS = [
  [/passe[sd] (it )?(to|through)/, /./],
  [/returns it$/, /gives it back|passes/],
  [/stored in|copied|writes it|passes through/, /read from|copied|writes it|passes through|after a copy|^so this/],
  [/./, /^after a copy/],
  [/taken for the object that follows$/, /./],
];

const linesOf = (file: string) => readFileSync(file, 'latin1').split('\n');

/** Lua closes each function and table in the first column. */
function definitionOf({ file, line }: Step) {
  return `${file} ${linesOf(file).findIndex((text, index) => index >= line - 1 && text.startsWith('}'))}`;
}

function follows(before: Step, after: Step) {
  const last = before.message.split('; ').at(-1) ?? '';
  const isHandedOver = HANDOVERS.some(([leaves, arrives]) => leaves.test(last) && arrives.test(after.message));
  // A value that has gone into memory or another function must come out of it, even in the same function.
  return isHandedOver || (definitionOf(before) === definitionOf(after) && !/stored in|returns it$/.test(last));
}

test(
  'in Lua, each of 200 random targets has a connected chain from where it is made',
  { timeout: 400_000 },
  async () => {
    const client = await new Client(['--no-cache']).initialize([corpusProgram('lua')]);
    const { calls } = await client.connection.sendRequest<CallsResult>('whither/calls', {});
    const indirect = calls.filter((call) => call.indirect);
    const random = new Random(1);
    const faults: string[] = [];
    const kinds = new Set<string>();

    for (let asked = 0; asked < QUESTIONS;) {
      // Any word on a line with a call; every tenth time, with an indirect one.
      const { file, line } = random.pick(asked % 10 === 0 ? indirect : calls);
      const column = random.pick([...linesOf(file)[line - 1].matchAll(/\w+/g)]).index + 1;
      const listing = await client.ask<Listing | null>('whither/list', uriOf(file), line, column);
      if (!listing?.items.length) continue;
      asked++;
      const { kind, name } = random.pick(listing.items);
      kinds.add(kind);
      const trace =
        (await client.ask<WhyResult | null>('whither/why', uriOf(file), line, column, { target: name }))?.trace ?? [];
      const end = trace.at(-1);
      const gap = trace.findIndex((step, index) => index > 0 && !follows(trace[index - 1], step));
      const isWhole =
        end?.file === file && end.line <= line && line <= end.endLine && FIRST_STEPS[kind].test(trace[0].message);
      const shown = (gap < 0 ? trace.slice(0, 2) : trace.slice(gap - 1, gap + 1)).map(
        (step) => `${step.file}:${step.line} ${step.message}`,
      );
      if (!isWhole || gap >= 0) faults.push([`${file}:${line}:${column} ${name}`, ...shown].join('\n  '));
    }
    expect(faults).toEqual([]);
    expect([...kinds].sort()).toEqual(Object.keys(FIRST_STEPS).sort());
  },
);
