import { grown, IntList } from '../collections/int-list.js';
import { ABSENT, hashPair, PairMap } from '../collections/pair-map.js';
import { Interner } from '../collections/interner.js';
import { Kind } from './kinds.js';
import type { HeadSet } from './patterns.js';
import type { SelectorEntry } from './selections.js';
import { traitsOf } from './traits.js';
import type { Constructor, Scheme, Sort } from './types.js';

export interface RowShape {
  /** In alphabetical order. */
  readonly labels: readonly string[];
  readonly ending: 'closed' | 'minimal' | 'maximal' | 'variable';
}

export interface CallSite {
  readonly site: number;
  readonly context: readonly number[];
  /** It is made once for each choice of one source from each argument. */
  readonly splits: boolean;
}

export const SORTS: readonly Sort[] = ['set', 'term', 'flow', 'row'];
const SORT_CODES: Record<Sort, number> = { set: 0, term: 1, flow: 2, row: 3 };
const WORD_BITS = 32;
const NO_OPERANDS: readonly number[] = [];

/** The expressions of one universe, as columns of integers. */
export class Store {
  count = 0;
  hasCartesian = false;
  hasGenerative = false;
  readonly constructors: Constructor[] = [];
  readonly selectors: SelectorEntry[] = [];
  readonly headSets = new Interner<HeadSet>();
  readonly rowShapes = new Interner<RowShape>();
  readonly calls = new Interner<CallSite>();
  readonly schemas: { readonly name: string; readonly scheme: Scheme }[] = [];
  /** For each constant that an instance has made: the client's constant that it is a copy of. */
  readonly prototypes = new Map<number, number>();
  /** The sources in the order of their first use, which keeps the bitsets of sources dense. */
  readonly sources = new IntList();
  /** A variable or constant that has a name has its place here as its head. */
  private readonly names: (string | undefined)[] = [undefined];
  /** The kind in the low byte, then two bits of sort, then the traits. */
  private tags: Int32Array = new Int32Array(64);
  private heads: Int32Array = new Int32Array(64);
  /** Where an expression's operands start. They end where the next one's start. */
  private firstOperand: Int32Array = new Int32Array(65);
  private sourceNumbers: Int32Array = new Int32Array(64);
  /** For flow terms, and for sets. No bitset holds both, so they take whole words in turns. */
  private readonly nextNumbers = [0, 0];
  private readonly operandPool = new IntList();
  /** (hash, number of earlier expressions with that hash) to expression. */
  private readonly interned = new PairMap();

  constructor(private hashConsing: boolean) {
    this.fresh(Kind.Zero, 'set');
    this.fresh(Kind.One, 'set');
  }

  kind(expr: number): number {
    return this.tags[expr] & 0xff;
  }

  sort(expr: number): Sort {
    return SORTS[(this.tags[expr] >> 8) & 3];
  }

  isSet(expr: number): boolean {
    return (this.tags[expr] & 0x300) === 0;
  }

  sameSort(first: number, second: number): boolean {
    return ((this.tags[first] ^ this.tags[second]) & 0x300) === 0;
  }

  is(expr: number, trait: number): boolean {
    return (this.tags[expr] & trait) !== 0;
  }

  has(expr: number): boolean {
    return typeof expr === 'number' && expr >= 0 && expr < this.count && (expr | 0) === expr;
  }

  name(expr: number): string | undefined {
    return this.kind(expr) <= Kind.Constant ? this.names[this.heads[expr]] : undefined;
  }

  head(expr: number): number {
    return this.heads[expr];
  }

  /** What two sources share when their constructors are the same. */
  headOf(expr: number): number {
    return this.kind(expr) === Kind.Apply ? this.heads[expr] : ~expr;
  }

  constructorOf(expr: number): Constructor {
    return this.constructors[this.heads[expr]];
  }

  arity(expr: number): number {
    return this.firstOperand[expr + 1] - this.firstOperand[expr];
  }

