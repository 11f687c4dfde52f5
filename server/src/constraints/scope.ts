import type { ConstraintSystem, Constructor, Scheme, SetExpr, Variable } from '../../../solver/src/index.js';
import { type Name, Rejection } from './syntax.js';

export type Binding = { readonly name: Name } & (
  | { readonly kind: 'constructor'; readonly declared: Constructor }
  | { readonly kind: 'variable'; readonly variable: Variable; readonly scope: Scope }
  | { readonly kind: 'schema'; readonly scheme: Scheme; readonly source?: SetExpr }
  | { readonly kind: 'system'; readonly scope: Scope }
);

/** The file, or a block in it: its names and its constraints. */
export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** The scope whose system this one's was linked into whole. */
  linkedInto: Scope | undefined;
  /** How many of the system's inconsistencies have been reported. */
  reported = 0;

  constructor(
    readonly system: ConstraintSystem,
    readonly outer?: Scope,
    /** Put before the names of its variables in answers. */
    readonly prefix = '',
  ) {}

  lookUp(name: string): Binding | undefined {
    let binding = this.bindings.get(name);
    for (let scope = this.outer; !binding && scope; scope = scope.outer) binding = scope.bindings.get(name);
    return binding;
  }

  declare(binding: Binding): void {
    const { name } = binding;
    if (this.bindings.has(name.text)) {
      throw new Rejection(name, 'type-error', `expected a new name, but \`${name.text}\` is already declared`);
    }
    this.bindings.set(name.text, binding);
  }

  /** The variables that are declared around this block. */
  outerVariables(): Variable[] {
    const variables: Variable[] = [];
    for (let scope = this.outer; scope; scope = scope.outer) {
      for (const binding of scope.bindings.values()) if (binding.kind === 'variable') variables.push(binding.variable);
    }
    return variables;
  }

  /** The largest system that holds this scope's constraints. */
  get widestSystem(): ConstraintSystem {
    const scopes = new Set<Scope>([this]);
    for (const scope of scopes) if (scope.linkedInto) scopes.add(scope.linkedInto);
    return [...scopes][scopes.size - 1].system;
  }
}
