/** Holds the values that Whither gives for each probe against the integer that the probe returned in a run. */
import { uriOf, type LspClient } from '../../support/lsp-client.js';

/** An answer with this many samples may have more values. */
const MAX_SAMPLES = 20;
/** Of the `_` in `val _ = …`. */
const COLUMN = 5;

const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  div: (a, b) => Math.floor(a / b),
  mod: (a, b) => a - b * Math.floor(a / b),
};

/** In a sample, every operand that is itself an operation has parentheses. */
function evaluate(sample: string): number {
  const tokens = sample.match(/\d+|div|mod|\S/g) ?? [];
  const operand = (): number => {
    const token = tokens.shift();
    if (token !== '(') return Number(token);
    const value = expression();
    tokens.shift();
    return value;
  };
  const expression = (): number => {
    const left = operand();
    return Object.hasOwn(OPERATIONS, tokens[0] ?? '') ? OPERATIONS[tokens.splice(0, 1)[0]](left, operand()) : left;
  };
  return expression();
}

/** `returns` are each `FILE LINE INTEGER`. Where the answer does not list all its values, it must at least have one. */
export async function compareValues(client: LspClient, folder: string, returns: readonly string[]) {
  const missed: string[] = [];
  let listed = 0;
  for (const returned of returns) {
    const [file, line, integer] = returned.split(' ');
    const { samples, finite } = await client.ask<{ samples: string[]; finite: boolean }>(
      'whither/values',
      uriOf(folder, file),
      Number(line),
      COLUMN,
    );
    const isListed = finite && samples.length < MAX_SAMPLES;
    if (isListed) listed++;
    const value = Number(integer.replace('~', '-'));
    if (isListed ? !samples.some((sample) => evaluate(sample) === value) : samples.length === 0) missed.push(returned);
  }
  return { listed, missed };
}
