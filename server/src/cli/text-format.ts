/** Results as lines for people. */
import type { Severity } from '../analysis/findings.js';
import { FileStore } from '../workspace/files/file-store.js';
import type { CallSite, CallsResult, CheckResult, Diagnostic } from '../workspace/results.js';
import { counted, printable } from '../workspace/wording.js';
import { excerpt } from './excerpt.js';
import { paint, shownPlace, type Colour } from './terminal.js';

const SEVERITY_COLOURS: Record<Severity, Colour> = {
  error: 'red',
  warning: 'yellow',
  information: 'blue',
  hint: 'dim',
};

function headline(diagnostic: Diagnostic): string {
  const { severity, message, code } = diagnostic;
  const label = paint(SEVERITY_COLOURS[severity], severity);
  return `${paint('bold', shownPlace(diagnostic))}: ${label}: ${printable(message)} ${paint('dim', `[${code}]`)}`;
}

/** A hint is true of most programs, and must not drown the warnings. Those about exceptions are the most, and share a line. */
function* hintLines(hints: readonly Diagnostic[]): Generator<string> {
  const counts = new Map<string, number>();
  for (const hint of hints) {
    if (hint.exception === undefined) yield headline(hint);
    else counts.set(hint.exception, (counts.get(hint.exception) ?? 0) + 1);
  }
  if (counts.size === 0) return;
  const listed = [...counts].sort(([, a], [, b]) => b - a).map(([name, count]) => `${printable(name)} (${count})`);
  yield paint(
    'dim',
    `hint: unlikely, or covered by a warning above: ${listed.join(', ')}; --format json has the places`,
  );
}

export function* checkText(
  { diagnostics }: CheckResult,
  counts: { sources: number; known: number },
): Generator<string> {
  const files = new FileStore();
  for (const diagnostic of diagnostics.filter(({ severity }) => severity !== 'hint')) {
    const { severity, trace } = diagnostic;
    const colour = SEVERITY_COLOURS[severity];
    yield headline(diagnostic);
    yield* excerpt(diagnostic, files, colour);
    for (const step of trace) {
      yield `  ${shownPlace(step)}: ${paint('cyan', 'note')}: ${printable(step.message)}`;
      yield* excerpt(step, files, 'cyan');
    }
    yield '';
  }
  yield* hintLines(diagnostics.filter(({ severity }) => severity === 'hint'));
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
