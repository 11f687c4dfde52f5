import type { BackwardSearch, Step } from './asking/chains.js';
import { toDot } from './asking/dot.js';
import type { Inconsistency } from './asking/inconsistencies.js';
import type { Watcher } from './asking/journal.js';
import { type Snapshot, snapshotOf } from './asking/snapshot.js';
import type { Grammar } from './asking/values.js';
import { Kind, Trait } from './expressions/kinds.js';
import type { Constraint, Expr, Origin, Scheme, SetExpr, SetVariable, Sort, Variable } from './expressions/types.js';
import { SortError } from './expressions/types.js';
import type { Universe } from './expressions/universe.js';
import { decode, encode, type Encoded } from './linking/encoding.js';
import { Hook, hookOf, registerHook } from './linking/hooks.js';
import type { Reader } from './linking/readers.js';
import { checkOptions, settingsOf, type SolveResult, type Statistics, type SystemOptions } from './options.js';
import { guided } from './polymorphism/guided.js';
import { copyScheme, quantify } from './polymorphism/schemes.js';
import { simplify } from './polymorphism/simplify.js';
import type { Strategy } from './polymorphism/strategies.js';
import { simplifyGraph } from './polymorphism/substitute.js';
import { Solution } from './solution.js';
import { isEquation } from './terms/unifier.js';

/** Adds to `into` the constraints that hold because `source` has reached a variable. */
export type SourceHook = (source: SetExpr, into: ConstraintSystem) => void;

type SortOf<E> = E extends Expr<infer S> ? S : never;

/** For a client that has names of its own for an instance's parts. */
interface Naming {
  /** What stands for a bound variable or constant, in place of a fresh one. */
  readonly fresh?: (bound: Expr) => Expr | undefined;
  readonly origin?: (origin: Origin) => Origin;
}

/** A moment in the making of a system, to quantify over what comes after it. */
export interface Mark {
  /** How many expressions the universe had. */
  readonly expressions: number;
  /** @internal */
  readonly log: number;
  /** @internal */
  readonly links: number;
}

function logOf(constraints: readonly Constraint[]): number[] {
  return constraints.flatMap(({ lower, upper, origin }) => [lower, upper, origin]);
}

function once(make: () => ConstraintSystem): () => ConstraintSystem {
  let made: ConstraintSystem | undefined;
  return () => (made ??= make());
}

/** A conjunction of constraints. It only records them until it is solved; every question solves it first. */
export class ConstraintSystem {
  /** @internal Three integers a constraint: lower bound, upper bound, origin. */
  readonly log: number[] = [];
  /** @internal */
  links: ConstraintSystem[] | undefined;
  /** @internal One for each solution that this system is part of. */
  readers: Reader[] | undefined;
  /** @internal What it is a simplification of. Chains run through that. */
  original: (() => ConstraintSystem) | undefined;
  /** Keeps alive the hooks that `log` names. */
  private hooks: Hook[] | undefined;
  private solution: Solution | undefined;

  constructor(
    readonly universe: Universe,
    private readonly options?: SystemOptions,
  ) {
    if (options !== undefined) checkOptions(options);
  }

  /** How many constraints have been added to it, without those of the systems that it links. */
  get size(): number {
    return this.log.length / 3;
  }

  /** Adds `lower <= upper`. Between terms, other than the least and the greatest, that is equality. */
  include<S extends Sort>(lower: Expr<S>, upper: Expr<NoInfer<S>>, origin: Origin): void {
    this.universe.checkConstraint(lower, upper);
    this.record(lower, upper, origin);
  }

  equate<S extends Sort>(first: Expr<S>, second: Expr<NoInfer<S>>, origin: Origin): void {
    this.universe.checkConstraint(second, first);
    this.include(first, second, origin);
    if (!isEquation(this.universe.store, first, second)) this.record(second, first, origin);
  }

