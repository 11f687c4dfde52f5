import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Span } from '../../server/src/analysis/findings.js';
import type { LinkSettings } from '../../server/src/analysis/language.js';
import { cLanguage } from '../../server/src/c/language.js';
import { ballast } from '../support/ballast.js';
import { OPTIONS, readerOf } from './lower-support.js';

export type Sources = string | Record<string, string>;

const ROOT = '/project/';
const compiler = cLanguage.createCompiler();

function textsOf(sources: Sources) {
  const files = Object.entries(typeof sources === 'string' ? { 'main.c': sources } : sources);
  return Object.fromEntries(files.map(([name, text]) => [ROOT + name, text]));
}

function unitsOf(sources: Sources) {
  const texts = textsOf(sources);
  const paths = Object.keys(texts).filter((path) => path.endsWith('.c'));
  return paths.sort().map((path) => compiler.compile({ path, options: OPTIONS }, readerOf(texts)));
}

/** Links text that may have faults. */
export function linkAny(sources: Sources, settings: Partial<LinkSettings> = {}, linker = cLanguage.createLinker()) {
  return linker.link(unitsOf(sources), { precision: 'balanced', ...settings });
}

export function link(...args: Parameters<typeof linkAny>) {
  const answers = linkAny(...args);
  expect(answers.findings().map(({ message }) => message)).toEqual([]);
  return answers;
}

export function placeIn(sources: Sources, { file, start }: Span) {
  return `${file.slice(ROOT.length)}:${textsOf(sources)[file].slice(0, start).split('\n').length}`;
}

export function warningsOf(sources: Sources, settings: Partial<LinkSettings> = {}) {
  return link(sources, settings).warnings?.() ?? [];
}

/** Checks each program beside 12,000 lines that it never uses. */
export function paddedChecker() {
  const [padding, linker] = [unitsOf({ 'padding.c': ballast() }), cLanguage.createLinker()];
  return (sources: Sources) =>
    linker.link([...unitsOf(sources), ...padding], { precision: 'balanced' }).warnings?.() ?? [];
}

export function ranksOf(source: string) {
  return warningsOf(source, { doubtful: true }).map(({ doubtful }) => (doubtful ? 'doubtful' : 'evident'));
}

/** The lines marked `//= warn CODE` get that warning, and no other line gets any. */
export function check(sources: Sources, settings: Partial<LinkSettings> = {}) {
  const expected = Object.entries(textsOf(sources)).flatMap(([path, text]) =>
    [...text.matchAll(/\/\/= warn (\S+)/g)].map(
      (marker) => `${placeIn(sources, { file: path, start: marker.index, end: marker.index })} ${marker[1]}`,
    ),
  );
  const warnings = warningsOf(sources, settings);
  expect(warnings.map(({ span, code }) => `${placeIn(sources, span)} ${code}`).sort()).toEqual(expected.sort());
  for (const { trace } of warnings) expect(trace?.length).toBeGreaterThan(0);
}

/** Each file or folder in `folder` is one program. */
export function programsIn(folder: string) {
  return readdirSync(folder).map((name): [string, Sources] => {
    const path = join(folder, name);
    if (!statSync(path).isDirectory()) return [name, readFileSync(path, 'utf8')];
    return [name, Object.fromEntries(readdirSync(path).map((file) => [file, readFileSync(join(path, file), 'utf8')]))];
  });
}
