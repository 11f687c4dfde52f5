/** Turns the evidence about one cause into a severity. A warning needs a reason to believe that it can happen. */
import type { Span } from '../../analysis/findings.js';
import { spineOf, type Exception, type Term, type ValueBinding } from '../core/terms.js';
import { childrenOf, walk } from '../core/walk.js';
import type { Verdict } from '../dry-run/verdicts.js';
import { isGenerated } from '../project/description.js';
import { reveal } from '../types/type.js';
import { operandsOf } from './facts.js';
import type { Origin, Site, Statement } from './inferred.js';
import type { Solution, Source } from './solution.js';
import { traceOf } from './traces.js';
import { UNKNOWN } from './vocabulary.js';

/** What is known besides the types. */
export interface Evidence {
  /** A comment on that line says so. */
  isSilenced(span: Span): boolean;
  /** False if no value that the program has makes the declaration raise what the term makes. */
  mayEscape(binding: ValueBinding, maker: Term, key: string): boolean;
  /** Whether the program gives the term no other values. */
  isStandardStream(binding: ValueBinding, term: Term): boolean;
  verdictOn(binding: ValueBinding, maker: Term, key: string): Verdict;
}

export interface Escape extends Source {
  readonly statement: Statement;
}

export type Rank =
  /** `excuse` ends a sentence about the exception. */
  | { readonly excuse: string; readonly proof?: undefined }
  /** `proof` is a sentence about the run that raises it. */
  | { readonly excuse?: undefined; readonly proof?: string };

export const COMMON = new Map([
  ['Overflow', 'is possible here, as in nearly all arithmetic'],
  ['Size', 'is possible here, as wherever a string or an array is built'],
]);
const CLOSED_STREAM = 'is possible here only if a standard stream is closed';
const OUT_OF_RANGE = 'is possible here only for a time that cannot be represented';
const GENERATED = 'is possible here only if the tables that a tool has written are wrong';
const UNREAD = 'is possible here only if code that was not read raises it';
const NOT_RAISED = 'is possible in this code, but not with the constants that it is given here';
const NO_INPUT = 'is possible here, but no input decides that: it is raised at every start, or at none';
const INVARIANT = 'is possible here if something that the code relies on does not hold';

const OF_THE_SYSTEM = /(?:^|\.)(?:Io|SysErr)$/;
/** How authors mark what they hold to be impossible, in a message or in the name of an exception. */
const ASSERTION =
  /impossible|unreachable|\bbug\b|internal|invariant|assert|panic|\b(?:can't|cannot|shouldn't|should not|never) (?:happen|occur|get here)/i;

/** The term whose value the exception is, or that fails. */
export function makerOf({ kind, term }: Origin): Term {
  if (kind !== 'raise' || term.kind !== 'raise') return term;
  return term.exception.kind === 'apply' ? term.exception.callee : term.exception;
}

/** Whether the exception's argument is, or has as a field, a string that is computed. */
function hasMessage(term: Term): boolean {
  if (term.kind !== 'raise' || term.exception.kind !== 'apply') return false;
  const { argument } = term.exception;
  return (argument.kind === 'record' ? childrenOf(argument) : [argument]).some((part) => {
    const type = reveal(part.type);
    let hasVariable = false;
    walk([part], ({ kind }) => !(hasVariable ||= kind === 'variable'));
    return hasVariable && type.kind === 'constructed' && type.tycon.literals === 'string';
  });
}

/**
 * What a `raise` says of itself. An error that is meant for a user `reports` what was wrong, in words. One that only `names` an
 * exception of the program's own may be either. Any other, like each partial function and match, `asserts` a belief.
 */
