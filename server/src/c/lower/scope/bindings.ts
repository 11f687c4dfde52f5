/** What names mean inside one top-level declaration. */
import type { Attributes } from '../../ir/unit.js';
import type { CType } from '../../types/type.js';
import type { Builder } from '../ssa/builder.js';
import type { Variable } from '../ssa/draft.js';

export interface TypeBinding {
  readonly kind: 'type';
  readonly type: CType;
}

/** An enumerator, or a parameter of a prototype, which has no value. */
export interface ConstantBinding {
  readonly kind: 'constant';
  readonly type: CType;
  readonly constant: bigint | undefined;
}

export interface LocalBinding {
  readonly kind: 'local';
  readonly type: CType;
  readonly variable: Variable;
  /** The body that it belongs to. */
  readonly owner: Builder;
  /** The value of a `constexpr`. */
  readonly constant: bigint | undefined;
}

export interface SymbolBinding {
  readonly kind: 'symbol';
  readonly type: CType;
  readonly id: string;
  readonly attributes: Attributes;
  readonly constant: bigint | undefined;
}

export type Binding = TypeBinding | ConstantBinding | LocalBinding | SymbolBinding;

interface Entry<T> {
  readonly name: string;
  readonly meaning: T;
  readonly depth: number;
  readonly hidden: Entry<T> | undefined;
}

/** One of C's name spaces, in nested blocks. */
export class NameSpace<T> {
  private entries: Map<string, Entry<T> | undefined> | undefined = undefined;
  private readonly trail: Entry<T>[] = [];
  private depth = 0;

  get(name: string): T | undefined {
    return this.entries?.get(name)?.meaning;
  }

  /** Its meaning, if the innermost block declares it. */
  getHere(name: string): T | undefined {
    const entry = this.entries?.get(name);
    return entry?.depth === this.depth ? entry.meaning : undefined;
  }

  set(name: string, meaning: T): void {
    const entries = (this.entries ??= new Map<string, Entry<T> | undefined>());
    const entry = { name, meaning, depth: this.depth, hidden: entries.get(name) };
    entries.set(name, entry);
    this.trail.push(entry);
  }

  enter(): void {
    this.depth++;
  }

  leave(): void {
    const { trail } = this;
    while (trail.length > 0 && trail[trail.length - 1].depth === this.depth) {
      const { name, hidden } = trail[trail.length - 1];
      this.entries?.set(name, hidden);
      trail.pop();
    }
    this.depth--;
  }
}
