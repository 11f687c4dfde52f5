/** Where the jumps of one function lead. */
import type { Name, Range } from '../../syntax/ast.js';
import type { FunctionType } from '../../types/type.js';
import type { Operand } from '../expressions/operand.js';
import { NameSpace } from '../scope/bindings.js';
import { DraftBlock, type DraftCase } from '../ssa/draft.js';

interface Label {
  readonly block: DraftBlock;
  /** Where it is first named. */
  readonly name: Name;
  defined: boolean;
  addressTaken: boolean;
}

/** A variable with a `cleanup` attribute, whose function runs when its scope is left. */
export interface Cleanup {
  readonly id: string;
  readonly type: FunctionType;
  readonly target: Operand;
  readonly range: Range;
  /** The last token of its scope. */
  readonly scopeEnd: number;
  readonly outer: Cleanup | undefined;
}

export interface JumpTarget {
  readonly block: DraftBlock;
  /** The innermost cleanup that is still due there. */
  readonly cleanup: Cleanup | undefined;
}

export interface OpenSwitch {
  readonly convert: (value: bigint) => bigint | undefined;
  readonly cases: DraftCase[];
  readonly targets: DraftBlock[];
  /** The cases whose values are not known. */
  readonly uncertain: DraftBlock[];
  readonly head: DraftBlock | undefined;
  otherwise: DraftBlock | undefined;
  /** The block of the last label, which the labels right after it share. */
  latest: DraftBlock | undefined;
}

export class Flow {
  break: JumpTarget | undefined = undefined;
  continue: JumpTarget | undefined = undefined;
  switch: OpenSwitch | undefined = undefined;
  cleanup: Cleanup | undefined = undefined;
  scopeEnd = 0;
  /** The one block through which every computed `goto` passes. */
  dispatch: DraftBlock | undefined = undefined;
  readonly labels: Label[] = [];
  /** Those that `__label__` declares. */
  readonly localLabels = new NameSpace<Label>();
  private readonly functionLabels = new NameSpace<Label>();

  label(name: Name): Label {
    return this.localLabels.get(name.text) ?? this.functionLabels.get(name.text) ?? this.add(name, this.functionLabels);
  }

  declareLocal(name: Name): void {
    this.add(name, this.localLabels);
  }

  takeAddress(name: Name): void {
    this.label(name).addressTaken = true;
  }

  private add(name: Name, space: NameSpace<Label>): Label {
    const label = { block: new DraftBlock(), name, defined: false, addressTaken: false };
    space.set(name.text, label);
    this.labels.push(label);
    return label;
  }
}
