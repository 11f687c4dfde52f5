/** Symbolic values. Within one function's table, equal terms are the same object. */
import type { BinaryOperator, Value } from '../../../ir/instructions.js';
import type { Access } from '../../program/accesses.js';
import { DEEPEST } from '../budgets.js';
import type { Origin } from '../evidence.js';
import { ANYTHING, between, NOT_NEGATIVE, POSITIVE, type Range, TRUTH, ZERO } from './ranges.js';
import { charactersOf } from './strings.js';

export type Operator = BinaryOperator | 'strcmp';

type TermKind =
  /** `number`. A zero of this kind is a null whose origin cannot be shown. */
  | 'constant'
  /** A null with an `origin`. */
  | 'null'
  | 'parameter'
  /** The address of the function or static variable with the key `name`, or of the literal that is written so. */
  | 'global'
  /** The address of a local or of a block allocated since the function began. */
  | 'object'
  /** Nothing is known but its `range`. */
  | 'opaque'
  /** What was at the address `left` when the function began. */
  | 'initial'
  /** What was at the address `left` at some later time. */
  | 'read'
  /** `left + number`, in bytes for an address. */
  | 'offset'
  /** The address `left + right * number`. */
  | 'element'
  /** `left operator right`. */
  | 'binary';

/** An element of an array is the null `value` when `index` is `position`. */
export interface Gap {
  readonly at: Value;
  readonly index: Term;
  readonly position: number;
  readonly value: Term;
}

export class Term {
  left: Term = this;
  right: Term = this;
  number = 0;
  name = '';
  operator: Operator = '+';
  /** For a comparison or a remainder: the operands have no sign. */
  unsigned = false;
  isPointer = false;
  isFloatConstant = false;
  /** It depends only on the arguments and on memory as the function found it, so a caller can work it out. */
  isInput = false;
  /** It is an input that reads no memory. */
  isArgument = false;
  /** It comes from outside the program, so any value in its range can really occur. */
  isFree = false;
  /** It is an argument of `main` or a library function's result, and not merely a loop's counter. */
  isExternal = false;
  /** It is the address of a variable or block that the library has filled, so the numbers there are free. */
  holdsInput = false;
  /** It is what the library makes of the program's own data, as by `strcmp`. */
  examinesData = false;
  isCounter = false;
  /** It is a loop's pointer that no round so far has left null, so a test of it is no sign that one does. */
  staysSet = false;
  /** For a call's result: when it was made. */
  madeAt = -1;
  /** It is the counter of a loop that nothing leaves early. */
  countsToEnd = false;
  /** Some path has branched on it. */
  isTested = false;
  /** Some binary term is computed from it. */
  isOperand = false;
  depth = 0;
  /** Why it is null or may be. */
  origin: Origin | undefined = undefined;
  gap: Gap | undefined = undefined;
  /** For a string literal, its first characters, then 0 if they are all. */
  characters: readonly number[] | undefined = undefined;
  /** How an `initial` or a `read` is read. An `initial`'s `number` is its size. */
  access: Access | undefined = undefined;
  /** For a call's result, its arguments; `name` is its callee. */
  operands: readonly Term[] | undefined = undefined;

  /** Terms built on this one. */
  offsets: Map<number, Term> | undefined = undefined;
  derived: Map<number, Term> | undefined = undefined;
  initial: Term | undefined = undefined;
  lastRead: Term | undefined = undefined;
  spelling: Term | undefined = undefined;

  constructor(
    readonly id: number,
    readonly kind: TermKind,
    /** The values that it can have on any path. */
    public range: Range,
  ) {}
}

const LITERAL = /^\w*"/;
const OPERATORS = ['+', '-', '*', '/', '%', '<<', '>>', '&', '|', '^', '==', '!=', '<', '<=', '>', '>=', 'strcmp'];
const VARIANTS = 2 * OPERATORS.length + 1;

export class Terms {
  private count = 0;
  private readonly constants = new Map<number, Term>();
  private readonly globals = new Map<string, Term>();
  private readonly parameters: Term[] = [];
  private readonly calls = new Map<string, Term>();

  constructor(private readonly isMain: boolean) {}

  constant(value: number): Term {
    let term = this.constants.get(value);
    if (!term) {
      this.constants.set(value, (term = this.make('constant', between(value, value))));
      term.number = value;
      term.isInput = term.isArgument = term.isFree = true;
    }
    return term;
  }

  null(origin: Origin): Term {
    const term = this.make('null', ZERO);
    term.isPointer = true;
    term.origin = origin;
    return term;
  }

  parameter(index: number, isPointer: boolean): Term {
    if (this.parameters[index]) return this.parameters[index];
    const term = (this.parameters[index] = this.leaf('parameter', isPointer));
    term.number = index;
    term.isInput = term.isArgument = true;
    term.isFree = term.isExternal = this.isMain;
    if (this.isMain && index === 0) term.range = POSITIVE;
    return term;
  }

  global(key: string, mayBeAbsent = false): Term {
    let term = this.globals.get(key);
    if (!term) {
      this.globals.set(key, (term = this.leaf('global', true, mayBeAbsent ? NOT_NEGATIVE : POSITIVE)));
      term.name = key;
      term.isInput = term.isArgument = true;
      term.isFree = LITERAL.test(key);
      if (term.isFree) term.characters = charactersOf(key);
    }
    return term;
  }

  object(range = POSITIVE): Term {
    return this.leaf('object', true, range);
  }

  opaque(isPointer: boolean, range?: Range): Term {
    return this.leaf('opaque', isPointer, range);
  }

