import { reveal, type Type } from './type.js';

/** Whether the two could be one type. Each occurrence of a variable may be anything. */
export function agree(first: Type, second: Type): boolean {
  const [a, b] = [reveal(first), reveal(second)];
  if (a === b || a.kind === 'variable' || b.kind === 'variable') return true;
  if (a.kind !== b.kind || a.args.length !== b.args.length) return false;
  if (a.kind === 'constructed' && b.kind === 'constructed' && a.tycon.key !== b.tycon.key) return false;
  if (a.kind === 'record' && b.kind === 'record' && !haveSameLabels(a, b)) return false;
  for (let index = 0; index < a.args.length; index++) if (!agree(a.args[index], b.args[index])) return false;
  return true;
}

export function haveSameLabels(a: { labels: readonly string[] }, b: { labels: readonly string[] }): boolean {
  return a.labels.length === b.labels.length && a.labels.every((label, index) => label === b.labels[index]);
}
