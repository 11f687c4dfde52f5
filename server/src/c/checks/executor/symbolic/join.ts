/**
 * Keeps the number of paths small. Paths that differ in nothing that matters are merged. If too many remain, those
 * that carry the most nulls stay exact, and the others are widened into one, which covers them and proves nothing.
 */
import { MOST_KEPT, MOST_VARIANTS } from '../budgets.js';
import { Cause } from '../evidence.js';
import { commonTrail, failureOf, joinDecisions, widenDecision } from './history.js';
import type { Memory } from './memory.js';
import { type Binding, type Fact, Path } from './path.js';
import { areEqual, contains, isWithin, isZero, unite } from './ranges.js';
import { mentions, rootOf, type Term, type Terms } from './terms.js';
import { bindingFor, sharedParts } from './zeros.js';

/** In instructions. */
const FRESH = 24;

export class Joiner {
  constructor(
    private readonly terms: Terms,
    private readonly memory: Memory,
  ) {}

  /** At most `width` paths that cover `paths`, which meet at `position` in the schedule. */
  reduce(paths: Path[], width: number, position: number, time: number): Path[] {
    for (const path of paths) if (path.facts.length > MOST_KEPT) dropIdleFacts(path, position);
    if (paths.length < 2) return paths;
    const distinct: Path[] = [];
    for (let path of paths) {
      for (let index = distinct.length - 1; index >= 0; index--) {
        if (!areAlike(this.memory, distinct[index], path, position)) continue;
        path = this.join(distinct[index], path);
        distinct.splice(index, 1);
        index = distinct.length;
      }
      distinct.push(path);
    }
    if (distinct.length <= width) return distinct;
    const ranked = byInterest(distinct);
    // A null that a call has just returned is usually tested at once, so one more path for it costs little.
    const fresh = width > 2 || position === Infinity ? [] : withFreshNulls(ranked, time);
    const exact = [...new Set([...fresh, ...ranked.slice(0, width - 1)])];
    const rest = ranked.filter((path) => !exact.includes(path));
    return rest.length < 2 ? [...exact, ...rest] : [...exact, this.widen(rest, distinct, time)];
  }

  /** Only a null that every path has is still sure after widening. */
  private widen(paths: Path[], all: Path[], time: number): Path {
    const widened = paths.reduce((a, b) => this.join(a, b));
    const demoted = (term: Term): Term => (term.kind === 'null' ? this.terms.constant(0) : term);
    widened.registers.forEach((term, index) => {
      if (term?.kind === 'null' && all.some((path) => path.registers[index] !== term))
        widened.registers[index] = demoted(term);
    });
    widened.memory = widened.memory.map((binding) =>
      binding.value.kind === 'null' && all.some((path) => bindingAt(path, binding)?.value !== binding.value)
        ? { ...binding, value: demoted(binding.value) }
        : binding,
    );
    widened.facts = widened.facts.map((fact) =>
      isTestedNull(fact) && all.some((path) => path.factOn(fact.term) !== fact)
        ? { ...fact, reason: { ...fact.reason, origin: undefined } }
        : fact,
    );
    widened.widenedAt = time;
    widened.decision = widenDecision(widened.decision, time);
    return widened;
  }

  private join(a: Path, b: Path): Path {
    const joined = new Path(
      a.registers.map((term, index) => {
        const other = b.registers[index];
        return term && other && this.either(a, term, b, other);
      }),
    );
    joined.facts = joinFacts(a, b);
    joined.memory = a.memory === b.memory ? a.memory : this.joinMemory(a, b);
    joined.writes = a.writes;
    if (a.writes !== b.writes)
      for (const write of b.writes) joined.writes = this.memory.withWrite(joined.writes, write);
    // Either way to a failed call tells its story.
    joined.trail = failAlike(a, b) ? a.trail : commonTrail(a.trail, b.trail);
    joined.contradictedAt = Math.min(a.contradictedAt, b.contradictedAt);
    joined.widenedAt = Math.max(a.widenedAt, b.widenedAt);
    joined.decision = joinDecisions(a.decision, b.decision);
    joined.handler = a.handler?.at === b.handler?.at ? a.handler : undefined;
    joined.writtenAt = Math.max(a.writtenAt, b.writtenAt);
    return joined;
  }

