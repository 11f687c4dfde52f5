import type { FileStore } from './file-store.js';

const PERIOD_MS = 2000;
/** It looks for this long at a time, so that no question waits for it. */
const SLICE_MS = 3;
/** Between rounds it rests at least this many times as long as it has worked. */
const REST = 50;

/**
 * Looks for changes on disk that no editor reports: outside the opened folder, behind a link, or in a folder that has been
 * removed and made again. Returns a function that stops it; it also stops at the first change.
 */
export function poll(files: FileStore, onChange: () => void): () => void {
  let timer: NodeJS.Timeout;
  const look = (survey: Iterator<boolean>, worked: number): void => {
    const start = performance.now();
    let next = survey.next();
    while (!next.done && next.value && performance.now() - start < SLICE_MS) next = survey.next();
    const total = worked + performance.now() - start;
    if (next.done) rest(total);
    else if (next.value) timer = setTimeout(() => look(survey, total), SLICE_MS).unref();
    else onChange();
  };
  const rest = (worked: number): void => {
    timer = setTimeout(() => look(files.survey(), 0), Math.max(PERIOD_MS, REST * worked)).unref();
  };
  rest(0);
  return () => clearTimeout(timer);
}
