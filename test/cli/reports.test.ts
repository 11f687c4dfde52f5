/** What `check` reports, and how a project steers it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { whither } from '../support/command.js';
import { HANDLERS, NULL_READ } from '../support/programs.js';
import { scratch, writeFiles } from '../support/scratch.js';

const SARIF_SCHEMA = 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';

function json(root: string, ...args: string[]) {
  return JSON.parse(whither(root, [...args, '--format', 'json']).stdout);
}

function faultIn(name: string) {
  return NULL_READ.replace('main', name);
}

test('SARIF fits the schema, with rules, a code flow and a fingerprint', () => {
  const { status, stdout } = whither(scratch({ 'a b#é.c': NULL_READ }), ['check', '--format', 'sarif']);
  const log = JSON.parse(stdout);
  // The schema says that it is of draft 4, but uses nothing that has changed since.
  const schema = JSON.parse(readFileSync(SARIF_SCHEMA, 'utf8'));
  delete schema.$schema;
  delete schema.id;
  const isValid = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false }).compile(schema);
  expect([isValid(log), isValid.errors, status]).toEqual([true, null, 1]);
  expect(isValid({ ...log, runs: [{}] })).toBe(false);

  const [{ tool, results }] = log.runs;
  const [{ ruleId, ruleIndex, locations, codeFlows, partialFingerprints }] = results;
  expect([ruleId, tool.driver.rules[ruleIndex].id]).toEqual(['null-dereference', 'null-dereference']);
  expect(locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: 'a%20b%23%C3%A9.c' },
    region: { startLine: 3 },
  });
  expect(codeFlows[0].threadFlows[0].locations[0].location.physicalLocation.region.startLine).toBe(2);
  expect(partialFingerprints['whither/v1']).toMatch(/^[0-9a-f]{16}:1$/);
});

test.each(['json', 'sarif'])('a baseline in %s hides old findings after edits and a move, but not a twin', (format) => {
  const baseline = whither(scratch({ 'a.c': faultIn('first') }), ['check', '--format', format]).stdout;
  const root = scratch({ baseline, 'a.c': `int added;\n\n${faultIn('first').replaceAll('  ', '\t')}` });
  expect(whither(root, ['check', '--baseline', 'baseline'])).toMatchObject({
    status: 0,
    stdout: '0 errors and 0 warnings in 1 file, besides 1 in the baseline\n',
  });
  writeFiles(root, { 'a.c': faultIn('first') + faultIn('second') });
  expect(json(root, 'check', '--baseline', 'baseline').diagnostics).toMatchObject([{ line: 7 }]);
});

test.each([
  [{}, 'the baseline old.json does not exist; make one with'],
  [{ 'old.json': '{\n"a" 1}' }, 'old.json:2:5: malformed baseline'],
  [{ 'old.json': '[]' }, "is not a report of Whither's"],
])('a baseline of %j is refused', (files, message) => {
  const { status, stderr } = whither(scratch({ 'a.c': '', ...files }), ['check', '--baseline', 'old.json']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

describe('whither.json', () => {
  const withSettings = (settings: object, files: Record<string, string>) =>
    scratch({ 'whither.json': JSON.stringify(settings), ...files });

  test('sets severities, and a comment silences one warning', () => {
    const source =
      faultIn('first').replace('  return', '  // whither-ignore null-dereference\n  return') + faultIn('second');
    const found = (severity: string) =>
      json(withSettings({ severities: { 'null-dereference': severity } }, { 'a.c': source }), 'check').diagnostics;
    expect(found('error')).toMatchObject([{ line: 8, severity: 'error' }]);
    expect(found('off')).toEqual([]);
  });

  test('gives compile commands, include paths, defines and exclusions', () => {
    const root = withSettings(
      { compileCommands: 'out', includePaths: ['right'], defines: ['PICK(n)=&n'], exclude: ['old'] },
      {
        'out/compile_commands.json': JSON.stringify(
          ['main.c', 'old/bad.c'].map((file) => ({ directory: '..', file, command: 'cc' })),
        ),
        'main.c': '#include "choice.h"\nint a, b;\nint *p = PICK(CHOICE);\nint main(void) { return *p; }\n',
        'right/choice.h': '#define CHOICE b\n',
        'old/bad.c': '}',
        'unlisted.c': '}',
      },
    );
    expect(json(root, 'points-to', 'main.c:4:26').targets).toMatchObject([{ name: 'b' }]);
    expect(json(root, 'doctor')).toMatchObject({
      configurationFiles: ['whither.json'],
      flagsFrom: ['out/compile_commands.json'],
      sources: ['main.c'],
      skipped: [
        { file: 'old/bad.c', reason: 'is excluded' },
        { file: 'unlisted.c', reason: 'is not in the compile database, and nothing needs it' },
      ],
      troubles: [],
    });
  });

  test('describes functions that have no body', () => {
    const source = `void *take(void); int *find(void); void die(void);
int main(int argc, char **argv) {
  int *p = argc > 1 ? take() : 0;
  if (!p) die();
  return *p
    + *find();
}
`;
    expect(json(scratch({ 'a.c': source }), 'check', '--doubtful').diagnostics).toMatchObject([
      { line: 5, code: 'null-dereference', severity: 'information' },
    ]);
    const functions = { take: { allocator: true }, die: { neverReturns: true }, find: { mayReturnNull: true } };
    const root = withSettings({ functions }, { 'a.c': source });
    expect(json(root, 'check', '--doubtful').diagnostics).toMatchObject([{ line: 6, code: 'unchecked-result' }]);
    expect(json(root, 'points-to', 'a.c:5:11')).toMatchObject({ complete: true, targets: [{ kind: 'heap', line: 3 }] });
  });

  test('with a wrong key is named by every command, and a malformed one stops them', () => {
    const root = withSettings({ precison: 'fast' }, HANDLERS);
    expect(whither(root, ['calls']).stderr).toContain('whither.json:1:2: unknown key "precison"');
    expect(json(root, 'check').diagnostics).toMatchObject([{ file: 'whither.json', code: 'configuration' }]);
    writeFiles(root, { 'whither.json': '{\n  precision }' });
    expect(whither(root, ['check'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('whither.json:2:3: malformed'),
    });
  });
});

test('doctor names what is missing, and what to do', () => {
  const root = scratch({
    'a.c': '#include <absent.h>\nvoid unseen(void);\nint main(void) { unseen(); }\n',
    'b.c': Buffer.alloc(99),
  });
  expect(json(root, 'doctor')).toMatchObject({
    flagsFrom: ['guess'],
    sources: ['a.c'],
    skipped: [{ file: 'b.c', reason: 'is not text' }],
    missingHeaders: ['absent.h'],
    functionsWithNoBody: ['unseen'],
  });
  expect(whither(root, ['doctor']).stdout).toMatch(
    /C flags: guessed .*compile_commands\.json[^]*\nDegraded: 1 header missing\. absent\.h: Install/,
  );
});

test('a second run is warm and gives the same; an edited header and --no-cache are heeded', () => {
  const [root, cache] = [scratch(HANDLERS), scratch()];
  const run = (...flags: string[]) => {
    const { stdout, stderr } = whither(root, ['calls', '--stats', ...flags], { XDG_CACHE_HOME: cache });
    return { stdout, compiled: Number(/files compiled +(\d+)/.exec(stderr)?.[1]) };
  };
  const { stdout } = run('--no-cache');
  expect(readdirSync(cache)).toEqual([]);
  expect([run(), run(), run('--no-cache')]).toEqual([2, 0, 2].map((compiled) => ({ stdout, compiled })));
  for (const entry of readdirSync(join(cache, 'whither'))) {
    writeFiles(join(cache, 'whither'), { [entry]: 'damaged' });
    expect(run().stdout).toBe(stdout);
  }
  for (const entry of readdirSync(join(cache, 'whither'))) writeFiles(join(cache, 'whither'), { [entry]: 'damaged' });
  expect(run()).toEqual({ stdout, compiled: 2 });
  writeFiles(root, { 'handlers.h': `#define on_open opened\n${HANDLERS['handlers.h']}` });
  expect(run()).toEqual({ stdout: expect.stringContaining('opened'), compiled: 2 });
});

test('a second command on an unchanged program does not solve, until it is asked what the cache lacks', () => {
  const [root, cache] = [scratch(HANDLERS), scratch()];
  const run = (...words: string[]) => {
    const { stdout, stderr } = whither(root, [...words, '--stats'], { XDG_CACHE_HOME: cache });
    return { stdout, solves: stderr.includes('solver steps') };
  };
  for (const command of ['check', 'calls']) {
    const { stdout } = run(command, '--no-cache');
    expect([run(command).stdout, run(command)]).toEqual([stdout, { stdout, solves: false }]);
  }
  expect(run('doctor').stdout).toBe(run('doctor', '--no-cache').stdout);
  writeFiles(root, { 'new.c': 'int added, *own = &added;' });
  expect([run('check').solves, run('calls').solves]).toEqual([true, false]);
  const ask = () => run('points-to', 'new.c:1:13').stdout;
  expect([ask(), ask()]).toEqual([expect.stringContaining('added'), ask()]);
  writeFiles(root, { 'new.c': 'int other, *own = &other;' });
  expect(ask()).toContain('other');
});

test('warnings come from the cache only for the same text and settings', () => {
  const source = 'int *get(void);\nint main(void) { int *p = VALUE; return *p; }\n';
  const [root, cache] = [scratch({ 'a.c': `#include "a.h"\n${source}`, 'a.h': '#define VALUE 0' }), scratch()];
  const run = () => {
    const { stdout, stderr } = whither(root, ['check', '--stats'], { XDG_CACHE_HOME: cache });
    return { stdout, isCached: /warnings from the cache +1/.test(stderr) };
  };
  const first = run();
  expect(first).toEqual({ stdout: expect.stringContaining('null-dereference'), isCached: false });
  expect(run()).toEqual({ ...first, isCached: true });
  writeFiles(root, { 'a.h': '#define VALUE get()' });
  expect(run()).toEqual({ stdout: expect.not.stringContaining('`p`'), isCached: false });
  writeFiles(root, { 'whither.json': '{ "functions": { "get": { "mayReturnNull": true } } }' });
  expect(run()).toEqual({ stdout: expect.stringContaining('unchecked-result'), isCached: false });
});

test('why shows the steps from where a value is made, or says what can be asked', () => {
  const root = scratch(HANDLERS);
  const { trace } = json(root, 'why', 'main.c:5:3', 'on_close');
  expect([trace[0], trace.at(-1)]).toMatchObject([{ file: 'main.c', line: 4 }, { file: 'main.c' }]);
  expect(whither(root, ['why', 'main.c:7:11', 'low']).stdout).toMatch(/^How low gets to main.c:7:11:\n 1\. main.c:6:/);
  expect(whither(root, ['why', 'main.c:7:11', 'argc'])).toMatchObject({
    status: 2,
    stderr: 'whither: main.c:7:11: argc does not get here; ask about high, low\n',
  });
});

test('why tells apart two blocks of one name by their places', () => {
  const source =
    '#include <stdlib.h>\nint main(int argc, char **argv) {\n  int *p = malloc(4);\n  if (argc) p = malloc(8);\n  free(p);\n}\n';
  const root = scratch({ 'a.c': source });
  for (const line of [3, 4])
    expect(json(root, 'why', 'a.c:5:8', `malloc()@a.c:${line}`).trace[0]).toMatchObject({ line });
});
