import { expect } from 'vitest';
import type { Span } from '../../server/src/analysis/findings.js';
import type { Answers } from '../../server/src/analysis/language.js';
import { ballast } from '../support/ballast.js';
import { link, linkAny, placeIn, type Sources } from './null-support.js';

const PADDING = ballast(200);

function calleesOn(answers: Answers, place: string, sources: Sources) {
  const calls = answers.calls?.().filter(({ indirect, span }) => indirect && placeIn(sources, span) === place) ?? [];
  expect(calls, `an indirect call at ${place}`).not.toEqual([]);
  return calls.flatMap(({ callees, complete }) => [
    ...callees.map(({ name }) => name),
    ...(complete ? [] : ['+outside']),
  ]);
}

/**
 * `//= callees f g` gives the indirect callees of its line. `//= p -> x s.f @A` gives the targets of the line's first `p`,
 * where `@A` is the block made on the line marked `//= site A`. `+outside` stands for an incomplete answer, and
 * `?outside` for either. With `atLeast`, an answer may also have more callees, and its
 * targets are not compared.
 */
export function check(
  sources: Sources,
  { large = false, faulty = false, precision = 'balanced', atLeast = false } = {},
) {
  const files = typeof sources === 'string' ? { 'main.c': sources } : sources;
  const answers = (faulty ? linkAny : link)(large ? { ...files, 'padding.c': PADDING } : files, { precision });
  const markers = Object.entries(files).flatMap(([name, text]) =>
    [...text.matchAll(/^(.*)\/\/= (\S+) ?(.*)$/gm)].map(({ index, 1: code, 2: subject, 3: rest }) => {
      const file = `/project/${name}`;
      const words = rest.split(' ').filter((word) => word !== '' && word !== '->');
      return { file, index, code, subject, words, place: placeIn(files, { file, start: index, end: index }) };
    }),
  );
  const siteOf = (span?: Span) =>
    markers.find(({ subject, place }) => subject === 'site' && span && place === placeIn(files, span))?.words[0];

  const questions = markers.filter(({ subject }) => subject !== 'site');
  expect(questions).not.toEqual([]);
  for (const { file, index, code, subject, words, place } of questions) {
    const pointsTo = () => {
      const answer = answers.pointsTo?.(file, index + code.search(new RegExp(`\\b${subject}\\b`)));
      const names = answer?.targets.map(({ kind, name, span }) =>
        kind === 'heap' ? `@${siteOf(span) ?? name.replaceAll(' ', '_')}` : name,
      );
      return [...(names ?? ['(no answer)']), ...(answer?.complete ? [] : ['+outside'])];
    };
    const given = subject === 'callees' ? calleesOn(answers, place, files) : pointsTo();
    const required = words.filter((word) => word !== '?outside');
    const compared = words.includes('?outside') ? given.filter((word) => word !== '+outside') : given;
    if (!atLeast) expect([...new Set(compared)].sort(), place).toEqual(required.toSorted());
    else if (subject === 'callees') expect(given, place).toEqual(expect.arrayContaining(required));
    else expect(given.length, place).toBeGreaterThan(0);
  }
}
