/** Holds Whither's accesses against the writes and frees that a generated program made. */
import { basename } from 'node:path';
import type { Position } from '../../server/src/workspace/results.js';
import type { AccessesResult } from '../../server/src/workspace/search-results.js';
import { OUTSIDE, type Program } from './generate.js';

/** Some memory, and the statements that really wrote or freed it, each as `KIND FILE:LINE`. */
export interface History {
  readonly place: Position;
  readonly events: Set<string>;
}

interface Watched {
  readonly start: number;
  readonly end: number;
  /** Where the object that holds it starts. */
  readonly block: number;
  readonly history: History;
}

/** No heap or static object lies this high. */
const STACKS = 2 ** 46;

/** One for each `memory` line of the program that something wrote or freed. */
export function historiesOf(program: Program, output: readonly string[]): History[] {
  const histories = new Map<string, History>();
  for (const [file, text] of Object.entries(program.files)) {
    text.split('\n').forEach((line, index) => {
      for (const { 0: comment, 1: number, index: at } of line.matchAll(/\/\* memory (\d+) \*\//g))
        histories.set(number, { place: { file, line: index + 1, column: at + comment.length + 1 }, events: new Set() });
    });
  }
  let watched: Watched[] = [];
  for (const [kind, ...words] of output.map((line) => line.split(' '))) {
    const [start, size] = words.map(Number);
    const overlaps = (each: Watched) => each.start < start + size && start < each.end;
    if (kind === 'memory' && (start < STACKS || words[4] === 'lasting')) {
      const [block, history] = [Number(words[2]), histories.get(words[3]) as History];
      // An allocator may give out the same bytes again.
      watched = watched.filter((each) => each.block === block || !overlaps(each));
      watched.push({ start, end: start + size, block, history });
    }
    if (kind === 'return') watched = watched.filter((each) => each.start < STACKS);
    if (kind !== 'write' && kind !== 'free') continue;
    const touched = watched.filter((each) => (kind === 'free' ? each.block === start : overlaps(each)));
    for (const { history } of touched) history.events.add(`${kind} ${words[2]}`);
    if (kind === 'free') watched = watched.filter((each) => !touched.includes(each));
  }
  return [...histories.values()].filter(({ events }) => events.size > 0);
}

/** What outside code does cannot be listed, so the answer must say that it is incomplete. */
export function missesOf({ events }: History, answer: AccessesResult | null): string[] {
  const listed = new Set(answer?.accesses.map(({ kind, file, line }) => `${kind} ${basename(file)}:${line}`));
  return [...events].filter((event) =>
    event.includes(` ${OUTSIDE}:`) ? answer?.complete !== false : !listed.has(event),
  );
}
