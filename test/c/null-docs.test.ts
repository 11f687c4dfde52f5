import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { whither } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const FILES: Record<string, string> = {
  c: 'main.c',
  sml: 'main.sml',
  constraints: 'main.constraints',
  jsonc: 'whither.json',
};

const sections = readFileSync('docs/diagnostics.md', 'utf8').split(/^## /m).slice(1);
const examples = sections.flatMap((section) =>
  Array.from(section.matchAll(/^```(\w+)\n(.*?)^```/gms), ([, language, text]) => ({
    code: section.split('\n')[0],
    file: FILES[language],
    text,
  })),
);

test('every code has a section with an example of it', () => {
  const declaration = /type DiagnosticCode =([^;]*);/.exec(readFileSync('server/src/analysis/findings.ts', 'utf8'));
  const codes = Array.from(declaration?.[1].matchAll(/'(.+?)'/g) ?? [], ([, code]) => code);
  const shown = examples.filter(({ code, text }) => text.includes(`← ${code}`)).map(({ code }) => code);
  expect(new Set(shown)).toEqual(new Set(codes));
});

test.each(examples)('an example of $code gets the diagnostics that it shows', ({ file, text }) => {
  const root = scratch({ ...(file === 'whither.json' && { 'main.c': 'int main(void) { return 0; }' }), [file]: text });
  const { diagnostics } = JSON.parse(whither(root, ['check', '.', '--format', 'json']).stdout);
  const found = (diagnostics as { line: number; code: string; severity: string }[])
    .filter(({ code, severity }) => code !== 'uncaught-exception' || severity !== 'hint')
    .map(({ line, code }) => `${line} ${code}`);
  const marked = text.split('\n').flatMap(
    (line, index) =>
      /← (\S+)/
        .exec(line)
        ?.slice(1)
        .map((code) => `${index + 1} ${code}`) ?? [],
  );
  expect(found).toEqual(marked);
});
