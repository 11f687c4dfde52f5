/** From the bytes that people save to the text that the languages read. */
import { isUtf8 } from 'node:buffer';

const SNIFFED_BYTES = 512;
const CONTROL_Z = '\x1a';

type WideEncoding = 'utf-16le' | 'utf-16be';

/** With no byte-order mark, UTF-16 shows in its ASCII characters: every other byte is zero. */
function wideEncodingOf(bytes: Buffer): WideEncoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let even = 0;
  let odd = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) even++;
    if (bytes[2 * pair + 1] === 0) odd++;
  }
  if (odd > pairs / 2 && even < pairs / 16) return 'utf-16le';
  if (even > pairs / 2 && odd < pairs / 16) return 'utf-16be';
  return undefined;
}

function decodeBytes(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  // In any single-byte code page a byte is a column, so positions are right even where a letter is not.
  return isUtf8(body) ? body.toString('utf8') : new TextDecoder('windows-1252').decode(body);
}

/** Removes the marks that only editors care about, and moves no character. */
export function normalizeText(text: string): string {
  let end = text.length;
  while (text[end - 1] === CONTROL_Z) end--;
  const unmarked = text.slice(0, end).replace(/^\ufeff/, ' ');
  // This runs at each key, and looking for a character is many times faster than looking for a pattern.
  return unmarked.includes('\r') ? unmarked.replace(/\r(?!\n)/g, '\n') : unmarked;
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Buffer): string {
  return normalizeText(decodeBytes(bytes));
}
