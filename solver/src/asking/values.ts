import { Kind } from '../expressions/kinds.js';
import { type Piece, print, separated } from '../expressions/printer.js';
import { variablesIn } from '../expressions/rewrite.js';
import type { Expr, Variable } from '../expressions/types.js';
import type { Resolver } from '../resolver.js';
import { isSource } from '../sets/images.js';

/** A regular tree grammar. Its nonterminals are variables, and the first rule is for the start symbol. */
export type Grammar = ReadonlyMap<Variable, readonly Expr[]>;

/** Reads the solutions of variables. `solve` finishes the work that expanding a flow variable leaves. */
export class Values {
  constructor(
    private readonly resolver: Resolver,
    private readonly solve: () => void,
  ) {}

  lowerBounds(expr: number): number[] {
    const { sets, universe } = this.resolver;
    if (isSource(universe.store, expr)) return [expr];
    const variable = sets.standIn(expr, true);
    if (variable !== expr) this.solve();
    const sources = sets.sourcesIn(sets.solutionOf(variable));
    return universe.store.hasCartesian ? universe.builder.joinCartesian(sources) : sources;
  }

  /** What a term, flow or row variable stands for; a variable if that is not known. */
  solutionOf(expr: number): number {
    const { universe, unifier, flow, rows } = this.resolver;
    const sort = universe.store.sort(expr);
    if (sort === 'term') return unifier.find(expr);
    if (sort === 'set' || universe.store.kind(expr) !== Kind.Variable) return expr;
    if (sort === 'row') return universe.row(rows.fieldsOf(expr) as ReadonlyMap<string, Expr>);
    const expansion = flow.expand(expr);
    this.solve();
    return expansion ?? expr;
  }

  grammar(start: number): Grammar {
    const rules = new Map([[start, this.alternatives(start)]]);
    for (const alternatives of rules.values()) {
      for (const variable of variablesIn(this.resolver.universe, alternatives)) {
        if (!rules.has(variable)) rules.set(variable, this.alternatives(variable));
      }
    }
    return rules as Map<Variable, Expr[]>;
  }

  /** The solution as text, in alphabetical order: the sources of a set, or the one value of another sort. */
  describe(variable: number): string[] {
    const { store } = this.resolver.universe;
    if (store.isSet(variable))
      return this.lowerBounds(variable)
        .map((source) => this.show(source))
        .sort();
    return store.kind(this.solutionOf(variable)) === Kind.Variable ? [] : [this.show(variable)];
  }

  /** Expansion would go on for ever at a recursive flow variable, so its rule lists the terms that flow into it. */
  private alternatives(variable: number): number[] {
    const { store } = this.resolver.universe;
    const sort = store.sort(variable);
    if (sort === 'set' || sort === 'flow') return this.lowerBounds(variable);
    const value = this.solutionOf(variable);
    return value === variable ? [] : [value];
  }

  /** Prints values in place of variables, except for the client's set variables and where a value recurs. */
  private show(root: number): string {
    const { universe, unifier } = this.resolver;
    const { store } = universe;
    const open = new Map<number, number>();
    return print(store, root, (expr): Piece[] | undefined => {
      if (store.kind(expr) !== Kind.Variable) return undefined;
      const isSet = store.isSet(expr);
      if (isSet && store.name(expr) !== undefined) return undefined;
      const shape = unifier.find(expr);
      const outer = open.get(shape);
      if (outer !== undefined) return [store.name(expr) ?? print(store, outer)];
      const values = isSet ? this.lowerBounds(expr).sort((a, b) => a - b) : [this.solutionOf(expr)];
      if (values.length === 0) return ['0'];
      if (store.kind(values[0]) === Kind.Variable) {
        return [store.sort(expr) === 'flow' ? (store.name(expr) ?? print(store, shape)) : print(store, shape)];
      }
      open.set(shape, expr);
      return [...separated(values, '|'), () => void open.delete(shape)];
    });
  }
}
