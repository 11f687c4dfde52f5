/** Answers about one position, as lines for people. */
import { FileStore } from '../workspace/files/file-store.js';
import { describeBoundary } from '../workspace/reports/boundaries.js';
import type { Extent, Position, Raising, Reach, Step, ValuesResult, WhyResult } from '../workspace/results.js';
import { printable } from '../workspace/wording.js';
import { excerpt } from './excerpt.js';
import { paint, shownPlace } from './terminal.js';

const OUTSIDE = 'may also come from outside the analysed code';
const MAX_ALIGNED_NAME = 40;
const MAX_SITES = 3;

function* heading(extent: Extent, text: string): Generator<string> {
  yield `${paint('bold', shownPlace(extent))}: ${printable(text.replace(/\s+/g, ' '))}`;
  yield* excerpt(extent, new FileStore(), 'green');
}

function nameColumn(items: readonly { readonly name: string }[]): (name: string) => string {
  const width = items.reduce((most, { name }) => Math.max(most, Math.min(name.length, MAX_ALIGNED_NAME)), 0);
  return (name) => paint('green', printable(name).padEnd(width));
}

function shownLine({ file, line }: Extent): string {
  return paint('dim', shownPlace({ file, line }));
}

function verdictOf({ destinations, complete, mayBeNull, uncalled }: Reach): string {
  if (destinations.length > 0) return 'may point to';
  if (!complete || uncalled !== undefined) return 'has no known target';
  return mayBeNull ? 'is null here' : 'points to nothing: no address reaches it';
}

export function* pointsToText(reach: Reach): Generator<string> {
  const { expression, extent, destinations, complete, nullReason, boundaries = [], uncalled } = reach;
  yield* heading(extent, `${expression} ${verdictOf(reach)}`);
  const column = nameColumn(destinations);
  for (const { kind, name, label, extent: place } of destinations) {
    const words = label === undefined ? '' : `  ${printable(label)}`;
    yield `  ${kind.padEnd('variable'.length)}  ${column(name)}  ${place ? shownLine(place) : ''}${words}`.trimEnd();
  }
  if (uncalled !== undefined)
    yield `  nothing calls ${printable(uncalled)}, so this goes by what has the right type and place`;
  if (nullReason)
    yield `  ${paint('yellow', 'may be null')}: ${printable(nullReason.message)}  ${shownLine(nullReason)}`;
  if (!complete) yield `  ${paint('yellow', OUTSIDE)}`;
  for (const boundary of boundaries)
    yield `    ${printable(describeBoundary(boundary))}  ${boundary.extent ? shownLine(boundary.extent) : ''}`.trimEnd();
}

export function* raisesText({ extent, name, type, exceptions, complete, passesOn }: Raising): Generator<string> {
  yield* heading(extent, `${name} : ${type}`);
  if (exceptions.length > 0) yield 'may raise';
  else yield complete && !passesOn ? 'raises nothing' : 'raises nothing known of its own';
  const column = nameColumn(exceptions);
  for (const { name: exception, sites } of exceptions) {
    const more = sites.length > MAX_SITES ? ` and ${sites.length - MAX_SITES} more` : '';
    yield `  ${column(exception)}  ${sites.slice(0, MAX_SITES).map(shownLine).join(', ')}${more}`.trimEnd();
  }
  if (passesOn) yield '  and whatever its arguments raise';
  if (!complete) yield `  ${paint('yellow', `exceptions ${OUTSIDE}`)}`;
}

export function* valuesText(values: ValuesResult & { readonly extent: Extent }): Generator<string> {
  const { extent, expression, grammar, samples, finite, complete } = values;
  yield* heading(extent, expression);
  yield* grammar.split('\n').map((rule) => `  ${printable(rule)}`);
  if (samples.length > 0) yield finite ? 'finitely many values, smallest first' : 'the smallest of its values';
  for (const sample of samples) yield `  ${paint('green', printable(sample))}`;
  if (!complete) yield `  ${paint('yellow', `values ${OUTSIDE}`)}`;
}

export function* stepsText(trace: readonly Step[]): Generator<string> {
  const files = new FileStore();
  for (const [index, step] of trace.entries()) {
    yield `${String(index + 1).padStart(2)}. ${shownPlace(step)}: ${printable(step.message)}`;
    yield* excerpt(step, files, 'cyan');
  }
}

export function* whyText({ trace }: WhyResult, target: string, position: Position): Generator<string> {
  yield `How ${paint('green', printable(target))} gets to ${paint('bold', shownPlace(position))}:`;
  yield* stepsText(trace);
}
