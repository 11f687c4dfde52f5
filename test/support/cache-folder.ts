import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Commands that the tests start get a cache of their own, not the user's. */
export function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'whither-test-cache-'));
  process.env.XDG_CACHE_HOME = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
