/** Exhaustiveness, by the matrix method of Maranget's "Warnings for pattern matching". */
import { resolve } from '../types/type.js';
import type { Coverage, Pattern } from './terms.js';

/** The problem is NP-hard. Past this many rows a match is taken to be partial, which is safe. */
const MAX_ROWS = 500_000;
const CHARACTERS = 256;

/** Undefined matches anything. */
type Row = readonly (Pattern | undefined)[];

class Matrix {
  metUnknown = false;
  #rows = 0;

  isTotal(rows: readonly Row[]): boolean {
    if (rows.length === 0 || (this.#rows += rows.length) > MAX_ROWS) return false;
    if (rows.some((row) => row.every((pattern) => !pattern || pattern.kind === 'any'))) return true;

    const wild: Row[] = [];
    const headed: [Pattern, Row][] = [];
    for (const row of rows) this.#sort(row[0], row.slice(1), wild, headed);
    const first = headed.at(0)?.[0];
    if (first?.kind === 'record') return this.isTotal(widenRecords(headed, wild));

    const groups = new Map<string, Row[]>();
    for (const [head, rest] of headed) {
      if (head.kind !== 'construct' && head.kind !== 'literal') continue;
      const name = head.kind === 'construct' ? head.constructor.name : head.text;
      const group = groups.get(name) ?? [];
      group.push([head.kind === 'construct' ? head.payload : undefined, ...rest]);
      groups.set(name, group);
    }
    if (!first || groups.size < formsOf(first)) return this.isTotal(wild);
    const padded = wild.map((row) => [undefined, ...row]);
    return [...groups.values()].every((group) => this.isTotal([...group, ...padded]));
  }

  #sort(head: Pattern | undefined, rest: Row, wild: Row[], headed: [Pattern, Row][]): void {
    if (!head || head.kind === 'any') wild.push(rest);
    else if (head.kind === 'bind') this.#sort(head.inner, rest, wild, headed);
    else if (head.kind === 'or') for (const item of head.items) this.#sort(item, rest, wild, headed);
    else if (head.kind === 'unknown') this.metUnknown = true;
    else headed.push([head, rest]);
  }
}

function formsOf(pattern: Pattern): number {
  if (pattern.kind === 'construct') return pattern.constructor.owner.constructors.length;
  const type = resolve(pattern.type);
  return pattern.kind === 'literal' && type.kind === 'constructed' && type.tycon.literals === 'char'
    ? CHARACTERS
    : Infinity;
}

function widenRecords(headed: readonly [Pattern, Row][], wild: readonly Row[]): Row[] {
  const fieldsOf = (head: Pattern): readonly { label: string; value: Pattern }[] =>
    head.kind === 'record' ? head.fields : [];
  const labels = [...new Set(headed.flatMap(([head]) => fieldsOf(head).map(({ label }) => label)))];
  return [
    ...headed.map(([head, rest]) => [
      ...labels.map((name) => fieldsOf(head).find(({ label }) => label === name)?.value),
      ...rest,
    ]),
    ...wild.map((rest) => [...labels.map(() => undefined), ...rest]),
  ];
}

export function isIrrefutable(pattern: Pattern | undefined): boolean {
  if (!pattern || pattern.kind === 'any') return true;
  if (pattern.kind === 'bind') return isIrrefutable(pattern.inner);
  return pattern.kind === 'record' && pattern.fields.every(({ value }) => isIrrefutable(value));
}

export function coverageOf(rows: readonly Row[]): Coverage {
  if (rows.some((row) => row.every(isIrrefutable))) return 'total';
  const matrix = new Matrix();
  if (matrix.isTotal(rows)) return 'total';
  return matrix.metUnknown ? 'unknown' : 'partial';
}