  /** Conditional unification: unifies the two terms if and when `lower` has a constructor. */
  unifyIfConstructed(lower: Expr<'term'>, upper: Expr<'term'>, origin: Origin): void {
    this.universe.expect(lower, 'term', 'a side of a conditional unification');
    this.universe.checkConstraint(lower, upper);
    this.record(lower, this.universe.store.intern(Kind.IfConstructed, 'term', 0, [upper]), origin);
  }

  /**
   * Calls `hook` once for each source that reaches `variable`, in the middle of a solve. It should put all that follows
   * from the source into `into`, or link it there: that is what is taken back if the source is.
   */
  onSource(variable: SetExpr, hook: SourceHook, origin: Origin): void;
  /** A hook that a scheme can hold, or a simplified system. It is given `uses`, as they are named in each instance. */
  onSource<const Uses extends readonly Expr[]>(
    variable: SetExpr,
    hook: (
      source: SetExpr,
      into: ConstraintSystem,
      uses: { readonly [I in keyof Uses]: Expr<SortOf<Uses[I]>> },
    ) => void,
    origin: Origin,
    uses: Uses,
  ): void;
  onSource(
    variable: SetExpr,
    hook: (source: SetExpr, into: ConstraintSystem, uses: never) => void,
    origin: Origin,
    uses?: readonly Expr[],
  ): void {
    const { universe } = this;
    for (const used of uses ?? []) universe.expect(used, universe.sortOf(used), 'what a hook uses');
    const run = (source: number, renamed: readonly number[]): ConstraintSystem => {
      const into = new ConstraintSystem(universe);
      hook(source as SetExpr, into, renamed as never);
      return into;
    };
    this.include(variable, registerHook(universe, new Hook(run, uses)) as SetExpr, origin);
  }

  /** Makes the constraints of `other`, those to come too, part of this system. */
  link(other: ConstraintSystem): void {
    this.checkUniverse(other);
    (this.links ??= []).push(other);
    this.wakeReaders();
  }

  /**
   * Undoes one `link`. The next solve gives what a fresh one would. Link the replacement first or afterwards, but before
   * solving: the constraints that the two have in common then cost nothing.
   */
  unlink(other: ConstraintSystem): void {
    const index = this.links?.lastIndexOf(other) ?? -1;
    if (index < 0) throw new Error('only a system that is linked can be unlinked');
    this.links?.splice(index, 1);
    for (const reader of this.readers ?? []) reader.unlinked(other, index);
  }

  /** Adds the constraints that `other` has now. */
  merge(other: ConstraintSystem): void {
    this.checkUniverse(other);
    for (const { lower, upper, origin } of other.constraints()) this.record(lower, upper, origin);
  }

  /** A system with the constraints that this one has now, and with its options unless others are given. */
  copy(options = this.options): ConstraintSystem {
    const copy = new ConstraintSystem(this.universe, options);
    copy.merge(this);
    return copy;
  }

  /** The constraints that were added to this system and to those that it links, without what solving derives. */
  constraints(since?: Mark): Constraint[] {
    const constraints: Constraint[] = [];
    const systems = new Set<ConstraintSystem>([this]);
    for (const system of systems) {
      const { log, links = [] } = system;
      const start = system === this ? since : undefined;
      for (let at = start?.log ?? 0; at < log.length; at += 3) {
        constraints.push({ lower: log[at] as Expr, upper: log[at + 1] as Expr, origin: log[at + 2] });
      }
      for (let at = start?.links ?? 0; at < links.length; at++) systems.add(links[at]);
    }
    return constraints;
  }

  /**
   * A system, as a rule much smaller, that gives the `visible` variables the same solutions, whatever else is said of
   * them. No hook or selector runs, so the variables that those use must be among the visible, or be a hook's `uses`.
   */
  simplify(visible: Iterable<Variable>): ConstraintSystem {
    const { universe } = this;
    const log = this.wholeLog();
    const shown = [...visible];
    const simple = new ConstraintSystem(universe, this.options);
    const simpleLog = simplifyGraph(universe.store, log, shown) ?? logOf(simplify(universe, this.constraints(), shown));
    for (let at = 0; at < simpleLog.length; at += 3) simple.record(simpleLog[at], simpleLog[at + 1], simpleLog[at + 2]);
    simple.original = once(() => {
      const original = new ConstraintSystem(universe);
      // The simplified system has the hooks, which must not fire twice.
      for (let at = 0; at < log.length; at += 3) {
        if (universe.store.kind(log[at + 1]) !== Kind.Hook) original.record(log[at], log[at + 1], log[at + 2]);
      }
      return original;
    });
    return simple;
  }

