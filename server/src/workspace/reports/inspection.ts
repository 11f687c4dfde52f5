/** What all the programs that read a file say about one place in it. */
import { basename } from 'node:path';
import type { Span, Target } from '../../analysis/findings.js';
import type { Answers } from '../../analysis/language.js';
import { Rank } from '../../analysis/rank.js';
import { compareText } from '../files/paths.js';
import type { Destination, Inspection, Reach, Step, Topic } from '../results.js';
import { placeBoundaries } from './boundaries.js';
import { callersReport } from './callers.js';
import { stepsOf } from './diagnostics.js';
import type { Locator } from './locator.js';
import { compareTargets, sortedSet } from './order.js';

/** A position, as the analysis knows it. */
export interface Focus {
  readonly programs: readonly Answers[];
  readonly file: string;
  readonly offset: number;
  readonly locator: Locator;
}

function fullNameOf({ name, span }: Target, locator: Locator): string {
  return span ? `${name}@${basename(span.file)}:${locator.positionOf(span.file, span.start).line}` : name;
}

function destinationsOf(targets: readonly Target[], locator: Locator): Destination[] {
  const sorted = sortedSet(targets, compareTargets);
  const ranked = sorted.map((target, index) => {
    const { kind, name, label, type, span, rank = 0 } = target;
    const hasNamesake = sorted[index - 1]?.name === name || sorted[index + 1]?.name === name;
    const fullName = hasNamesake ? fullNameOf(target, locator) : undefined;
    const [isCast, extent] = [rank >= Rank.Cast, span && locator.extentOf(span)];
    return { rank, destination: { kind, name, fullName, label, type, isCast, extent } };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ destination }) => destination);
}

function reachOf(span: Span, targets: readonly Target[], locator: Locator): Omit<Reach, 'complete' | 'mayBeNull'> {
  return {
    expression: locator.textOf(span),
    extent: locator.extentOf(span),
    destinations: destinationsOf(targets, locator),
  };
}

function pointerAt({ programs, file, offset, locator }: Focus): Inspection['pointer'] {
  const answers = programs.flatMap((program) => program.pointsTo?.(file, offset) ?? []);
  if (answers.length === 0) return undefined;
  const targets = answers.flatMap((answer) => answer.targets);
  const nullReasons = answers.flatMap((answer) => answer.nullReason ?? []);
  return {
    ...reachOf(answers[0].span, targets, locator),
    complete: answers.every((answer) => answer.complete),
    mayBeNull: answers.some((answer) => answer.mayBeNull),
    boundaries: placeBoundaries(
      answers.flatMap((answer) => answer.boundaries),
      locator,
    ),
    uncalled: answers.every(({ uncalled }) => uncalled !== undefined) ? answers[0].uncalled : undefined,
    stale: answers.some((answer) => answer.stale),
    nullReason: stepsOf(nullReasons, locator).at(0),
  };
}

function callAt({ programs, file, offset, locator }: Focus): Inspection['call'] {
  const all = programs.flatMap((program) => program.callsAt?.(file, offset) ?? []);
  // Of the calls that one macro hides, the indirect ones are those that its text does not give away.
  const indirect = all.some((call) => call.indirect);
  const calls = all.filter((call) => call.indirect === indirect);
  if (calls.length === 0) return undefined;
  const targets = calls.flatMap((call) => call.callees.map((callee): Target => ({ ...callee, kind: 'function' })));
  const complete = calls.every((call) => call.complete);
  const found = complete
    ? []
    : programs.flatMap((program) => program.boundariesOfCalls?.({ file, offset }).flat() ?? []);
  return {
    ...reachOf(calls[0].span, targets, locator),
    boundaries: placeBoundaries(found, locator),
    complete,
    mayBeNull: false,
    indirect,
  };
}

function functionAt({ programs, file, offset, locator }: Focus): Inspection['function'] {
  const cursor = locator.cursorAt(file, offset);
  const found = programs
    .flatMap((program) => program.callGraphs?.() ?? [])
    .flatMap((graph) => {
      const named = graph.namedAt(cursor);
      return named?.hasBody ? { graph, ...named } : [];
    });
  return found.length > 0 ? { ...callersReport(found, locator), extent: locator.extentOf(found[0].span) } : undefined;
}

function firstAnswer<Answer>({ programs }: Focus, ask: (program: Answers) => Answer | undefined): Answer | undefined {
  for (const program of programs) {
    const answer = ask(program);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

function raisesAt(place: Focus): Inspection['raises'] {
  const { file, offset, locator } = place;
  const answer = firstAnswer(place, (program) => program.raises?.(file, offset));
  if (!answer) return undefined;
  const exceptions = answer.raises
    .toSorted((a, b) => compareText(a.name, b.name))
    .map(({ name, sites }) => ({ name, sites: sites.map((site) => locator.extentOf(site)) }));
  const { name, type, complete, passesOn } = answer;
  return { extent: locator.extentOf(answer.span), name, type, complete, passesOn, exceptions };
}

function valuesAt(place: Focus): Inspection['values'] {
  const { file, offset, locator } = place;
  const answer = firstAnswer(place, (program) => program.values?.(file, offset));
  if (!answer) return undefined;
  const { span, grammar, samples, finite, complete } = answer;
  return { extent: locator.extentOf(span), expression: locator.textOf(span), grammar, samples, finite, complete };
}

function definitionAt(place: Focus): Inspection['definition'] {
  const definition = firstAnswer(place, (program) => program.definitionAt?.(place.file, place.offset));
  return definition && place.locator.extentOf(definition);
}

const TOPICS = { raises: raisesAt, values: valuesAt, definition: definitionAt } satisfies Record<Topic, unknown>;

export function inspectionOf(place: Focus, topic?: Topic): Omit<Inspection, 'updating'> {
  const { programs, file, offset, locator } = place;
  const skips = (program: Answers): boolean =>
    program.skipped?.(file).some(({ start, end }) => start <= offset && offset < end) ?? false;
  const coverage = programs.every(skips) ? 'skipped' : 'analysed';
  if (topic) return { coverage, [topic]: TOPICS[topic](place) };
  const note = firstAnswer(place, (program) => program.noteAt?.(file, offset));
  return {
    coverage,
    pointer: pointerAt(place),
    call: callAt(place),
    function: functionAt(place),
    raises: raisesAt(place),
    values: valuesAt(place),
    definition: definitionAt(place),
    note: note && { extent: locator.extentOf(note.span), title: note.title, lines: note.lines },
  };
}

export function traceOf(place: Focus, target: string): Step[] | undefined {
  const { file, offset, locator } = place;
  const trace = firstAnswer(place, (program) => {
    const targets = /@|^\(\*\)/.test(target) ? (program.pointsTo?.(file, offset)?.targets ?? []) : [];
    const meant = targets.find((candidate) =>
      [candidate.name, candidate.alias].some(
        (name) => name && [name, fullNameOf({ ...candidate, name }, locator)].includes(target),
      ),
    );
    return program.why?.(file, offset, meant?.name ?? target, meant?.span);
  });
  return trace && stepsOf(trace, locator);
}
