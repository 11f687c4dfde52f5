/** A folder of disposable entries, which several processes may share. No fault of the disk is ever an error. */
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';

const MAX_BYTES = 1024 * 2 ** 20;
const MAX_ENTRIES = 20_000;
const CHECKSUM_BYTES = 32;
const ENTRY_NAME = /^[0-9a-f]{64}(\.[0-9a-f-]+\.tmp)?$/;

/** It covers the key too, so an entry under another's name is foreign. */
function checksumOf(key: string, payload: Buffer): Buffer {
  return createHash('sha256').update(key).update(payload).digest();
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export class EntryStore {
  readonly #folder: string;
  readonly #maxBytes: number;

  constructor(folder: string, maxBytes = MAX_BYTES) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  /** `key` is a SHA-256 hash in hexadecimal. */
  read(key: string): Buffer | undefined {
    const path = join(this.#folder, key);
    const bytes = attempt(() =>
      fs.statSync(path, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(path) : null,
    );
    if (!bytes) return undefined;
    const payload = bytes.subarray(CHECKSUM_BYTES);
    if (!checksumOf(key, payload).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
    const now = new Date();
    attempt(() => fs.utimesSync(path, now, now));
    return payload;
  }

  /** A reader sees the old entry or the new one, whole. */
  write(key: string, payload: Buffer): void {
    const draft = join(this.#folder, `${key}.${randomUUID()}.tmp`);
    try {
      fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      fs.writeFileSync(draft, Buffer.concat([checksumOf(key, payload), payload]));
      fs.renameSync(draft, join(this.#folder, key));
    } catch {
      attempt(() => fs.unlinkSync(draft));
    }
  }

  /** Removes the entries that were used longest ago, until the rest fit. */
  prune(): void {
    const names = (attempt(() => fs.readdirSync(this.#folder)) ?? []).filter((name) => ENTRY_NAME.test(name));
    const entries = names.flatMap((name) => {
      const path = join(this.#folder, name);
      const stats = attempt(() => fs.statSync(path));
      return stats ? [{ path, size: stats.size, used: stats.mtimeMs }] : [];
    });
    let total = 0;
    for (const [index, { path, size }] of entries.sort((a, b) => b.used - a.used).entries()) {
      total += size;
      if (total > this.#maxBytes || index >= MAX_ENTRIES) attempt(() => fs.unlinkSync(path));
    }
  }
}
