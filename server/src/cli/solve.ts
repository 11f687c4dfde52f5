/** `whither solve`. An error that it throws is a line for the user, and status 2. */
import { kindOf } from '../workspace/files/disk.js';
import { FileStore } from '../workspace/files/file-store.js';
import { solveConstraints, type SolvedConstraints } from '../workspace/solve.js';
import { counted, printable } from '../workspace/wording.js';
import { existingPath } from './arguments.js';
import { excerpt } from './excerpt.js';
import { ExitStatus } from './exit-status.js';
import { toJson } from './json-format.js';
import { log, print } from './output.js';
import { paint, shownPath, shownPlace } from './terminal.js';

function* solveText(solved: SolvedConstraints, files: FileStore): Generator<string> {
  for (const [variable, solution] of solved.solutions()) {
    yield `${paint('bold', printable(variable))}:${solution.map((one) => ` ${printable(one)}`).join('')}`;
  }
  for (const inconsistency of solved.inconsistencies) {
    yield '';
    yield `${paint('bold', shownPlace(inconsistency))}: ${paint('red', 'inconsistent')}: ${printable(inconsistency.message)}`;
    yield* excerpt(inconsistency, files, 'red');
    for (const step of inconsistency.trace)
      yield `  ${shownPlace(step)}: ${paint('cyan', 'by')}: ${printable(step.message)}`;
  }
}

function solveJson(solved: SolvedConstraints): string[] {
  const inconsistencies = solved.inconsistencies.map(({ line, column, message, trace }) => ({
    line,
    column,
    message,
    trace: trace.map((step) => ({
      file: shownPath(step.file),
      line: step.line,
      column: step.column,
      message: step.message,
    })),
  }));
  return [toJson({ solutions: Object.fromEntries(solved.solutions()), inconsistencies })];
}

const FORMATS = { text: solveText, json: solveJson, dot: (solved: SolvedConstraints) => [solved.dot().trimEnd()] };

export async function solve(
  spelling: string,
  options: { readonly format: keyof typeof FORMATS; readonly stats?: boolean },
): Promise<ExitStatus> {
  const file = existingPath(spelling);
  const files = new FileStore();
  const problem = kindOf(file) === 'folder' ? 'is a folder' : files.content(file).problem;
  if (problem) throw new Error(`${spelling} ${problem}; give a file of constraints`);
  const solved = solveConstraints(file, files);
  const [fault, ...more] = solved.faults;
  if (fault) {
    const others = more.length > 0 ? ` (and ${counted(more.length, 'more fault')})` : '';
    throw new Error(`${shownPlace(fault)}: ${fault.message}${others}`);
  }
  await print(FORMATS[options.format](solved, files));
  if (options.stats) for (const [label, count] of Object.entries(solved.statistics())) log(`${label}: ${count}`);
  return solved.inconsistencies.length > 0 ? ExitStatus.FoundFault : ExitStatus.Done;
}
