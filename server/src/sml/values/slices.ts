/** The declarations that can bear on the values in some others, the nearest first. The rest counts as unread code. */
import { addTo } from '../../analysis/collections.js';
import { mentionsOf } from '../core/mentions.js';
import { identityOf, type Binding, type Identity } from '../core/terms.js';
import { variablesBoundBy } from '../core/walk.js';
import { carries, holdsCells } from '../exceptions/carriers.js';
import type { Program } from './analysis.js';

export interface Slice extends Program {
  /** Nothing that it leaves out bears on the seeds. */
  readonly isWhole: boolean;
}

/** Whether its users can run code through it, or write to something. */
function isHandle(binding: Binding): boolean {
  return variablesBoundBy(binding).some(({ type }) => carries(type) || holdsCells(type));
}

function mayAllocate(binding: Binding): boolean {
  return binding.kind === 'value' && !binding.isGeneral;
}

export class Slicer {
  readonly #declarations = new Map<Identity, Binding>();
  readonly #users = new Map<Identity, Binding[]>();

  constructor(readonly bindings: readonly Binding[]) {
    for (const binding of bindings) {
      for (const variable of variablesBoundBy(binding)) this.#declarations.set(identityOf(variable), binding);
      for (const name of mentionsOf(binding).names) addTo(this.#users, name, binding);
    }
  }

  declarationOf(name: Identity): Binding | undefined {
    return this.#declarations.get(name);
  }

  /**
   * A declaration needs all that it names. It needs its users too only if it is open: it is a seed, it may have made a
   * cell, or it names one that is open. So the other callers of a library's pure function are left out at no loss.
   * `room` is how many terms may be added to the seeds.
   */
  sliceOf(seeds: readonly Binding[], room: number): Slice {
    const [kept, open] = [new Set(seeds), new Set(seeds)];
    /** Each kept declaration is here once, and again if it has become open since. */
    const pending = [...kept];
    const expanded = new Set<Binding>();
    let [left, isWhole] = [room, true];
    const keep = (binding: Binding): boolean => {
      if (kept.has(binding)) return true;
      if (mentionsOf(binding).size > left) return (isWhole = false);
      left -= mentionsOf(binding).size;
      kept.add(binding);
      pending.push(binding);
      if (mayAllocate(binding)) open.add(binding);
      return true;
    };
    const exposed = new Set<Binding>();
    for (const binding of pending) {
      for (const name of mentionsOf(binding).names) {
        const named = this.#declarations.get(name);
        if (named) keep(named);
      }
      if (!open.has(binding) || expanded.size === expanded.add(binding).size || !isHandle(binding)) continue;
      for (const user of variablesBoundBy(binding).flatMap((each) => this.#users.get(identityOf(each)) ?? [])) {
        if (!keep(user)) exposed.add(binding);
        else if (open.size < open.add(user).size) pending.push(user);
      }
    }
    const bindings = this.bindings.filter((binding) => kept.has(binding));
    return {
      bindings,
      open: bindings.filter((binding) => open.has(binding)),
      exposed: bindings
        .flatMap((binding) => (exposed.has(binding) ? variablesBoundBy(binding) : []))
        .filter((variable) => this.#users.get(identityOf(variable))?.some((user) => !kept.has(user))),
      isWhole,
    };
  }
}
