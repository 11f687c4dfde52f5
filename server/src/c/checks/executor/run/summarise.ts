/** Boils the paths that return down to a few outcomes, and sorts the faults into the caller's and the function's own. */
import type { BlockId } from '../../../ir/instructions.js';
import { DEEPEST_STATED, MOST_KEPT, MOST_OUTCOMES, MOST_STATED, MOST_VARIANTS } from '../budgets.js';
import { Cause, type LatentUse, type Use } from '../evidence.js';
import type { Change, Fault, Outcome, Verdict } from '../summary.js';
import { baseOf, offsetOf } from '../symbolic/arithmetic.js';
import { causeSince, failureOf } from '../symbolic/history.js';
import type { Binding, Fact, Path } from '../symbolic/path.js';
import { ANYTHING, contains, intersect, isZero, type Range } from '../symbolic/ranges.js';
import { rootOf, type Term } from '../symbolic/terms.js';
import { type Candidate, type Faults, isOutput, isUntestedParameter } from './faults.js';
import { Formulas } from './formulas.js';
import type { Frame } from './frame.js';
import { findInconsistentChecks } from './inconsistent-checks.js';
import { Weight } from './suppositions.js';

export interface Return {
  readonly path: Path;
  readonly result: Term | undefined;
  readonly block: BlockId;
}

/** A null of the function's own waits for this many callers to rule it out. */
const LONGEST_WAIT = 3;

export function summarise(frame: Frame, returns: readonly Return[], found: Faults): Verdict {
  const formulas = new Formulas();
  const outcomes = distinctReturns(frame, returns).map((way) => outcomeOf(frame, way, formulas));
  const candidates = found.all();
  const rank = ({ pointer }: Candidate): number => (pointer ? 1 + pointer.depth : 0);
  const latent = candidates
    .filter((candidate) => !isManifest(candidate))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_KEPT);
  const faults = latent.map(({ pointer, conditions, distance, use }): Fault => ({
    pointer: pointer && formulas.ofInput(pointer),
    conditions: formulas.conditions(conditions),
    supposed: use.supposed,
    isUntested: isUntestedParameter(pointer),
    isOutput: isOutput(frame.body, use.at),
    distance,
  }));
  const { ways, throws, calls } = frame.jumps;
  const unsettled = ({ onArguments, onMemory, ...use }: LatentUse): Use => ({
    ...use,
    supposed: use.supposed + onArguments + onMemory,
  });
  return {
    summary: { outcomes, faults, jumps: ways.map((facts) => formulas.conditions(facts)), throws },
    jumpingCalls: [...calls],
    faults: latent.map(latentUse),
    exits: formulas.exits,
    manifest: [
      ...candidates.filter(isManifest).map(latentUse).map(unsettled),
      ...findInconsistentChecks(frame, (at) => found.unproven.has(at)),
    ],
  };
}

/** A failed call or the function's own test admits the null whatever its callers do, so only a guard can wait for them. */
function isManifest({ pointer, conditions, distance, use: { origin } }: Candidate): boolean {
  if (pointer) return false;
  const isAdmitted = origin !== undefined && (origin.cause === Cause.Failure || 'block' in origin);
  return distance >= LONGEST_WAIT || conditions.every(({ weight }) => isAdmitted && weight === Weight.None);
}

function latentUse({ conditions, use }: Candidate): LatentUse {
  const weightOf = (isArgument: boolean): number =>
    conditions.reduce(
      (sum, { term, weight }) => sum + ((term.isArgument && weight !== Weight.Defensive) === isArgument ? weight : 0),
      0,
    );
  return { ...use, onArguments: weightOf(true), onMemory: weightOf(false) };
}

function distinctReturns(frame: Frame, returns: readonly Return[]): Return[] {
  const { joiner, time } = frame;
  const paths = returns.map(({ path, result }) => {
    const visible = path.fork([result]);
    visible.memory = visibleMemory(frame, path, result);
    return visible;
  });
  const blocks = new Map(paths.map((path, index) => [path, returns[index].block]));
  const blockFor = (path: Path): BlockId =>
    blocks.get(path) ?? (returns.find(({ result }) => result === path.registers[0]) ?? returns[0]).block;

  let groups: Path[][] = [];
  for (const keyOf of [fineKey, outParameterKey, resultKey]) {
    groups = groupBy(paths, keyOf);
    if (groups.length <= MOST_OUTCOMES) break;
  }
  const reduced = groups.map((group) => joiner.reduce(group, MOST_OUTCOMES, Infinity, time));
  const areFew = reduced.flat().length < MOST_OUTCOMES && groups.length > 1;
  const kept = areFew
    ? reduced
    : reduced.map((group) => joiner.reduce(group, group.some(carriesNull) ? MOST_VARIANTS : 1, Infinity, time));
  const ways = kept.flat();
  for (const path of ways) if (path.widenedAt >= 0) coverLookalikes(frame, path, ways);
  return ways.map((path) => ({ path, result: resultOf(frame, path, ways), block: blockFor(path) }));
}

/** `g = append(NULL, …)`: a way whose conditions were forgotten is no proof that a null argument is handed back. */
function resultOf({ terms }: Frame, path: Path, ways: readonly Path[]): Term | undefined {
  const [result] = path.registers;
  if (path.widenedAt < 0 || result?.kind !== 'parameter' || !result.isPointer || path.factOn(result)) return result;
  const isReplaced = ways.some((other) => other.registers[0] !== result && isZero(other.rangeOf(result)));
  return isReplaced ? terms.opaque(true) : result;
}