  initial(address: Term, isPointer: boolean, access?: Access, size = 0): Term {
    if (!address.initial) {
      address.initial = this.content('initial', address, isPointer);
      address.initial.isInput = address.isInput;
    }
    address.initial.access ??= access;
    address.initial.number ||= size;
    address.initial.isPointer ||= isPointer;
    return address.initial;
  }

  /** Paths that read one address at one time share the term, so that they can be merged. */
  read(address: Term, isPointer: boolean, time: number, access?: Access): Term {
    if (address.lastRead?.number !== time) {
      address.lastRead = this.content('read', address, isPointer);
      address.lastRead.number = time;
      address.lastRead.access = access;
    }
    return address.lastRead;
  }

  offset(base: Term, by: number): Term {
    if (by === 0) return base;
    if (base.kind === 'constant') return this.constant(base.number + by);
    if (base.kind === 'offset') return this.offset(base.left, base.number + by);
    let term = (base.offsets ??= new Map()).get(by);
    if (!term) {
      base.offsets.set(by, (term = this.compound('offset', base, base, ANYTHING)));
      term.number = by;
      term.isPointer = base.isPointer;
    }
    return term;
  }

  element(base: Term, index: Term, size: number): Term {
    if (index.kind === 'constant') return this.offset(base, index.number * size);
    if (index.kind === 'offset') return this.offset(this.element(base, index.left, size), index.number * size);
    if (Math.max(base.depth, index.depth) >= DEEPEST) return this.opaque(true, POSITIVE);
    const slot = index.id * VARIANTS + VARIANTS - 1;
    let term = (base.derived ??= new Map()).get(slot);
    if (term?.number !== size) {
      base.derived.set(slot, (term = this.compound('element', base, index, POSITIVE)));
      term.number = size;
      term.isPointer = true;
    }
    return term;
  }

  /** The term as given; `arithmetic.ts` simplifies first. */
  binary(operator: Operator, left: Term, right: Term, unsigned: boolean): Term {
    const range = resultRange(operator, left, right, unsigned);
    if (Math.max(left.depth, right.depth) >= DEEPEST) return this.opaque(false, range);
    const slot = right.id * VARIANTS + 2 * OPERATORS.indexOf(operator) + Number(unsigned);
    let term = (left.derived ??= new Map()).get(slot);
    if (!term) {
      left.derived.set(slot, (term = this.compound('binary', left, right, range)));
      term.operator = operator;
      for (const operand of [left, right]) (operand.kind === 'offset' ? operand.left : operand).isOperand = true;
      term.unsigned = unsigned;
    }
    return term;
  }

  /** One term for all that are spelled alike: reads of one place, or calls with the same arguments, at any time. */
  spellingOf(term: Term): Term {
    return term.isInput ? term : (term.spelling ??= this.timeless(term));
  }

  private timeless(term: Term): Term {
    switch (term.kind) {
      case 'read':
        return this.initial(this.spellingOf(term.left), term.isPointer);
      case 'offset':
        return this.offset(this.spellingOf(term.left), term.number);
      case 'element':
        return this.element(this.spellingOf(term.left), this.spellingOf(term.right), term.number);
      case 'binary':
        return this.binary(term.operator, this.spellingOf(term.left), this.spellingOf(term.right), term.unsigned);
    }
    if (!term.operands) return term;
    const spelled = term.operands.map((operand) => (operand.operands?.length ? operand : this.spellingOf(operand)).id);
    const key = `${term.name}(${spelled.join()})`;
    if (!this.calls.has(key)) this.calls.set(key, term);
    return this.calls.get(key) ?? term;
  }

  private make(kind: TermKind, range: Range): Term {
    return new Term(this.count++, kind, range);
  }

  private leaf(kind: TermKind, isPointer: boolean, range = isPointer ? NOT_NEGATIVE : ANYTHING): Term {
    const term = this.make(kind, range);
    term.isPointer = isPointer;
    return term;
  }

  private content(kind: TermKind, address: Term, isPointer: boolean): Term {
    if (address.depth >= DEEPEST) return this.opaque(isPointer);
    const term = this.leaf(kind, isPointer);
    term.left = address;
    const root = rootOf(address);
    const isInput = root.holdsInput && !isPointer && kind === 'read';
    term.isFree = isInput || (address.isFree && root.kind !== 'object');
    term.isExternal = isInput || (term.isFree && address.isExternal);
    term.depth = address.depth + 1;
    return term;
  }

  private compound(kind: TermKind, left: Term, right: Term, range: Range): Term {
    const term = this.make(kind, range);
    term.left = left;
    term.right = right;
    term.isInput = left.isInput && right.isInput;
    term.isArgument = left.isArgument && right.isArgument;
    term.isFree = left.isFree && right.isFree;
    term.isExternal = (left.isExternal || left.kind === 'constant') && (right.isExternal || right.kind === 'constant');
    term.depth = Math.max(left.depth, right.depth) + 1;
    return term;
  }
}

function resultRange(operator: Operator, left: Term, right: Term, unsigned: boolean): Range {
  if (operator === '==' || operator === '<') return TRUTH;
  if ((operator === '&' || operator === '|') && left.range === TRUTH && right.range === TRUTH) return TRUTH;
  if (operator === '%' && right.kind === 'constant' && right.number > 0)
    return between(unsigned ? 0 : 1 - right.number, right.number - 1);
  return operator === '&' && right.kind === 'constant' && right.number >= 0 ? between(0, right.number) : ANYTHING;
}

/** The pointer that an address is computed from. */
export function rootOf(address: Term): Term {
  while (address.kind === 'offset' || address.kind === 'element') address = address.left;
  return address;
}

export function mentions(term: Term, part: Term): boolean {
  if (term === part) return true;
  if (term.id < part.id || term.left === term) return false;
  return mentions(term.left, part) || (term.right !== term && term.right !== term.left && mentions(term.right, part));
}
