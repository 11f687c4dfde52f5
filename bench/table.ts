import { InvalidArgumentError } from 'commander';

/** Prints a Markdown table's head, and returns a function that prints a row: they come slowly. */
export function startTable(headings: readonly string[]): (cells: readonly string[]) => void {
  const widths = headings.map((heading) => Math.max(heading.length, 8));
  const print = (cells: readonly string[]): void =>
    console.log(`| ${cells.map((cell, index) => cell.padEnd(widths[index])).join(' | ')} |`);
  print(headings);
  print(widths.map((width) => '-'.repeat(width)));
  return print;
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, at least 1.');
  return Number(text);
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;
}
