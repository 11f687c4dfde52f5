/** Exhaustiveness and redundancy, by the matrix method of Maranget's "Warnings for pattern matching". */
import { addTo } from '../../analysis/collections.js';
import { compareLabels } from '../types/type.js';
import { ANYTHING, exampleBesides, exampleOf, formsOf, nameOfForm, type Example } from './examples.js';
import type { Coverage, Pattern } from './terms.js';

/** The problem is NP-hard. Past this many rows a match is taken to be partial, which is safe, and gets no diagnostic. */
const MAX_ROWS = 500_000;

/** Undefined matches anything. */
type Patterns = readonly (Pattern | undefined)[];

interface Row {
  readonly rule: number;
  readonly patterns: Patterns;
}

/** A row's first pattern, if that tests anything, and the rest. */
type Split = readonly [Pattern | undefined, Row];

function matchesAll({ patterns }: Row): boolean {
  return patterns.every((pattern) => !pattern || pattern.kind === 'any');
}

function partsOf(head: Pattern, labels: readonly string[]): Patterns {
  if (head.kind === 'record') return labels.map((name) => head.fields.find(({ label }) => label === name)?.value);
  return head.kind === 'vector' ? head.items : 'payload' in head && head.payload ? [head.payload] : [];
}

class Matrix {
  metUnknown = false;
  /** The rules that some value is taken by, if `findsRules`. */
  readonly chosen = new Set<number>();
  #rows = 0;

  constructor(readonly findsRules: boolean) {}

  get hasGivenUp(): boolean {
    return this.#rows > MAX_ROWS;
  }

  /** Arguments that no row matches, if there are any. */
  missing(rows: readonly Row[], width: number): Example[] | undefined {
    this.#rows += rows.length;
    if (rows.length === 0 || this.hasGivenUp) return Array.from({ length: width }, () => ANYTHING);
    if (matchesAll(rows[0])) return void this.chosen.add(rows[0].rule);
    if (!this.findsRules && rows.some(matchesAll)) return undefined;

    const split: Split[] = [];
    for (const { rule, patterns } of rows) this.#split(patterns[0], { rule, patterns: patterns.slice(1) }, split);
    const wild: number[] = [];
    const forms = new Map<string, number[]>();
    split.forEach(([head], index) => (head ? addTo(forms, nameOfForm(head), index) : wild.push(index)));
    const first = split.find(([head]) => head)?.[0];

    let found: Example[] | undefined;
    if (!first || forms.size < formsOf(first)) {
      const rest = this.missing(
        wild.map((index) => split[index][1]),
        width - 1,
      );
      found = rest && [first ? exampleBesides(first, forms) : ANYTHING, ...rest];
      if (!this.findsRules) return found;
    }
    for (const own of forms.values()) {
      const indices = wild.length > 0 ? [...own, ...wild].sort((a, b) => a - b) : own;
      const inForm = this.#missingInForm(
        indices.map((index) => split[index]),
        width,
      );
      found ??= inForm;
      if (found && (!this.findsRules || this.hasGivenUp)) break;
    }
    return found;
  }

  /** The rows all test for one form, or for none. */
  #missingInForm(split: readonly Split[], width: number): Example[] | undefined {
    const heads = split.flatMap(([head]) => head ?? []);
    const named = heads.flatMap((head) => (head.kind === 'record' ? head.fields.map(({ label }) => label) : []));
    const labels = [...new Set(named)].sort(compareLabels);
    const blank = partsOf(heads[0], labels).map(() => undefined);
    const rows = split.map(([head, { rule, patterns }]) => ({
      rule,
      patterns: [...(head ? partsOf(head, labels) : blank), ...patterns],
    }));
    const found = this.missing(rows, blank.length + width - 1);
    return found && [exampleOf(heads[0], labels, found.slice(0, blank.length)), ...found.slice(blank.length)];
  }

  #split(head: Pattern | undefined, rest: Row, into: Split[]): void {
    if (head?.kind === 'bind') this.#split(head.inner, rest, into);
    else if (head?.kind === 'or') for (const item of head.items) this.#split(item, rest, into);
    else if (head?.kind === 'unknown') this.metUnknown = true;
    else into.push([head?.kind === 'any' ? undefined : head, rest]);
  }
}

export function isIrrefutable(pattern: Pattern | undefined): boolean {
  if (!pattern || pattern.kind === 'any') return true;
  if (pattern.kind === 'bind') return isIrrefutable(pattern.inner);
  return pattern.kind === 'record' && pattern.fields.every(({ value }) => isIrrefutable(value));
}

function search(matrix: Matrix, rules: readonly Patterns[]): Example[] | undefined {
  return matrix.missing(
    rules.map((patterns, rule) => ({ rule, patterns })),
    rules[0].length,
  );
}

export function coverageOf(rules: readonly Patterns[]): Coverage {
  if (rules.some((patterns) => patterns.every(isIrrefutable))) return 'total';
  const matrix = new Matrix(false);
  if (!search(matrix, rules)) return 'total';
  return matrix.metUnknown ? 'unknown' : 'partial';
}

export interface MatchFaults {
  /** One for each curried parameter. */
  readonly missing?: readonly Example[];
  /** The indices of the rules that are never chosen. */
  readonly redundant: readonly number[];
}

export function faultsOf(rules: readonly Patterns[]): MatchFaults {
  if (rules.length === 1 && rules[0].every(isIrrefutable)) return { redundant: [] };
  const matrix = new Matrix(true);
  const missing = search(matrix, rules);
  if (matrix.metUnknown || matrix.hasGivenUp) return { redundant: [] };
  return { missing, redundant: [...rules.keys()].filter((rule) => !matrix.chosen.has(rule)) };
}
