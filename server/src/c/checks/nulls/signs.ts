/** What in the code says that a story's pointer can be null. */
import { InvertedIndex } from '../../../analysis/queries/inverted-index.js';
import type { BlockId, Value } from '../../ir/instructions.js';
import { type Body, spanOf } from '../../ir/unit.js';
import type { Routine } from '../../link/program.js';
import { Stratum } from '../../strata.js';
import { Cause } from '../executor/evidence.js';
import type { CallGraph } from '../program/call-graph.js';
import { spanAt } from '../program/describe.js';
import { subjectOf, successorsOf, testsForZero } from '../program/flow.js';
import type { Sign } from './rank.js';
import type { Story } from './story.js';

export class Signs {
  /** By link: the functions that set it to null, or test it. */
  readonly #endMarkers: InvertedIndex<Routine, string>;

  constructor(graph: CallGraph) {
    this.#endMarkers = new InvertedIndex(graph.program.engine, Stratum.Code, graph.functions, (routine, add) => {
      for (const link of endMarkersIn(routine.body)) add(link, routine);
    });
  }

  of({ origin, sources, meeting: { routine, use } }: Story): Sign {
    const { body } = routine;
    if (origin.kind === 'list-end') {
      // The field that holds the first node counts too: a list that grows at the front gets its end from there.
      const links = valuesOf(body, use.pointer ?? origin.at).flatMap((at) => linkAt(body, at) ?? []);
      return links.some((link) => this.#endMarkers.has(link)) ? 'made' : 'ring';
    }
    if (origin.kind === 'callee' && sources[0].exit.isResult && isTested(body, origin.at)) return 'tested result';
    if (origin.kind === 'constant' && origin.cause !== Cause.Failure) {
      const choice = use.steps.find((step) => step.kind === 'turn' && step.isEarlier);
      if (choice?.kind === 'turn' && isInMacro(body, choice.block)) return 'macro that copes';
    }
    if (!('block' in origin)) return 'made';
    const exit = body.blocks.exitOf(origin.block);
    if (exit.op !== 'branch' || isInMacro(body, origin.block)) return 'incidental test';
    const subject = subjectOf(body, exit.condition);
    if (origin.kind === 'tested-later') {
      const op = body.instructions.opOf(subject);
      if (op === 'call') return 'late test of a result';
      // After `*out = make();`, a test of `out` is a misspelt test of `*out`.
      const step = body.instructions.at(use.at);
      const isOutput = step.op === 'store' && step.address === subject;
      const isPublic = op === 'parameter' && routine.entity.symbol.external && !isOutput;
      const nullSide = testsForZero(body, exit.condition) ? exit.then : exit.otherwise;
      return isPublic && returnsAtOnce(body, nullSide) ? 'late guard' : 'late test';
    }
    // A cursor is tested because it reaches the end of a list, not because the list may be empty.
    if (origin.endsList && origin.isOnlySign && (origin.isInMemory || carries(body, subject, use.pointer)))
      return 'end of a list';
    const isCursor =
      body.instructions.opOf(subject) === 'phi' && origin.isOnlySign && !carries(body, subject, use.pointer);
    // Two pointers are compared, one of which happens to be null on this path.
    return isCursor || body.instructions.opOf(subject) === 'binary' ? 'incidental test' : 'test';
  }
}

/** A macro's body is placed at the macro's name, before its arguments. Its test is written for all uses, not this one. */
function isInMacro(body: Body, block: BlockId): boolean {
  const exit = body.blocks.exitOf(block);
  const test = spanOf(body.places, exit.place);
  const comesEarlier = (value: Value): boolean => {
    const { file, start } = spanAt(body, value);
    return file === test.file && start <= test.start;
  };
  const sides = successorsOf(exit).map((side) => body.blocks.at(side));
  return sides.some(({ predecessors, instructions }) => predecessors.length === 1 && instructions.some(comesEarlier));
}

function isTested(body: Body, call: Value): boolean {
  if (body.instructions.kindOf(call) !== 'pointer') return false;
  const tests = body.blocks.flatMap(({ exit }, block) =>
    exit.op === 'branch' && subjectOf(body, exit.condition) === call ? [block] : [],
  );
  return tests.some((block) => !isInMacro(body, block));
}

/** `if (!p) return;`, as against `if (p) free(p);`, whose null side is the common way to the end. */
function returnsAtOnce({ blocks }: Body, side: BlockId): boolean {
  const isOnlyForTests = blocks.predecessorsOf(side).every((block) => blocks.exitOf(block).op === 'branch');
  const exit = blocks.exitOf(side);
  const last = exit.op === 'jump' ? blocks.exitOf(exit.target) : exit;
  return isOnlyForTests && last.op === 'return';
}

/** The value, and those that phis and casts make it from. */
function valuesOf({ instructions }: Body, start: Value): Value[] {
  const values = new Set([start]);
  for (const value of values) {
    const step = instructions.at(value);
    if (step.op === 'convert') values.add(step.operand);
    else if (step.op === 'phi') for (const operand of step.operands) values.add(operand);
  }
  return [...values];
}

function carries(body: Body, cursor: Value, used: Value | undefined): boolean {
  return used !== undefined && valuesOf(body, used).includes(cursor);
}

function endMarkersIn(body: Body): Set<string> {
  const { instructions, blocks } = body;
  const accesses = blocks.flatMap(({ exit }) => {
    const subject = exit.op === 'branch' ? subjectOf(body, exit.condition) : undefined;
    return subject !== undefined && instructions.kindOf(subject) === 'pointer' ? valuesOf(body, subject) : [];
  });
  instructions.forEachOf('store', ({ value }, at) => instructions.opOf(value) === 'constant' && accesses.push(at));
  return new Set(accesses.flatMap((at) => linkAt(body, at) ?? []));
}

function linkAt({ instructions }: Body, value: Value): string | undefined {
  const access = instructions.at(value);
  const link = access.op === 'load' || access.op === 'store' ? instructions.at(access.address) : undefined;
  return link?.op === 'member' ? `${link.record.key} ${link.member}` : undefined;
}
