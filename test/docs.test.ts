import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CODES } from '../server/src/workspace/codes.js';
import { validate } from '../server/src/workspace/configuration/validate.js';
import schema from '../whither.schema.json';

const read = (path: string) => readFileSync(path, 'utf8');

test('each code has the section that its diagnostics link to', () => {
  const page = read('docs/diagnostics.md');
  expect(Object.keys(CODES).filter((code) => !new RegExp(`^#+ \`?${code}\`?$`, 'm').test(page))).toEqual([]);
});

test('the example of whither.json is valid, and every key is described', () => {
  const page = read('docs/configuration.md');
  expect(validate(JSON.parse(/```json\n([^]*?)```/.exec(page)?.[1] ?? '')).complaints).toEqual([]);
  expect(Object.keys(schema.properties).filter((key) => !page.includes(`| \`${key}\``))).toEqual(['$schema']);
});