/** A way whose conditions were forgotten is no proof that a pointer stays unset, if another with its result sets it. */
function coverLookalikes({ memory }: Frame, widened: Path, ways: readonly Path[]): void {
  const resultsOf = (path: Path): Range => (path.registers[0] ? path.rangeOf(path.registers[0]) : ANYTHING);
  for (const other of ways) {
    if (
      other === widened ||
      resultKey(other) !== resultKey(widened) ||
      !intersect(resultsOf(other), resultsOf(widened))
    )
      continue;
    for (const { address, size, access, value } of other.memory)
      if (value.isPointer && address.isInput)
        widened.writes = memory.withWrite(widened.writes, { address, size, access });
  }
}

function groupBy(paths: readonly Path[], keyOf: (path: Path) => string): Path[][] {
  const groups = new Map<string, Path[]>();
  for (const path of paths) {
    const key = keyOf(path);
    const group = groups.get(key);
    if (group) group.push(path);
    else groups.set(key, [path]);
  }
  return [...groups.values()];
}

function nullness(path: Path, term: Term | undefined): string {
  if (!term) return '';
  const range = path.rangeOf(term);
  return isZero(range)
    ? 'zero'
    : contains(range, 0)
      ? term.origin
        ? 'untested'
        : 'any'
      : range.high < 0
        ? 'negative'
        : 'set';
}

function resultKey(path: Path): string {
  return nullness(path, path.registers[0]);
}

function contentsKey(path: Path, isIncluded: (binding: Binding) => boolean): string {
  const pointers = path.memory.filter(
    (binding) => binding.value.isPointer && binding.address.isInput && isIncluded(binding),
  );
  return pointers
    .map(({ address, value }) => `${address.id}${nullness(path, value)}`)
    .sort()
    .join();
}

function outParameterKey(path: Path): string {
  return `${resultKey(path)} ${contentsKey(path, ({ address }) => address.kind === 'parameter')}`;
}

function fineKey(path: Path): string {
  const [result] = path.registers;
  const isExact = result && (result.kind === 'constant' || (result.isInput && result.isPointer && !result.characters));
  return `${isExact ? result.id : resultKey(path)} ${contentsKey(path, () => true)} ${nullMembers(path).join()}`;
}

/** The offsets at which a struct that is returned holds null. */
function nullMembers({ registers: [result], memory }: Path): number[] {
  if (result?.kind !== 'object') return [];
  const nulls = memory.filter(({ address, value }) => value.kind === 'null' && baseOf(address) === result);
  return nulls.map(({ address }) => offsetOf(address)).sort((a, b) => a - b);
}

function carriesNull(path: Path): boolean {
  const isNull = (term: Term | undefined): boolean => term?.isPointer === true && isZero(path.rangeOf(term));
  return (
    isNull(path.registers[0]) || path.memory.some(({ address, value }) => address.kind === 'parameter' && isNull(value))
  );
}

/** What the function wrote where the caller can see it: first in the caller's memory, then in what that leads to. */
function visibleMemory(frame: Frame, { memory }: Path, result: Term | undefined): Binding[] {
  const written = memory.filter((binding) => binding.written && binding.address.depth <= DEEPEST_STATED);
  const outer = written.filter(({ address }) => address.isInput);
  const reached = new Set([result, ...outer.map(({ value }) => value)].map((term) => term && rootOf(term)));
  const inner: Binding[] = [];
  for (const block of reached) {
    for (const binding of block && !block.isInput ? written : []) {
      if (baseOf(binding.address) !== block) continue;
      inner.push(binding);
      if (binding.value.kind === 'object') reached.add(binding.value);
    }
  }
  const rank = (binding: Binding): number => {
    const { address, value } = binding;
    if (address.kind === 'parameter') return 0;
    return frame.memory.holdsPointer(binding) ? 1 : value.kind === 'constant' || value.isInput ? 2 : 3;
  };
  return [...outer, ...inner].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_STATED);
}

function outcomeOf(frame: Frame, { path, result, block }: Return, formulas: Formulas): Outcome {
  const facts = path.facts.filter(
    ({ term, reason }) => term.isInput && (reason.kind !== 'survival' || term.kind === 'parameter'),
  );
  // A null is no longer shown to be possible once some of its conditions are dropped, unless a failed call makes it.
  // A text can always differ from a few more names.
  const isLoose = ({ term, range }: Fact): boolean => term.operator === 'strcmp' && !isZero(range);
  const isTooLong = facts.filter((fact) => !isLoose(fact)).length > MOST_STATED;
  if (isTooLong && failureOf(path.decision) === undefined) path.contradict(Infinity);
  const conditions = facts
    .sort((a, b) => Number(isLoose(a)) - Number(isLoose(b)) || a.term.depth - b.term.depth)
    .slice(0, MOST_STATED);
  const formulaOf = formulas.along(path, block, frame.end - 1, result);
  const writes = path.writes.length > MOST_OUTCOMES ? [frame.memory.everything] : path.writes;
  return {
    conditions: formulas.conditions(conditions.map((fact) => ({ ...fact, weight: fact.reason.weight }))),
    result: result && formulaOf(result),
    cause: causeSince(path.decision, -1),
    changes: writes.map(({ access, address, size }): Change => ({
      access,
      address: address?.isInput ? formulas.ofInput(address) : undefined,
      size,
    })),
    contents: path.memory.map(({ access, address, size, value, isStretch }) => ({
      isStretch,
      access,
      address: formulaOf(address),
      size,
      value: formulaOf(value),
    })),
  };
}
