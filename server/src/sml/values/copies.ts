/** Which calls of a function share a copy of its constraints: call strings, within a budget, as a strategy of the solver. */
import { Instances, type SchemaCall, type SetExpr } from '../../../../solver/src/index.js';
import type { Lambda, Term } from '../core/terms.js';
import { walk } from '../core/walk.js';
import type { Activation, Invocation } from './value.js';

export interface CopyLimits {
  /** A function gets a copy for each chain of call sites up to this long. */
  readonly callDepth: number;
  /** Functions with more terms than this are never copied. */
  readonly maxCopiedSize: number;
  /** How many terms may be copied in all. */
  readonly copyBudget: number;
}

/** Until this much of the budget is spent, chains may be twice as long: a small program can afford it. */
const EARLY_SHARE = 0.1;

/** The site of all the calls that share a function's one original. */
const SHARED = -1;

export class Copies {
  readonly #activations = new Instances<Activation>((call) => this.#contextOf(call));
  readonly #sites = new Map<Term, number>();
  readonly #sizes = new Map<Lambda, number>();
  #copied = 0;

  constructor(private readonly limits: CopyLimits) {}

  isCopied(lambda: Lambda): boolean {
    const { callDepth, maxCopiedSize, copyBudget } = this.limits;
    return callDepth > 0 && this.#copied < copyBudget && this.#sizeOf(lambda) <= maxCopiedSize;
  }

  /** `schema` is the value that is called: the `closure`, or a partial application of it. */
  serving(
    { site: term, caller }: Invocation,
    { lambda, closure, schema }: { lambda: Lambda; closure: SetExpr; schema: SetExpr },
    activate: (chain: Pick<Activation, 'caller' | 'path'>) => Activation,
  ): Activation {
    // A recursive call stays in the copy that it is made from.
    for (let outer = caller; outer; outer = outer.caller) if (outer.closure === closure) return outer;
    const site = term && this.isCopied(lambda) ? this.#numberOf(term) : SHARED;
    return this.#activations.serving({ schema, site, context: caller?.path ?? [] }, (context) => {
      if (site !== SHARED) this.#copied += this.#sizeOf(lambda);
      return activate({ caller: context.length > 1 ? caller : undefined, path: [schema, ...context] });
    });
  }

  /** A path has two numbers for each call. */
  #contextOf({ site, context }: SchemaCall): readonly number[] {
    if (site === SHARED) return [];
    const { callDepth, copyBudget } = this.limits;
    const depth = this.#copied < copyBudget * EARLY_SHARE ? 2 * callDepth : callDepth;
    return Math.ceil(context.length / 2) < depth ? [site, ...context] : [site];
  }

  #numberOf(site: Term): number {
    let number = this.#sites.get(site);
    if (number === undefined) this.#sites.set(site, (number = this.#sites.size));
    return number;
  }

  #sizeOf(lambda: Lambda): number {
    let size = this.#sizes.get(lambda) ?? 0;
    if (size === 0) walk([lambda], () => ++size <= this.limits.maxCopiedSize);
    this.#sizes.set(lambda, size);
    return size;
  }
}
