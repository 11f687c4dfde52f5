import { copyHook } from '../linking/hooks.js';
import { Kind, Trait } from './kinds.js';
import type { Store } from './store.js';
import type { Scheme } from './types.js';
import type { Universe } from './universe.js';

interface RewriteRules {
  /** What a variable stands for, if anything. The answer is rewritten in turn, unless `once` is set. */
  definition(variable: number): number | undefined;
  readonly once?: boolean;
  /** Told of a variable that stays because it occurs in its own definition, with that definition rewritten. */
  recursive?(variable: number, definition: number): void;
  /** The last word on each expression but a variable, given what it was before. */
  finish?(expr: number, before: number): number;
}

/** Replaces variables in expressions. Shared parts are rewritten once. */
export class Rewriter {
  private readonly done = new Map<number, number>();
  /** The variables whose definitions are being rewritten. */
  private readonly open = new Map<number, number>();
  private readonly recursive = new Set<number>();

  constructor(
    private readonly universe: Universe,
    private readonly rules: RewriteRules,
  ) {}

  rewrite(root: number): number {
    const { store } = this.universe;
    const results: number[] = [];
    // An expression is pushed to enter it, and its complement to leave it.
    const tasks = [root];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      const known = task < 0 ? this.leave(~task, results) : this.done.get(task);
      if (known !== undefined) results.push(known);
      else if (store.kind(task) === Kind.Variable) this.enterVariable(task, tasks, results);
      else {
        tasks.push(~task);
        for (let index = store.arity(task) - 1; index >= 0; index--) tasks.push(store.operand(task, index));
      }
    }
    return results[0];
  }

  private enterVariable(variable: number, tasks: number[], results: number[]): void {
    if (this.open.has(variable)) {
      this.recursive.add(variable);
      results.push(variable);
      return;
    }
    const definition = this.rules.definition(variable) ?? variable;
    if (definition === variable || this.rules.once) {
      this.done.set(variable, definition);
      results.push(definition);
    } else {
      this.open.set(variable, definition);
      tasks.push(~variable, definition);
    }
  }

  private leave(expr: number, results: number[]): number {
    const { store, builder } = this.universe;
    let result: number;
    if (this.open.delete(expr)) {
      [result] = results.splice(-1);
      if (this.recursive.has(expr)) {
        this.rules.recursive?.(expr, result);
        result = expr;
      }
    } else {
      const operands = results.splice(results.length - store.arity(expr));
      // Each hook remembers its answers, which are about what it uses.
      const isNewHook = store.kind(expr) === Kind.Hook && !store.hasOperands(expr, operands);
      result = isNewHook ? copyHook(this.universe, expr, operands) : builder.rebuild(expr, operands);
      result = this.rules.finish?.(result, expr) ?? result;
    }
    this.done.set(expr, result);
    return result;
  }
}

/** The variables that occur in `roots`, in the order in which a breadth-first walk meets them. */
export function variablesIn({ store }: Universe, roots: Iterable<number>): number[] {
  const parts = new Set(roots);
  for (const part of parts)
    for (let index = 0; index < store.arity(part); index++) parts.add(store.operand(part, index));
  return [...parts].filter((part) => store.kind(part) === Kind.Variable);
}

/** The generative constants that occur in `roots`, in patterns too. */
export function generativeIn(store: Store, roots: Iterable<number>): number[] {
  if (!store.hasGenerative) return [];
  const parts = new Set(roots);
  for (const part of parts) {
    for (const operand of store.operands(part)) parts.add(operand);
    if (store.kind(part) === Kind.Select) parts.add(store.selectors[store.head(part)].pattern ?? part);
    if (store.kind(part) !== Kind.Heads) continue;
    for (const head of store.headSets.values[store.head(part)].heads) if (head < 0) parts.add(~head);
  }
  return [...parts].filter((part) => store.is(part, Trait.Generative));
}

/** What a schema's operands stand for. */
export function freeIn({ free, constants }: Scheme): readonly number[] {
  return constants ? [...free, ...constants.free] : free;
}
