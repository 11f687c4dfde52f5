/** Results as lines for people. */
import type { Severity } from '../analysis/findings.js';
import { FileStore } from '../workspace/files/file-store.js';
import type { CallSite, CallsResult, CheckResult } from '../workspace/results.js';
import { counted, printable } from '../workspace/wording.js';
import { excerpt } from './excerpt.js';
import { paint, shownPlace, type Colour } from './terminal.js';

const SEVERITY_COLOURS: Record<Severity, Colour> = {
  error: 'red',
  warning: 'yellow',
  information: 'blue',
  hint: 'dim',
};

export function* checkText(
  { diagnostics }: CheckResult,
  counts: { sources: number; known: number },
): Generator<string> {
  const files = new FileStore();
  for (const diagnostic of diagnostics) {
    const { severity, message, code, trace } = diagnostic;
    const colour = SEVERITY_COLOURS[severity];
    yield `${paint('bold', shownPlace(diagnostic))}: ${paint(colour, severity)}: ${printable(message)} ${paint('dim', `[${code}]`)}`;
    // A hint is true of most programs, and must not drown the warnings.
    if (severity === 'hint') continue;
    yield* excerpt(diagnostic, files, colour);
    for (const step of trace) {
      yield `  ${shownPlace(step)}: ${paint('cyan', 'note')}: ${printable(step.message)}`;
      yield* excerpt(step, files, 'cyan');
    }
    yield '';
  }
  const known = counts.known > 0 ? `, besides ${counts.known} in the baseline` : '';
  const count = (severity: Severity): number => diagnostics.filter((d) => d.severity === severity).length;
  yield `${counted(count('error'), 'error')} and ${counted(count('warning'), 'warning')} in ${counted(counts.sources, 'file')}${known}`;
}

function* calleeLines({ callees, complete }: CallSite): Generator<string> {
  for (const { name, file, line } of callees)
    yield `    ${paint('green', printable(name))}${file === undefined ? '' : `  ${paint('dim', shownPlace({ file, line }))}`}`;
  if (!complete) yield `    ${paint('yellow', 'functions outside the analysed code')}`;
  else if (callees.length === 0) yield `    ${paint('dim', 'nothing: no function reaches this call')}`;
}

export function* callsText({ calls }: CallsResult): Generator<string> {
  for (const call of calls) {
    const start = `${shownPlace(call)}: ${printable(call.caller)}`;
    if (call.indirect) {
      yield `${start} ${paint('bold', 'may call, indirectly:')}`;
      yield* calleeLines(call);
    } else {
      yield `${start} calls ${printable(call.callees.map(({ name }) => name).join(' or '))}`;
    }
  }
  yield `${counted(calls.length, 'call')}, ${calls.filter((call) => call.indirect).length} of them indirect`;
}
