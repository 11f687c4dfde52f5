/** Words for the places where the analysed code ends, and which of them cost the most. */
import type { Boundary } from '../../analysis/findings.js';
import { compareText } from '../files/paths.js';
import type { NamedBoundary, PlacedBoundary, RankedBoundary } from '../results.js';
import type { Locator } from './locator.js';

/** What each is, with names between backquotes, and how to close it. */
const WORDS: Record<Boundary['kind'], readonly [(name: string) => string, string]> = {
  function: [
    (name) => `\`${name}\`, which has no body`,
    'Add its source to the project, or say what it does under "functions" or "models" in whither.json.',
  ],
  variable: [(name) => `\`${name}\`, which is defined elsewhere`, 'Add the source that defines it to the project.'],
  export: [
    (name) => `unseen users of the export \`${name}\``,
    'Analyse it with a program that has a main, or make it static. If a file could not be read, mend that. If C++ or assembly only mentions the name, exclude that file.',
  ],
  dlsym: [(name) => `what \`${name}\` finds at run time`, 'Leave the plug-in loader out, with a define or an exclude.'],
  assembly: [(name) => `inline assembly in \`${name}\``, 'Choose a version in C with a define, if there is one.'],
  unread: [
    (name) => `code in \`${name}\` that could not be read`,
    'Add the missing header or flag that its diagnostic names.',
  ],
  address: [
    (name) => `a fixed address in \`${name}\``,
    'What lies there is not in the source. Leave the code out if it does not matter.',
  ],
  number: [
    (name) => `a number made into a pointer in \`${name}\``,
    'Keep the number in an integer, or leave the code out.',
  ],
  limit: [() => 'further back than the search went', 'Ask at precision "deep".'],
  unloaded: [() => 'files that have yet to load', 'Wait until the program has loaded.'],
  pool: [(name) => `the pool that \`${name}\` takes it from`, "Read the pool's own code for how it is given back."],
  unfollowed: [
    (name) => `a value in \`${name}\` that is not followed`,
    'See what the analyses assume, in docs/assumptions.md.',
  ],
};

export function describeBoundary({ kind, name }: Pick<Boundary, 'kind' | 'name'>): string {
  return WORDS[kind][0](name);
}

export function placeBoundaries(boundaries: readonly Boundary[], locator: Locator): PlacedBoundary[] {
  const distinct = new Map(boundaries.map((boundary) => [keyOf(boundary), boundary]));
  return [...distinct.values()].map(({ kind, name, span }) => ({ kind, name, extent: span && locator.extentOf(span) }));
}

export function namedBoundary({ kind, name, extent }: PlacedBoundary): NamedBoundary {
  return { kind, name, file: extent?.file, line: extent?.line };
}

/** `answers` has the boundaries of each incomplete answer. */
export function rankBoundaries(answers: readonly (readonly Boundary[])[], locator: Locator): RankedBoundary[] {
  const counts = new Map<string, { boundary: Boundary; answers: number }>();
  for (const boundaries of answers) {
    for (const [key, boundary] of new Map(boundaries.map((each) => [keyOf(each), each])))
      counts.set(key, { boundary, answers: (counts.get(key)?.answers ?? 0) + 1 });
  }
  return [...counts]
    .sort(([a, first], [b, second]) => second.answers - first.answers || compareText(a, b))
    .map(([, { boundary, answers: count }]) => ({
      ...namedBoundary(placeBoundaries([boundary], locator)[0]),
      answers: count,
      remedy: WORDS[boundary.kind][1],
    }));
}

function keyOf({ kind, name, span }: Boundary): string {
  return `${kind} ${name} ${span?.file} ${span?.start}`;
}
