import { setFlagsFromString } from 'node:v8';

/**
 * V8 lets a heap grow to four times what is live before it collects, which suits a cold start. Edits leave garbage for
 * hours, so from then on it is to collect sooner. Most of that work is done on other threads.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=20');
}