  /** The constraints as integers, to send to another thread or keep on disk. */
  encode(): Encoded {
    return encode(this.universe, this.wholeLog());
  }

  /**
   * Adds the constraints that `encode` gave, perhaps in another universe: `parts` are what stands for its parts here. If
   * they were simplified, `original` makes them as they were before. It is called when a chain needs them.
   */
  decode(encoded: Encoded, original?: () => ConstraintSystem): void {
    decode(this.universe, encoded, (lower, upper, origin) => this.record(lower, upper, origin));
    if (original !== undefined) this.original = once(original);
  }

  mark(): Mark {
    return { expressions: this.universe.store.count, log: this.log.length, links: this.links?.length ?? 0 };
  }

  /**
   * The scheme of `body`. Over a mark, it has the constraints added since, and binds the variables and generative
   * constants made since. Over a list of those, it has all the constraints. This system is left as it is. Instances of
   * `body` are for use as lower bounds. Unless it is simplified, a chain through an instance has every origin.
   */
  quantify<S extends Sort>(
    over: Mark | readonly (Variable | SetExpr)[],
    body: Expr<S>,
    { simplify = true }: { readonly simplify?: boolean } = {},
  ): Scheme<S> {
    const { universe } = this;
    if ('expressions' in over) {
      return quantify(
        universe,
        { body, constraints: this.constraints(over) },
        (part) => part >= over.expressions,
        simplify,
      );
    }
    for (const part of over) {
      if (universe.store.kind(part) === Kind.Variable || universe.store.is(part, Trait.Generative)) continue;
      throw new SortError(
        `only a variable or a generative constant can be bound, but ${universe.show(part)} is neither`,
      );
    }
    const bound = new Set<number>(over);
    return quantify(universe, { body, constraints: this.constraints() }, (part) => bound.has(part), simplify);
  }

  /** Adds a copy of the constraints of `scheme`, and returns that of its body. `free` may replace free variables. */
  instantiate<S extends Sort>(
    scheme: Scheme<S>,
    free?: (variable: Variable) => Expr | undefined,
    { fresh, origin: originOf }: Naming = {},
  ): Expr<S> {
    const { universe } = this;
    const renaming = new Map<number, number>();
    const rename = (part: Expr, replacement: Expr | undefined, role: string): void => {
      if (replacement === undefined) return;
      universe.expect(replacement, universe.sortOf(part), role);
      universe.checkConstraint(replacement, replacement);
      renaming.set(part, replacement);
    };
    for (const variable of free ? scheme.free : [])
      rename(variable, free?.(variable), 'the replacement of a free variable');
    for (const part of fresh ? [...scheme.bound, ...(scheme.constants?.bound ?? [])] : [])
      rename(part, fresh?.(part), 'what stands for a bound variable or constant');
    const add = (lower: number, upper: number, origin: Origin): void =>
      this.record(lower, upper, originOf?.(origin) ?? origin);
    return copyScheme(universe, scheme, renaming, add) as Expr<S>;
  }

  /** Solves a monovariant copy, and gives a strategy that is `strategy` for the schemas whose calls that pass mixes. */
  guide(strategy: Strategy): Strategy {
    return guided((first) => this.copy({ ...this.options, strategy: first }), strategy);
  }

  /** Resolves what was added since the last call. `pause` is called now and then, to let other work be done. */
  solve(pause?: () => void): SolveResult {
    return this.solutionSoFar().solve(pause);
  }

  /** The sources that reach a variable, or that are part of another lower bound, in no set order. */
  lowerBounds(expr: SetExpr): SetExpr[] {
    this.universe.checkConstraint(expr, this.universe.one);
    return this.solved().values.lowerBounds(expr) as SetExpr[];
  }

