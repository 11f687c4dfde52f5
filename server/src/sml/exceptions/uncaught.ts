/** Turns what the top-level declarations may raise into warnings and hints. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { groupBy } from '../../analysis/collections.js';
import type { Finding, Span } from '../../analysis/findings.js';
import type { Pause } from '../../analysis/language.js';
import { spanOf, spineOf, type Exception, type Term, type ValueBinding } from '../core/terms.js';
import { isGenerated } from '../project/description.js';
import { operandsOf } from './facts.js';
import type { Origin, Site, Statement } from './inferred.js';
import type { Solution } from './solution.js';
import { placeOf, stepsOf } from './steps.js';
import { bestFirst, getsOut, traceOf, type Source } from './traces.js';
import { usesIn } from './uses.js';
import { UNKNOWN } from './vocabulary.js';

/** What is known besides the types. */
export interface Evidence {
  /** A comment on that line says so. */
  isSilenced(span: Span): boolean;
  /** False if no value that the program has makes the declaration raise what the term makes. */
  mayEscape(binding: ValueBinding, maker: Term, key: string): boolean;
  /** Whether the program gives the term no other values. */
  isStandardStream(binding: ValueBinding, term: Term): boolean;
}

/** Why an exception is only a hint, as the end of a sentence. */
const COMMON = new Map([
  ['Overflow', 'is possible here, as in nearly all arithmetic'],
  ['Size', 'is possible here, as wherever a string or an array is built'],
]);
const CLOSED_STREAM = 'is possible here only if a standard stream is closed';
const OUT_OF_RANGE = 'is possible here only for a time that cannot be represented';
const GENERATED = 'is possible here only if the tables that a tool has written are wrong';
const UNREAD = 'is possible here only if code that was not read raises it';
const REPEATED = 'is possible here too, for the cause that another warning gives';

function placeOfStatement({ binding: { application, pattern, term } }: Statement): Span {
  // An expression at top level has no pattern in the text.
  return spanOf(application ?? (pattern.end > pattern.start ? pattern : term));
}

/** The term whose value the exception is, or that fails. */
function makerOf({ kind, term }: Origin): Term {
  if (kind !== 'raise' || term.kind !== 'raise') return term;
  return term.exception.kind === 'apply' ? term.exception.callee : term.exception;
}

/** The same for all the expansions of a functor. */
function causeOf({ key, origin: { kind, span } }: Source): string {
  return `${span.start} ${span.end} ${span.file} ${kind === 'library' ? key : kind}`;
}

interface Escape extends Source {
  readonly statement: Statement;
}

class Reporter {
  /** The causes that have their warning. */
  readonly #reported = new Set<string>();
  #raisesOfValues?: readonly Site[];

  constructor(
    readonly solution: Solution,
    readonly evidence: Evidence,
  ) {}

  /** `statements` are all that one functor application runs, or one declaration. */
  report(statements: readonly Statement[]): Finding[] {
    const keys = new Set(statements.flatMap(({ effect }) => [...this.solution.keysIn(effect)]));
    return [...keys].sort().flatMap((key) => {
      const exception = this.solution.exception(key);
      return (exception && this.#findingOf(exception, statements)) ?? [];
    });
  }

  #findingOf({ key, name }: Exception, statements: readonly Statement[]): Finding | undefined {
    const { solution, evidence } = this;
    const span = placeOfStatement(statements[0]);
    const escapes = this.#escapesOf(key, statements);
    if (escapes.length === 0) return undefined;
    const serious = COMMON.has(key) ? [] : escapes.filter((escape) => !this.#excuseOf(escape));
    const fresh = serious.find((escape) => !this.#reported.has(causeOf(escape)));
    if (!evidence.isSilenced(span)) for (const escape of serious) this.#reported.add(causeOf(escape));

    const shown = fresh ?? serious.at(0) ?? escapes[0];
    const excuse = fresh ? undefined : (COMMON.get(key) ?? this.#excuseOf(shown) ?? REPEATED);
    const starts = shown.statement.body.sites.filter((site) => getsOut(site, key));
    return {
      span,
      code: 'uncaught-exception',
      message: `\`${name}\` ${excuse ?? 'may be raised here and not handled'}`,
      exception: name,
      minor: excuse !== undefined,
      trace: [
        ...stepsOf(traceOf(solution, shown, starts), name),
        { span, message: 'nothing handles it in this declaration' },
      ],
    };
  }

  /** Each cause once, with the first of the statements that it may escape from. */
  #escapesOf(key: string, statements: readonly Statement[]): Escape[] {
    const { solution, evidence } = this;
    const found = new Map<SetExpr, Escape>();
    for (const statement of statements) {
      for (const position of solution.contentsOf(statement.effect).get(key) ?? []) {
        const origin = found.has(position) ? undefined : solution.originAt(position);
        if (!origin || evidence.isSilenced(placeOf(origin))) continue;
        // The values seldom rule the common ones out, and are not worth solving for a hint.
        if (COMMON.has(key) || evidence.mayEscape(statement.binding, makerOf(origin), key))
          found.set(position, { key, position, origin, statement });
      }
      if (COMMON.has(key) && found.size > 0) break;
    }
    return [...found.values()].sort(bestFirst(placeOfStatement(statements[0])));
  }

  #excuseOf(escape: Escape): string | undefined {
    const { key, origin, statement } = escape;
    if (isGenerated(origin.span.file) && isGenerated(statement.binding.term.file)) return GENERATED;
    if (origin.kind === 'value') return this.#needsUnreadCode(escape) ? UNREAD : undefined;
    if (origin.kind !== 'library') return undefined;
    if (key === 'Time' || key === 'Date') return OUT_OF_RANGE;
    return this.#needsClosedStream(escape) ? CLOSED_STREAM : undefined;
  }

  #needsClosedStream({ key, origin: { term, argument }, statement }: Escape): boolean {
    const failsRarely = (each: Term): boolean => each.kind === 'primitive' && each.primitive.failsRarely;
    const stream = argument && operandsOf(argument).at(0);
    if (key !== 'Io' || failsRarely(term) || !stream) return key === 'Io' && failsRarely(term);
    return failsRarely(this.solution.resolve(stream)) || this.evidence.isStandardStream(statement.binding, stream);
  }

  /** The program only makes the exception: where its trace leaves the code, it comes out of a call of something unknown. */
  #needsUnreadCode(escape: Escape): boolean {
    const { solution } = this;
    if (!solution.keysIn(escape.statement.effect).has(UNKNOWN)) return false;
    const site = traceOf(solution, escape, escape.statement.body.sites).next?.site;
    return (
      site?.kind === 'call' &&
      site.term.kind === 'apply' &&
      spineOf(site.term).head.kind !== 'primitive' &&
      solution.keysIn(site.raises).has(UNKNOWN) &&
      !this.#isRaised(escape)
    );
  }

  #isRaised({ key, position }: Source): boolean {
    this.#raisesOfValues ??= this.solution.inferred.flatMap((file) => usesIn(file).raises);
    return this.#raisesOfValues.some(({ raises }) => this.solution.contentsOf(raises).get(key)?.has(position));
  }
}

export function uncaughtExceptions(solution: Solution, evidence: Evidence, pause?: Pause): Finding[] {
  const reporter = new Reporter(solution, evidence);
  const places = groupBy(
    solution.inferred.flatMap(({ statements }) => statements),
    (statement) => JSON.stringify(placeOfStatement(statement)),
  );
  return [...places.values()].flatMap((statements) => {
    pause?.();
    return reporter.report(statements);
  });
}