  private joinMemory(a: Path, b: Path): Binding[] {
    const bindings: Binding[] = [];
    for (const binding of a.memory) {
      if (binding.isStretch) {
        const isSame = b.memory.includes(binding);
        bindings.push(...(isSame ? [binding] : sharedParts(this.terms, binding, b.memory)));
        continue;
      }
      const other = bindingAt(b, binding);
      if (other?.value === binding.value) bindings.push(binding);
      else if (other && (binding.written || other.written))
        bindings.push({ ...binding, written: true, value: this.either(a, binding.value, b, other.value) });
    }
    return bindings;
  }

  private either(a: Path, first: Term, b: Path, second: Term): Term {
    if (first === second) return first;
    const range = unite(a.rangeOf(first), b.rangeOf(second));
    if (range.low === range.high) return this.terms.constant(range.low);
    return this.terms.opaque(first.isPointer || second.isPointer, range);
  }
}

function bindingAt({ memory }: Path, { address, size }: Binding): Binding | undefined {
  return bindingFor(memory, address, size);
}

function isTestedNull({ reason, range }: Fact): boolean {
  return reason.origin !== undefined && isZero(range);
}

function areAlike(memory: Memory, a: Path, b: Path, position: number): boolean {
  for (let index = 0; index < a.registers.length; index++) {
    const x = a.registers[index];
    const y = b.registers[index];
    if (x !== y && x && y && !areInterchangeable(a, x, b, y)) return false;
  }
  if (!failAlike(a, b) && (a.widenedAt < 0 !== b.widenedAt < 0 || !doFactsAgree(a, b, position))) return false;
  return a.memory === b.memory || (isMemoryCovered(memory, a, b) && isMemoryCovered(memory, b, a));
}

/** A call can fail whichever way has led to it. */
function failAlike(a: Path, b: Path): boolean {
  const failure = failureOf(a.decision);
  return failure !== undefined && failure === failureOf(b.decision);
}

/** Whether joining the facts loses nothing: they differ on one term at most, or one path's imply the other's. */
function doFactsAgree(a: Path, b: Path, position: number): boolean {
  const first = a.facts;
  const second = b.facts;
  let differences = 0;
  let aIsNarrower = true;
  let bIsNarrower = true;
  for (let i = 0, j = 0; first !== second && (i < first.length || j < second.length);) {
    const order = i === first.length ? 1 : j === second.length ? -1 : first[i].term.id - second[j].term.id;
    const x = order <= 0 ? first[i++] : undefined;
    const y = order >= 0 ? second[j++] : undefined;
    const term = (x ?? y)?.term;
    if (!term || x === y || (isIncidental(x) && isIncidental(y)) || (x && y && areEqual(x.range, y.range))) continue;
    const tested = x && isTestedNull(x) ? x : y && isTestedNull(y) ? y : undefined;
    if (tested && (tested.reason.until >= position || a.registers.includes(term))) return false;
    if (!term.isInput && !isLive(x ? a : b, term)) continue;
    aIsNarrower &&= !y || (x !== undefined && isWithin(x.range, y.range));
    bIsNarrower &&= !x || (y !== undefined && isWithin(y.range, x.range));
    if (++differences > 1 && !aIsNarrower && !bIsNarrower) return false;
  }
  return true;
}

function isIncidental(fact: Fact | undefined): boolean {
  return !fact || fact.reason.kind === 'survival';
}

function areInterchangeable(a: Path, x: Term, b: Path, y: Term): boolean {
  if (x.kind === 'constant' || y.kind === 'constant' || x.origin || y.origin) return false;
  if (x.characters && y.characters) return true;
  if (x.isPointer && (x.isInput || y.isInput || x.kind === 'object' || y.kind === 'object')) return false;
  const first = a.rangeOf(x);
  const second = b.rangeOf(y);
  return contains(first, 0) === contains(second, 0) && !isZero(first) && !isZero(second);
}

