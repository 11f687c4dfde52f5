import { ExitStatus } from './exit-status.js';

const CHUNK_LENGTH = 1 << 16;

function write(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve) => stream.write(text, () => resolve()));
}

function onWriteError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` has all that it wants.
  if (error.code === 'EPIPE') return;
  log(`whither: cannot write the output (${error.code}); check where it is sent`);
  process.exit(ExitStatus.CouldNotRun);
}

/** Writes in chunks, at the reader's pace, so that a large result is never held whole as text. */
export async function print(lines: Iterable<string>): Promise<void> {
  process.stdout.off('error', onWriteError).on('error', onWriteError);
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    await write(process.stdout, chunk);
    if (process.stdout.errored) return;
    chunk = '';
  }
  await write(process.stdout, chunk);
}

export function log(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Resolves once everything that was written has left the process. */
export async function flush(): Promise<void> {
  await Promise.all([write(process.stdout, ''), write(process.stderr, '')]);
}
