import { Readable } from 'node:stream';
import { expect } from 'vitest';
import { readFacts } from '../../examples/facts/facts.js';
import { whither } from '../support/command.js';
import { scratch } from '../support/scratch.js';

export function factsText(files: Record<string, string>) {
  const { status, stdout, stderr } = whither(scratch(files), ['facts', '--no-cache']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

export function factsOf(source: string) {
  return readFacts(Readable.from([factsText({ 'a.c': source })]));
}