/** Whether `b` agrees with `a` on the pointers, and on the flags in variables, that `a` has stored. */
function isMemoryCovered(memory: Memory, a: Path, b: Path): boolean {
  for (const binding of a.memory) {
    const { address, value, written } = binding;
    if (!written) continue;
    if (binding.isStretch && rootOf(address).kind !== 'object' && !memory.holdsPointer(binding)) continue;
    const { kind } = rootOf(address);
    if (!value.isPointer && !(value.kind === 'constant' && (kind === 'object' || kind === 'global'))) continue;
    const other = bindingAt(b, binding)?.value;
    if (other !== value && !(other && areInterchangeable(a, value, b, other))) return false;
  }
  return true;
}

/** Whether the path can still compute the term, and so test it again. */
function isLive(path: Path, term: Term): boolean {
  if (term.isInput) return true;
  for (const held of path.registers) if (held && mentions(held, term)) return true;
  if (term.kind === 'binary' || term.kind === 'offset') return isLive(path, term.left) && isLive(path, term.right);
  if (term.kind === 'read' || term.isPointer) for (const { value } of path.memory) if (value === term) return true;
  return false;
}

function dropIdleFacts(path: Path, position: number): void {
  const isOpen = ({ reason }: Fact): boolean => reason.until > position;
  path.facts = path.facts.filter((fact) => isOpen(fact) || isLive(path, fact.term));
}

function joinFacts(a: Path, b: Path): readonly Fact[] {
  if (a.facts === b.facts) return a.facts;
  const facts: Fact[] = [];
  for (const fact of a.facts) {
    const other = b.factOn(fact.term);
    if (!other && !wasTested(fact)) continue;
    const range = other ? unite(fact.range, other.range) : fact.term.range;
    if (range === fact.range || areEqual(range, fact.range)) facts.push(fact);
    else if (!isWithin(fact.term.range, range) || wasTested(fact)) facts.push({ ...(other ?? fact), range });
  }
  const tested = b.facts.filter((fact) => wasTested(fact) && !a.factOn(fact.term));
  if (tested.length === 0) return facts;
  return [...facts, ...tested.map((fact) => ({ ...fact, range: fact.term.range }))].sort(
    (x, y) => x.term.id - y.term.id,
  );
}

/** A result that may be null is reported only if untested, so the test is remembered even when its answer is not. */
function wasTested({ term, reason }: Fact): boolean {
  return term.origin !== undefined && reason.kind !== 'survival';
}

/** The first path for each call that has just returned null: `p = make(); p->name = copy();` has two. */
function withFreshNulls(paths: readonly Path[], time: number): Path[] {
  const byCall = new Map<number, Path>();
  for (const path of paths)
    for (const term of path.registers) {
      const made = term?.kind === 'null' && term.origin?.kind === 'callee' ? term.origin.time : -Infinity;
      if (time - made <= FRESH && !byCall.has(made)) byCall.set(made, path);
    }
  return [...byCall.values()].slice(0, MOST_VARIANTS);
}

function nullsOf(path: Path): Term[] {
  const nulls: Term[] = [];
  for (const term of path.registers) if (term?.origin) nulls.push(term);
  for (const { value } of path.memory) if (value.origin) nulls.push(value);
  for (const fact of path.facts) if (isTestedNull(fact)) nulls.push(fact.term);
  return nulls;
}

/**
 * First a path with the null of a failed call, which is the surest; then one for each other null; then the rest. Among
 * equals, the one with the fewest other nulls and assumptions.
 */
function byInterest(paths: Path[]): Path[] {
  const ranked = paths.map((path) => {
    const nulls = nullsOf(path);
    const supposed = path.facts.reduce((sum, { reason }) => sum + 1 + MOST_KEPT * (reason.weight ?? 0), 0);
    return { path, nulls, cost: (path.widenedAt < 0 ? 0 : 10_000) + supposed + nulls.length };
  });
  const seen = new Set<Term>();
  const [failing, novel, others]: Path[][] = [[], [], []];
  const isShared = (term: Term): boolean => ranked.every(({ nulls }) => nulls.includes(term));
  for (const { path, nulls } of ranked.sort((a, b) => a.cost - b.cost)) {
    const added = nulls.filter((term) => !seen.has(term));
    for (const term of added) seen.add(term);
    const isFirstFailure = (term: Term): boolean =>
      term.kind === 'null' && term.origin?.cause === Cause.Failure && failing.length === 0 && !isShared(term);
    (added.some(isFirstFailure) ? failing : added.length > 0 ? novel : others).push(path);
  }
  return [...failing, ...novel, ...others];
}
