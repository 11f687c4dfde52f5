/** Units as bytes, for another thread or the cache. */
import { deserialize, serialize } from 'node:v8';
import type { Compiler } from '../../analysis/language.js';

export function pack(compiler: Compiler<unknown, unknown>, unit: unknown): Uint8Array {
  return compiler.pack ? compiler.pack(unit) : serialize(unit);
}

export function unpack(compiler: Compiler<unknown, unknown>, bytes: Uint8Array): unknown {
  // A copy starts its own buffer, so that typed arrays in it are aligned.
  const aligned = bytes.byteOffset === 0 ? bytes : new Uint8Array(bytes);
  return compiler.unpack ? compiler.unpack(aligned) : deserialize(aligned);
}