  operand(expr: number, index: number): number {
    return this.operandPool.items[this.firstOperand[expr] + index];
  }

  operands(expr: number): number[] {
    const operands: number[] = [];
    for (let at = this.firstOperand[expr]; at < this.firstOperand[expr + 1]; at++) {
      operands.push(this.operandPool.items[at]);
    }
    return operands;
  }

  /** The bit that stands for `source` in sets. */
  sourceNumber(source: number): number {
    if (this.sourceNumbers[source] === 0) {
      const lane = Number(this.isSet(source));
      if (this.nextNumbers[lane] % WORD_BITS === 0) this.nextNumbers[lane] = this.sources.extend(WORD_BITS);
      this.sources.items[this.nextNumbers[lane]] = source;
      this.sourceNumbers[source] = ++this.nextNumbers[lane];
    }
    return this.sourceNumbers[source] - 1;
  }

  /** The same, but -1 for what has never been in a set. */
  knownSourceNumber(source: number): number {
    return this.sourceNumbers[source] - 1;
  }

  fresh(kind: number, sort: Sort, name?: string, head = 0, operands = NO_OPERANDS): number {
    const expr = this.count++;
    if (expr === this.tags.length) {
      this.tags = grown(this.tags, 0);
      this.heads = grown(this.heads, 0);
      this.sourceNumbers = grown(this.sourceNumbers, 0);
      this.firstOperand = grown(this.firstOperand, 0);
    }
    this.tags[expr] = kind | (SORT_CODES[sort] << 8);
    this.heads[expr] = name === undefined ? head : this.names.push(name) - 1;
    for (let index = 0; index < operands.length; index++) this.operandPool.push(operands[index]);
    this.firstOperand[expr + 1] = this.operandPool.length;
    this.tags[expr] |= traitsOf(this, expr);
    return expr;
  }

  addTrait(expr: number, trait: number): void {
    this.tags[expr] |= trait;
  }

  copyConstant(constant: number): number {
    const copy = this.fresh(Kind.Constant, 'set', undefined, this.heads[constant]);
    this.tags[copy] = this.tags[constant];
    this.prototypes.set(copy, this.prototypes.get(constant) ?? constant);
    return copy;
  }

  /** The one expression with this kind, head and operands. */
  intern(kind: number, sort: Sort, head: number, operands: readonly number[]): number {
    if (!this.hashConsing && operands.length > 0) return this.fresh(kind, sort, undefined, head, operands);
    let hash = hashPair(kind, head);
    for (let index = 0; index < operands.length; index++) hash = hashPair(hash, operands[index]);
    hash &= 0x3fffffff;
    for (let attempt = 0; ; attempt++) {
      const known = this.interned.get(hash, attempt);
      if (known === ABSENT) {
        const expr = this.fresh(kind, sort, undefined, head, operands);
        this.interned.set(hash, attempt, expr);
        return expr;
      }
      if (this.kind(known) === kind && this.heads[known] === head && this.hasOperands(known, operands)) return known;
    }
  }

  /** Builds with hash-consing, even if it is off. The rules that make new expressions end only because those recur. */
  sharing<Result>(build: () => Result): Result {
    const { hashConsing } = this;
    this.hashConsing = true;
    const result = build();
    this.hashConsing = hashConsing;
    return result;
  }

  areEqual(first: number, second: number): boolean {
    if (this.hashConsing) return first === second;
    const pairs = [[first, second]];
    for (const [left, right] of pairs) {
      if (left === right) continue;
      const arity = this.arity(left);
      if (arity === 0 || arity !== this.arity(right)) return false;
      if (this.kind(left) !== this.kind(right) || this.head(left) !== this.head(right)) return false;
      for (let index = 0; index < arity; index++) pairs.push([this.operand(left, index), this.operand(right, index)]);
    }
    return true;
  }

  hasOperands(expr: number, operands: readonly number[]): boolean {
    return this.arity(expr) === operands.length && operands.every((operand, at) => this.operand(expr, at) === operand);
  }
}
