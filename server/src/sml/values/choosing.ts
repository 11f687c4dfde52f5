/** Finds the rules of a match that some value reaches. It is a decision tree, grown only where values go. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { addTo } from '../../analysis/collections.js';
import type { Pattern } from '../core/terms.js';
import type { Flows } from './flows.js';
import { tagOf, whenTagged, without } from './tags.js';

/** A tree can be exponential in its rules. Past this many rows for each, every rule counts as reached. */
const ROWS_PER_RULE = 100;

interface Row {
  readonly rule: number;
  /** Undefined matches anything. */
  readonly patterns: readonly (Pattern | undefined)[];
  /** A test that sets cannot decide has been passed over, so a value may go on to the next row. */
  readonly mayFail: boolean;
}

function stripped(pattern: Pattern | undefined): Pattern | undefined {
  if (pattern?.kind === 'bind') return stripped(pattern.inner);
  return pattern?.kind === 'any' ? undefined : pattern;
}

/** The row's alternatives at a column, each with the pattern there and the row without it. */
function split(row: Row, column: number): [Pattern | undefined, Row][] {
  const rest = { ...row, patterns: row.patterns.toSpliced(column, 1) };
  const alternatives = (written: Pattern | undefined): [Pattern | undefined, Row][] => {
    const head = stripped(written);
    if (head?.kind === 'or') return head.items.flatMap(alternatives);
    if (head?.kind === 'vector' || head?.kind === 'unknown') return [[undefined, { ...rest, mayFail: true }]];
    const isNewAtEachCall = head?.kind === 'exception' && head.exception.isGenerative;
    return [[head, isNewAtEachCall ? { ...rest, mayFail: true } : rest]];
  };
  return alternatives(row.patterns[column]);
}

function widened(row: Row, patterns: Row['patterns']): Row {
  return { ...row, patterns: [...patterns, ...row.patterns] };
}

function payloadOf(head: Pattern | undefined): Pattern | undefined {
  return head && 'payload' in head ? head.payload : undefined;
}

class Tree {
  readonly #reached = new Set<number | undefined>();
  #budget: number;

  constructor(
    readonly flows: Flows,
    readonly ruleCount: number,
    readonly onReached: (rule: number | undefined) => void,
  ) {
    this.#budget = ROWS_PER_RULE * ruleCount;
  }

  grow(rows: readonly Row[], sets: readonly SetExpr[]): void {
    for (const [index, row] of rows.entries()) {
      const column = row.patterns.findIndex(stripped);
      if (column >= 0) {
        const heads = rows.slice(index).flatMap((each) => split(each, column));
        return this.flows.later(() => this.#test(heads, sets[column], sets.toSpliced(column, 1)));
      }
      this.#reach(row.rule);
      if (!row.mayFail) return;
    }
    this.#reach(undefined);
  }

  #affords(rows: number): boolean {
    if (this.#budget < 0) return false;
    if ((this.#budget -= rows) >= 0) return true;
    for (let rule = 0; rule < this.ruleCount; rule++) this.#reach(rule);
    this.#reach(undefined);
    return false;
  }

  #reach(rule: number | undefined): void {
    if (this.#reached.has(rule)) return;
    this.#reached.add(rule);
    this.flows.later(() => this.onReached(rule));
  }

  #test(heads: readonly [Pattern | undefined, Row][], set: SetExpr, others: readonly SetExpr[]): void {
    const { flows } = this;
    if (!this.#affords(heads.length)) return;
    const first = heads.find(([head]) => head)?.[0];
    if (first?.kind === 'record') return this.#openRecord(heads, set, others);
    if (first && tagOf(first) === undefined) {
      const rows = heads.map(([head, row]) => widened(row, [payloadOf(head)]));
      return this.grow(rows, [flows.contents(set), ...others]);
    }

    const wild: number[] = [];
    const byTag = new Map<string, number[]>();
    heads.forEach(([head], index) => {
      const tag = head && tagOf(head);
      if (tag === undefined) wild.push(index);
      else addTo(byTag, tag, index);
    });
    for (const [tag, own] of byTag) {
      whenTagged(flows, set, tag, () => {
        if (!this.#affords(own.length + wild.length)) return;
        const taken = [...own, ...wild].sort((a, b) => a - b).map((index) => heads[index]);
        const payload = payloadOf(heads[own[0]][0]) ? flows.payload(set, tag) : flows.any;
        const rows = taken.map(([head, row]) => widened(row, [payloadOf(head)]));
        this.grow(rows, [payload, ...others]);
      });
    }
    const rest = wild.map((index) => heads[index][1]);
    flows.whenInhabited(without(flows, set, byTag.keys()), () => this.grow(rest, others));
  }

  #openRecord(heads: readonly [Pattern | undefined, Row][], set: SetExpr, others: readonly SetExpr[]): void {
    const tested = heads.map(([head]) => {
      const fields = head?.kind === 'record' ? head.fields.filter(({ value }) => stripped(value)) : [];
      return new Map(fields.map(({ label, value }) => [label, value]));
    });
    const labels = [...new Set(tested.flatMap((fields) => [...fields.keys()]))];
    const rowAt = (index: number): Row['patterns'] => labels.map((label) => tested[index].get(label));
    const rows = heads.map(([, row], index) => widened(row, rowAt(index)));
    this.grow(rows, [...labels.map((label) => this.flows.field(set, label)), ...others]);
  }
}

/** Calls `onReached` once for each rule that can be chosen, and with undefined if a value may match none. */
export function choose(
  flows: Flows,
  rules: readonly (readonly Pattern[])[],
  sets: readonly SetExpr[],
  onReached: (rule: number | undefined) => void,
): void {
  const rows = rules.map((patterns, rule) => ({ rule, patterns, mayFail: false }));
  new Tree(flows, rules.length, onReached).grow(rows, sets);
}
