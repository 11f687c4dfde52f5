import { join } from 'node:path';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CODES } from '../../server/src/workspace/codes.js';
import { DEFAULT_CONFIGURATION } from '../../server/src/workspace/configuration/configuration.js';
import { exclusionOf, readProject } from '../../server/src/workspace/configuration/project.js';
import { validate } from '../../server/src/workspace/configuration/validate.js';
import { FileStore } from '../../server/src/workspace/files/file-store.js';
import { LineIndex } from '../../server/src/workspace/files/line-index.js';
import { isIgnored } from '../../server/src/workspace/reports/ignore.js';
import schema from '../../whither.schema.json';
import { scratch } from '../support/scratch.js';

function project(text: string | Buffer, settings = {}) {
  const root = scratch({ 'whither.json': text, 'src/a.c': '' });
  return readProject({ path: join(root, 'src'), kind: 'folder' }, { roots: [], ...settings }, new FileStore());
}

test('the schema has the defaults and the codes that the code has', () => {
  const defaults = Object.entries(schema.properties).flatMap(([key, rule]) =>
    'default' in rule ? [[key, rule.default]] : [],
  );
  expect(Object.fromEntries(defaults)).toEqual(DEFAULT_CONFIGURATION);
  expect(schema.properties.severities.propertyNames.enum).toEqual(Object.keys(CODES));
});

test('our validator agrees with a general one, and what it keeps is valid', () => {
  const isValid = new Ajv().compile(schema);
  const key = fc.constantFrom(...Object.keys(schema.properties), 'limit', 'allocator', 'other', 'constructor');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('fast', 'off', true, 1, null),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 2 }),
    ),
  }));
  const agrees = (given: unknown) => {
    const { configuration, complaints } = validate(given);
    return isValid(configuration) && isValid(given) === (complaints.length === 0);
  };
  fc.assert(fc.property(fc.dictionary(key, value, { maxKeys: 1 }), agrees), { seed: 1, numRuns: 2000 });
});

test('a wrong key or value is named at its place, and the rest counts', () => {
  const text = '{ "precison": "fast", "severities": { "limit": "loud", "syntax": "off" }, "defines": ["A", 1] }';
  const { findings, configuration } = project(text);
  expect(findings.map(({ span, message }) => [text.slice(span.start, span.end), message.split(';')[0]])).toEqual([
    ['"precison"', 'unknown key "precison"'],
    ['"loud"', '"severities.limit" must be one of error, warning, information, hint, off'],
    ['1', '"defines.1" must be a string'],
  ]);
  expect(configuration).toMatchObject({ precision: 'balanced', severities: { syntax: 'off' }, defines: ['A'] });
});

test('a malformed file is an error with a place; comments, UTF-16 and an empty file are fine', () => {
  expect(project('{ "precision" "fast" }').error).toMatchObject({ span: { start: 14 }, message: /colon expected/ });
  const saved = Buffer.from('\ufeff{\r\n// Ours.\r\n"precision": "deep",\r\n}', 'utf16le');
  expect(project(saved)).toMatchObject({ findings: [], configuration: { precision: 'deep' } });
  expect(project('\n').findings).toEqual([]);
});

test("whither.json overrides an editor's settings, and a flag overrides both; lists add up", () => {
  const text = '{ "precision": "deep", "defines": ["B"] }';
  const defaults = { precision: 'fast', defines: ['A'] };
  expect(project(text, { defaults }).configuration).toMatchObject({ precision: 'deep', defines: ['A', 'B'] });
  expect(project(text, { defaults, overrides: { precision: 'balanced' } }).configuration.precision).toBe('balanced');
});

test('an exclusion is a glob, and covers what is in a folder', () => {
  const found = project('{ "exclude": ["./vendor/", "**/*_test.c", "old\\\\port", ""] }');
  const names = ['vendor/x/a.c', 'a_test.c', 'src/b_test.c', 'old/port/a.c', 'src/vendor/a.c', 'vendors.c'];
  expect(names.filter((name) => !exclusionOf(found)(join(found.folder, name)))).toEqual([
    'src/vendor/a.c',
    'vendors.c',
  ]);
});

test.each([
  ['\n*p; // whither-ignore null-dereference', true],
  ['  /* whither-ignore limit, null-dereference: the caller checks */\r\n*p;', true],
  ['(* whither-ignore null-dereference*)\nf x', true],
  ['\nf(\'"\', "a") // whither-ignore null-dereference', true],
  ['// whither-ignore unchecked-result\n*p;', false],
  ['// whither-ignore null-dereferences\n*p;', false],
  ['// whither-ignore\n*p;', false],
  ['*q; // whither-ignore null-dereference\n*p;', false],
  ['\n*p = "// whither-ignore null-dereference";', false],
])('%j silences a null-dereference on line 2: %s', (text, silences) => {
  expect(isIgnored(new LineIndex(text), 2, 'null-dereference')).toBe(silences);
});
