/** Turns what languages report into results: placed by line and column, free of repeats, and in a stable order. */
import type { Call, Callee, DiagnosticCode, Finding, Severity, Span, Target } from '../analysis/findings.js';
import type { Answers } from '../analysis/language.js';
import { compareText } from './files/paths.js';
import type { Locator } from './locator.js';
import type { CallSite, Destination, Diagnostic, Inspection, Named, Reach } from './results.js';

const SEVERITIES: Record<DiagnosticCode, Severity> = {
  'null-dereference': 'warning',
  'unchecked-result': 'warning',
  'escaping-longjmp': 'warning',
  'uncaught-exception': 'warning',
  configuration: 'warning',
  'unreachable-handler': 'hint',
  syntax: 'error',
  'type-error': 'error',
  inconsistent: 'error',
  'missing-include': 'information',
  limit: 'information',
};

const NOWHERE: Span = { file: '', start: 0, end: 0 };

function compareSpans(a = NOWHERE, b = NOWHERE): number {
  return compareText(a.file, b.file) || a.start - b.start;
}

function compareNamed(a: Callee, b: Callee): number {
  return compareText(a.name, b.name) || compareSpans(a.span, b.span);
}

function compareTargets(a: Target, b: Target): number {
  return compareText(a.kind, b.kind) || compareNamed(a, b);
}

function compareFindings(a: Finding, b: Finding): number {
  return compareSpans(a.span, b.span) || compareText(a.code, b.code) || compareText(a.message, b.message);
}

function sortedSet<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): readonly Item[] {
  if (items.length < 2) return items;
  return items.toSorted(compare).filter((item, index, all) => index === 0 || compare(all[index - 1], item) !== 0);
}

export function diagnosticOf({ span, code, message, trace = [] }: Finding, locator: Locator): Diagnostic {
  const steps = trace.map((step) => ({ ...locator.extentOf(step.span), message: step.message }));
  return { ...locator.extentOf(span), code, severity: SEVERITIES[code], message, trace: steps };
}

/** A header's finding comes from every unit that reads it, and is reported once. */
export function diagnosticsOf(findings: readonly Finding[], locator: Locator): Diagnostic[] {
  return sortedSet(findings, compareFindings).map((finding) => diagnosticOf(finding, locator));
}

export function callSitesOf(calls: readonly Call[], locator: Locator): CallSite[] {
  // One object a callee: a large program names each many times, and shared objects cross threads once.
  const known = new Map<Span | string, Named>();
  const named = ({ name, span }: Callee): Named => {
    let result = known.get(span ?? name);
    if (result?.name !== name) {
      result = span ? { name, file: span.file, line: locator.positionOf(span.file, span.start).line } : { name };
      known.set(span ?? name, result);
    }
    return result;
  };
  return calls
    .toSorted((a, b) => compareSpans(a.span, b.span) || a.span.end - b.span.end || compareText(a.caller, b.caller))
    .map(({ span, caller, indirect, complete, callees }) => {
      const { file, line, column } = locator.positionOf(span.file, span.start);
      return { file, line, column, caller, indirect, complete, callees: sortedSet(callees, compareNamed).map(named) };
    });
}

function reachOf(span: Span, targets: readonly Target[], locator: Locator): Omit<Reach, 'complete' | 'mayBeNull'> {
  const destinations = sortedSet(targets, compareTargets).map((target): Destination => ({
    kind: target.kind,
    name: target.name,
    extent: target.span && locator.extentOf(target.span),
  }));
  return { expression: locator.textOf(span), extent: locator.extentOf(span), destinations };
}

function pointerAt(
  programs: readonly Answers[],
  file: string,
  offset: number,
  locator: Locator,
): Inspection['pointer'] {
  const answers = programs.flatMap((program) => program.pointsTo?.(file, offset) ?? []);
  if (answers.length === 0) return undefined;
  const targets = answers.flatMap((answer) => answer.targets);
  return {
    ...reachOf(answers[0].span, targets, locator),
    complete: answers.every((answer) => answer.complete),
    mayBeNull: answers.some((answer) => answer.mayBeNull),
  };
}

function callAt(programs: readonly Answers[], file: string, offset: number, locator: Locator): Inspection['call'] {
  const all = programs.flatMap((program) => program.callsAt?.(file, offset) ?? []);
  // Of the calls that one macro hides, the indirect ones are those that its text does not give away.
  const indirect = all.some((call) => call.indirect);
  const calls = all.filter((call) => call.indirect === indirect);
  if (calls.length === 0) return undefined;
  const targets = calls.flatMap((call) => call.callees.map((callee): Target => ({ kind: 'function', ...callee })));
  const complete = calls.every((call) => call.complete);
  return { ...reachOf(calls[0].span, targets, locator), complete, mayBeNull: false, indirect };
}

/** What all of `programs`, which each read `file`, say about one place in it. */
export function inspectionOf(
  programs: readonly Answers[],
  file: string,
  offset: number,
  locator: Locator,
): Omit<Inspection, 'updating'> {
  const skips = (program: Answers): boolean =>
    program.skipped?.(file).some(({ start, end }) => start <= offset && offset < end) ?? false;
  const note = programs.flatMap((program) => program.noteAt?.(file, offset) ?? []).at(0);
  return {
    coverage: programs.every(skips) ? 'skipped' : 'analysed',
    pointer: pointerAt(programs, file, offset, locator),
    call: callAt(programs, file, offset, locator),
    note: note && { extent: locator.extentOf(note.span), title: note.title, lines: note.lines },
  };
}