function intentOf({ kind, term, body }: Origin, { span, isGenerative }: Exception): 'reports' | 'names' | 'asserts' {
  if (kind !== 'raise' && kind !== 'value') return 'asserts';
  const words = [body.name?.name ?? ''];
  walk([term], (part) => {
    if (part.kind === 'literal' || part.kind === 'exception')
      words.push(part.kind === 'literal' ? part.text : part.exception.name);
  });
  // A message that begins with the function's name is for whoever broke its contract.
  const [name, ...texts] = words;
  if (name && texts.some((text) => /^"(?:[\w']+\.)*([\w']+):/.exec(text)?.[1] === name)) return 'asserts';
  // An exception that is declared in a function is a jump within it.
  if (isGenerative || ASSERTION.test(words.join(' ').replace(/(?<=[a-z])(?=[A-Z])|_/g, ' '))) return 'asserts';
  return hasMessage(term) ? 'reports' : span ? 'names' : 'asserts';
}

export class Ranker {
  constructor(
    readonly solution: Solution,
    readonly evidence: Evidence,
  ) {}

  rank(escape: Escape, exception: Exception): Rank {
    const excuse = COMMON.get(escape.key) ?? this.#standingExcuse(escape);
    const rank = excuse ? { excuse } : this.#byDryRun(escape, exception);
    return !rank.excuse && this.#needsUnreadCode(escape) ? { excuse: UNREAD } : rank;
  }

  /** To find it takes a trace, so `rank` leaves it open where another excuse will do. */
  bestExcuse(escape: Escape, given: string): string {
    const isOpen = given === NOT_RAISED || given === NO_INPUT || given === INVARIANT;
    return isOpen && this.#needsUnreadCode(escape) ? UNREAD : given;
  }

  #byDryRun({ key, origin, statement }: Escape, exception: Exception): Rank {
    const verdict = this.evidence.verdictOn(statement.binding, makerOf(origin), key);
    const isOfTheSystem = origin.kind === 'library' && OF_THE_SYSTEM.test(exception.name);
    switch (verdict.kind) {
      case 'raised':
        return {
          proof: verdict.sample
            ? `it is raised given ${verdict.sample.description}`
            : 'it is raised whatever the input',
        };
      case 'not raised':
        return { excuse: NOT_RAISED };
      case 'reached':
        return {};
      case 'not reached':
        return isOfTheSystem || intentOf(origin, exception) !== 'asserts' ? {} : { excuse: INVARIANT };
      case 'not seen':
        return { excuse: NO_INPUT };
      case 'needs other input':
        return isOfTheSystem || intentOf(origin, exception) === 'reports' ? {} : { excuse: INVARIANT };
    }
  }

  /** One that holds whatever a run shows. */
  #standingExcuse(escape: Escape): string | undefined {
    const { key, origin, statement } = escape;
    if (isGenerated(origin.span.file) && isGenerated(statement.binding.term.file)) return GENERATED;
    if (origin.kind !== 'library') return undefined;
    if (key === 'Time' || key === 'Date') return OUT_OF_RANGE;
    return this.#needsClosedStream(escape) ? CLOSED_STREAM : undefined;
  }

  #needsClosedStream({ key, origin: { term, argument }, statement }: Escape): boolean {
    const failsRarely = (each: Term): boolean => each.kind === 'primitive' && each.primitive.failsRarely;
    const stream = argument && operandsOf(argument).at(0);
    if (failsRarely(term) || key !== 'Io' || !stream) return failsRarely(term);
    return failsRarely(this.solution.resolve(stream)) || this.evidence.isStandardStream(statement.binding, stream);
  }

  /** The program only makes the exception: where its trace leaves the code, it comes out of a call of something unknown. */
  #needsUnreadCode(escape: Escape): boolean {
    const { solution } = this;
    const unknown = solution.words.marker(UNKNOWN);
    if (escape.origin.kind !== 'value' || !solution.has(escape.statement.effect, unknown)) return false;
    const holds = (set: Site['raises']): boolean => solution.has(set, escape.made);
    if (solution.inferred.some(({ raisedValues }) => raisedValues.some(holds))) return false;
    const site = traceOf(solution, escape, escape.statement.body.sites, 'hint').next?.site;
    return (
      site?.kind === 'call' &&
      site.term.kind === 'apply' &&
      spineOf(site.term).head.kind !== 'primitive' &&
      solution.has(site.raises, unknown)
    );
  }
}