  /**
   * As `lowerBounds`, without a copy. Variables with equal solutions give one array as a rule, also after further
   * solving, so it can be the key of a `WeakMap` of what the client works out from it.
   */
  sharedLowerBounds(expr: SetExpr): readonly SetExpr[] {
    if (!this.universe.isVariable(expr) || this.universe.store.hasCartesian) return this.lowerBounds(expr);
    const { sets } = this.solved().resolver;
    return sets.sharedSourcesIn(sets.solutionOf(expr)) as readonly SetExpr[];
  }

  /** A search through the solved graph that the client steers. It lasts until the system changes. */
  searchBackwards(): BackwardSearch {
    return this.solved().chains.backwardSearch();
  }

  /** @internal The solution as it is now, to ask while the next is solved. It lasts until another is taken. */
  snapshot(): Snapshot {
    return snapshotOf(this.solved().resolver);
  }

  /** @internal Solves, and then tells `watcher` what each later solve changes. */
  watch(watcher: Watcher): void {
    this.solved().watch(watcher);
  }

  /** Whether `source` is among the lower bounds of `variable`. */
  reaches(source: SetExpr, variable: SetVariable): boolean {
    return this.solved().resolver.sets.reaches(source, this.checkVariable(variable));
  }

  /**
   * What a term, flow term or row stands for, one level deep; a variable if nothing is known. Terms that were unified
   * give the same number.
   */
  solutionOf<S extends 'term' | 'flow' | 'row'>(expr: Expr<S>): Expr<S> {
    return this.solved().values.solutionOf(expr) as Expr<S>;
  }

  /** The solution as text, in alphabetical order: the sources of a set, or the one value of another sort. */
  describe(variable: Variable): string[] {
    return this.solved().values.describe(this.checkVariable(variable));
  }

  grammar(variable: Variable): Grammar {
    return this.solved().values.grammar(this.checkVariable(variable));
  }

  /** A shortest chain of constraints that brings `source` to `variable`, or undefined if none does. It passes no variable that `avoids` holds for. */
  chain(
    source: SetExpr,
    variable: SetVariable,
    { avoids }: { readonly avoids?: (variable: SetVariable) => boolean } = {},
  ): Step[] | undefined {
    const isSought = this.universe.store.is(source, Trait.OnDemand) || this.reaches(source, variable);
    return isSought
      ? this.solved().chain(source, this.checkVariable(variable), avoids as ((variable: number) => boolean) | undefined)
      : undefined;
  }

  /** In the order in which they were found. */
  inconsistencies(): readonly Inconsistency[] {
    return this.solved().inconsistencies.all();
  }

  /** The solved graph in Graphviz's language. */
  toDot(): string {
    return toDot(this.solved().resolver);
  }

  /** Of the solving so far; this does not solve. */
  statistics(): Statistics {
    return this.solutionSoFar().statistics();
  }

  private record(lower: number, upper: number, origin: Origin): void {
    this.log.push(lower, upper, origin);
    if (this.universe.store.kind(upper) === Kind.Hook) (this.hooks ??= []).push(hookOf(this.universe, upper));
    this.wakeReaders();
  }

  /** As `constraints`, in the form of `log`. */
  private wholeLog(): number[] {
    return this.links?.length ? logOf(this.constraints()) : this.log.slice();
  }

  private solutionSoFar(): Solution {
    return (this.solution ??= new Solution(this, settingsOf(this.options)));
  }

  private solved(): Solution {
    this.solve();
    return this.solutionSoFar();
  }

  private checkUniverse(other: ConstraintSystem): void {
    if (other.universe !== this.universe) throw new Error('only systems of one universe can be linked or merged');
  }

  private checkVariable(variable: Variable): Variable {
    if (this.universe.isVariable<Sort>(variable)) return variable;
    throw new SortError(`${this.universe.show(variable)} is not a variable`);
  }

  private wakeReaders(): void {
    if (this.readers !== undefined) for (const reader of this.readers) reader.wake();
  }
}
