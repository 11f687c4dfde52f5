/** Turns what the top-level declarations may raise into warnings and hints. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { groupBy } from '../../analysis/collections.js';
import type { Finding, Span } from '../../analysis/findings.js';
import type { Pause } from '../../analysis/language.js';
import { spanOf, type Exception } from '../core/terms.js';
import type { Statement } from './inferred.js';
import { COMMON, makerOf, Ranker, type Escape, type Evidence } from './ranking.js';
import type { Solution, Source } from './solution.js';
import { placeOf, stepsOf } from './steps.js';
import { bestFirst, getsOut } from './sources.js';
import { traceOf } from './traces.js';

const REPEATED = 'is possible here too, for the cause that another warning gives';

function placeOfStatement({ binding: { application, pattern, term } }: Statement): Span {
  // An expression at top level has no pattern in the text.
  return spanOf(application ?? (pattern.end > pattern.start ? pattern : term));
}

/** The same for all the expansions of a functor. */
function causeOf({ key, origin: { kind, span } }: Source): string {
  return `${span.start} ${span.end} ${span.file} ${kind === 'library' ? key : kind}`;
}

class Reporter {
  /** The causes that have their warning. */
  readonly #reported = new Set<string>();
  readonly #ranker: Ranker;

  constructor(
    readonly solution: Solution,
    readonly evidence: Evidence,
  ) {
    this.#ranker = new Ranker(solution, evidence);
  }

  /** `statements` are all that one functor application runs, or one declaration. */
  report(statements: readonly Statement[]): Finding[] {
    const keys = new Set(statements.flatMap(({ effect }) => [...this.solution.keysIn(effect)]));
    return [...keys].sort().flatMap((key) => {
      const exception = this.solution.exception(key);
      return (exception && this.#findingOf(exception, statements)) ?? [];
    });
  }

  #findingOf(exception: Exception, statements: readonly Statement[]): Finding | undefined {
    const { key, name } = exception;
    const { solution, evidence } = this;
    const span = placeOfStatement(statements[0]);
    const escapes = this.#escapesOf(key, statements);
    if (escapes.length === 0) return undefined;
    const ranked = escapes.map((escape) => ({ ...escape, ...this.#ranker.rank(escape, exception) }));
    const serious = ranked.filter(({ excuse }) => !excuse).sort((a, b) => Number(!a.proof) - Number(!b.proof));
    const fresh = serious.find((escape) => !this.#reported.has(causeOf(escape)));
    if (!evidence.isSilenced(span)) for (const escape of serious) this.#reported.add(causeOf(escape));

    const shown = fresh ?? serious.at(0) ?? ranked[0];
    const excuse = fresh ? undefined : shown.excuse ? this.#ranker.bestExcuse(shown, shown.excuse) : REPEATED;
    const starts = shown.statement.body.sites.filter((site) => getsOut(site, key));
    return {
      span,
      code: 'uncaught-exception',
      message: `\`${name}\` ${excuse ?? 'may be raised here and not handled'}`,
      exception: name,
      minor: excuse !== undefined,
      trace: [
        ...stepsOf(traceOf(solution, shown, starts, excuse ? 'hint' : 'warning'), name),
        { span, message: `nothing handles it in this declaration${shown.proof ? `; ${shown.proof}` : ''}` },
      ],
    };
  }

  /** Each cause once, with the first of the statements that it may escape from. */
  #escapesOf(key: string, statements: readonly Statement[]): Escape[] {
    const { solution, evidence } = this;
    const order = bestFirst(placeOfStatement(statements[0]));
    const found = new Map<SetExpr, Escape>();
    for (const statement of statements) {
      const spoken: Source[] = [];
      for (const made of solution.contentsOf(statement.effect).get(key) ?? []) {
        const source = found.has(made) ? undefined : solution.sourceOf(key, made);
        if (source && !evidence.isSilenced(placeOf(source.origin))) spoken.push(source);
      }
      // The values seldom rule the common ones out, and are not worth solving for a hint.
      if (COMMON.has(key) && spoken.length > 0)
        return [{ ...spoken.reduce((best, source) => (order(source, best) < 0 ? source : best)), statement }];
      for (const source of spoken)
        if (evidence.mayEscape(statement.binding, makerOf(source.origin), key))
          found.set(source.made, { ...source, statement });
    }
    return [...found.values()].sort(order);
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
