import type { Precision } from '../analysis/language.js';
import type { Analysis } from '../workspace/analysis.js';
import type { Progress, Summary } from '../workspace/results.js';
import { RemoteAnalysis } from '../workspace/thread/remote-analysis.js';
import { counted } from '../workspace/wording.js';
import { log } from './output.js';
import { shownPath, shownPlace } from './terminal.js';

const UNREAD_CODES = ['syntax', 'missing-include', 'limit'];

function showProgress(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') process.stderr.write(`\r\x1b[K${text}`);
}

function describe(progress: Progress): string {
  return progress.phase === 'reading' ? `Reading ${progress.done} of ${counted(progress.total, 'file')}` : 'Solving';
}

export function startAnalysis(): Analysis {
  return new RemoteAnalysis({
    progress: (progress) => showProgress(describe(progress)),
    settled: () => showProgress(''),
    died: () => showProgress(''),
  });
}

/** Throws if the answers would rest on a guess that the user did not ask for. */
export async function load(analysis: Analysis, root: string, precision: Precision): Promise<Summary> {
  analysis.configure({ roots: [root], precision });
  const summary = await analysis.settled();
  if (summary.error) throw new Error(`${shownPlace(summary.error)}: ${summary.error.message}`);
  return summary;
}

export function requireSources({ sourceCount }: Summary, root: string): void {
  if (sourceCount === 0)
    throw new Error(`found no source file in ${shownPath(root)}; give a .c file, or a folder that has some`);
}

/** For the commands that print no diagnostics. */
export function noteUnreadCode({ diagnostics }: Summary): void {
  const count = diagnostics.filter(({ code }) => UNREAD_CODES.includes(code)).length;
  if (count > 0) log(`whither: code could not be read in ${counted(count, 'place')}; \`whither check\` lists them`);
}

export function logStatistics({ statistics }: Summary): void {
  const rows = Object.entries({
    ...statistics,
    'whole process (ms)': performance.now(),
    'peak memory (MB)': process.resourceUsage().maxRSS / 1024,
  });
  const width = Math.max(...rows.map(([label]) => label.length));
  for (const [label, amount] of rows) log(`${label.padEnd(width)}  ${String(Math.round(amount)).padStart(9)}`);
}
