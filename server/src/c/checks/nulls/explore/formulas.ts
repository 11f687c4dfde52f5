/** Turns the terms of a finished function into formulas that its callers can use. */
import type { Exit, Origin } from '../evidence.js';
import type { Condition, Formula } from '../summary.js';
import type { Fact, Path } from '../symbolic/path.js';
import { contains, isZero } from '../symbolic/ranges.js';
import type { Term } from '../symbolic/terms.js';
import { Weight } from './doubt.js';

export class Formulas {
  readonly exits: Exit[] = [];
  private readonly inputs = new Map<Term, Formula>();
  private unknowns = 0;

  /** `term` must be an input. */
  ofInput(term: Term): Formula {
    let formula = this.inputs.get(term);
    if (!formula) this.inputs.set(term, (formula = this.translate(term, (part) => this.ofInput(part))));
    return formula;
  }

  conditions(facts: readonly (Fact & { weight?: number })[]): Condition[] {
    return facts.map(({ term, range, reason, weight = 0 }) => ({
      weight,
      formula: this.ofInput(term),
      range,
      isSurvival: reason.kind === 'survival',
    }));
  }

  /** Translates the terms of one returning path. What a caller cannot work out becomes an unknown in its range. */
  along(path: Path, block: number, result: Term | undefined): (term: Term) => Formula {
    const known = new Map<Term, Formula>();
    const exitOf = (term: Term, origin = term.origin): number | undefined =>
      origin && origin.time > path.doubtedAt && !isFarFetched(path, origin)
        ? this.exits.push({
            origin,
            trail: path.trail,
            block,
            isResult: term === result,
            restsOnData: path.restsOnData,
          }) - 1
        : undefined;
    const create = (term: Term): Formula => {
      const range = path.rangeOf(term);
      const fact = path.factOn(term);
      const isNull = term.isPointer && isZero(range) && term.kind !== 'parameter' && term.kind !== 'offset';
      const exit = isNull ? exitOf(term, term.origin ?? fact?.reason.origin) : undefined;
      if (exit !== undefined) return { kind: 'null', exit };
      if (term.isInput) return this.ofInput(term);
      if (range.low === range.high) return { kind: 'constant', value: range.low };
      if (term.kind === 'offset' || (term.kind === 'binary' && term.depth <= 2)) return this.translate(term, formulaOf);
      const isUntested = !fact && contains(range, 0);
      const kind = term.kind === 'object' ? 'object' : 'opaque';
      return {
        kind,
        id: this.unknowns++,
        isPointer: term.isPointer,
        isFree: term.isFree,
        range,
        exit: isUntested ? exitOf(term) : undefined,
      };
    };
    const formulaOf = (term: Term): Formula => {
      let formula = known.get(term);
      if (!formula) known.set(term, (formula = create(term)));
      return formula;
    };
    return formulaOf;
  }

  private translate(term: Term, part: (term: Term) => Formula): Formula {
    const { isPointer, number, access } = term;
    switch (term.kind) {
      case 'parameter':
        return { kind: 'parameter', index: number, isPointer };
      case 'global':
        return { kind: 'global', key: term.name };
      case 'offset':
        return { kind: 'offset', base: part(term.left), by: number };
      case 'element':
        return { kind: 'element', base: part(term.left), index: part(term.right), size: number };
      case 'binary':
        return {
          kind: 'binary',
          operator: term.operator,
          left: part(term.left),
          right: part(term.right),
          unsigned: term.unsigned,
        };
      case 'constant':
        return { kind: 'constant', value: number };
    }
    if (term.kind === 'initial' && access)
      return { kind: 'initial', address: part(term.left), size: number, isPointer, access };
    return { kind: 'opaque', id: this.unknowns++, isPointer, isFree: false, range: term.range, exit: undefined };
  }
}

/** A callee gave the null only by coping with an odd argument, which nothing shows this function to pass. */
function isFarFetched({ facts }: Path, origin: Origin): boolean {
  return (
    origin.kind === 'callee' &&
    facts.some(
      ({ term, reason }) =>
        reason.weight === Weight.Crucial && reason.time === origin.time && !term.isInput && !term.isFree,
    )
  );
}
