const SNIFFED_LENGTH = 4096;

/** Compilers let a stray NUL pass; a binary file is full of them. */
export function isBinary(text: string): boolean {
  const start = text.slice(0, SNIFFED_LENGTH);
  return start.split('\0').length - 1 > Math.max(2, start.length / 1000);
}
