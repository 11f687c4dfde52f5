/** Carries out the statements of a file. A constraint's origin is the index of its statement. */
import { ConstraintSystem, Universe } from '../../../solver/src/index.js';
import type { Expr, Inconsistency, Mark, Scheme, SetExpr } from '../../../solver/src/index.js';
import { placed, reject, Translator } from './expressions.js';
import { optionOf, type Options } from './options.js';
import { type Binding, Scope } from './scope.js';
import { type Fault, type TextRange, Rejection, type Statement } from './syntax.js';

type Of<Kind> = Extract<Statement, { kind: Kind }>;

interface PlacedInconsistency {
  readonly inconsistency: Inconsistency;
  /** The statement that completes it. */
  readonly statement: TextRange;
}

const BUDGET: Options = { maxBytes: 2 ** 28, maxWork: 2e9 };

export class Interpreter {
  readonly universe: Universe;
  readonly translator: Translator;
  readonly root: Scope;
  readonly scopes: Scope[] = [];
  readonly faults: Fault[] = [];
  readonly inconsistencies: PlacedInconsistency[] = [];
  #options = BUDGET;
  #scope: Scope;
  readonly #open: { readonly statement: Of<'system' | 'schema'>; readonly mark: Mark }[] = [];
  /** The origins of the inconsistencies in blocks. Linking a block meets them again. */
  readonly #reportedInBlocks = new Set<number>();

  /** With `stepwise`, each statement is solved before the next is read, which places the inconsistencies. */
  constructor(statements: readonly Statement[], stepwise: boolean) {
    for (const statement of statements) {
      if (statement.kind !== 'option') continue;
      this.#attempt(
        () => (this.#options = { ...this.#options, ...optionOf(statement.name, statement.value, () => this.universe) }),
      );
    }
    this.universe = new Universe(this.#options);
    this.translator = new Translator(this.universe);
    this.root = this.#scope = this.#newScope();
    statements.forEach((statement, origin) => {
      this.#attempt(() => placed(statement, () => this.#run(statement, origin)));
      if (stepwise) this.#report(statement);
    });
    for (const { statement } of this.#open) {
      this.faults.push(new Rejection(statement, 'syntax', `expected an \`end\` for this ${statement.kind}`).fault);
    }
  }

  #attempt(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.faults.push(error.fault);
    }
  }

  #report(statement: Statement): void {
    const scope = this.#scope;
    for (const inconsistency of scope.system.inconsistencies().slice(scope.reported)) {
      scope.reported++;
      if (statement.kind === 'link' && this.#reportedInBlocks.has(inconsistency.origin)) continue;
      if (scope !== this.root) this.#reportedInBlocks.add(inconsistency.origin);
      this.inconsistencies.push({ inconsistency, statement });
    }
  }

  #newScope(outer?: Scope, prefix?: string): Scope {
    const scope = new Scope(new ConstraintSystem(this.universe, this.#options), outer, prefix);
    this.scopes.push(scope);
    return scope;
  }

  #declare(binding: Binding, scope = this.#scope): void {
    this.#attempt(() => {
      scope.declare(binding);
      this.translator.uses.push({ name: binding.name, binding });
    });
  }

  #run(statement: Statement, origin: number): void {
    const { universe } = this;
    const scope = this.#scope;
    switch (statement.kind) {
      case 'constructor': {
        const { heads, sort, cartesian, strict } = statement;
        if (sort === 'row') reject(statement, 'expected sort set, term or flow: a row is written `[label: …]`');
        for (const { name, parameters } of heads) {
          this.#declare({
            kind: 'constructor',
            name,
            declared: universe.declare(name.text, sort, parameters, { cartesian, strict }),
          });
        }
        return;
      }
      case 'var':
        for (const name of statement.names) {
          const variable = universe.variable(statement.sort, scope.prefix + name.text);
          this.#declare({ kind: 'variable', name, variable, scope });
        }
        return;
      case 'constraint':
        return this.#constrain(statement, origin);
      case 'system':
      case 'schema':
        this.#scope = this.#newScope(scope, `${scope.prefix}${statement.name.text}.`);
        this.#open.push({ statement, mark: this.#scope.system.mark() });
        return statement.kind === 'schema' && !statement.hasBlock ? this.#close(statement) : undefined;
      case 'end':
        return this.#close(statement);
      case 'link': {
        const linked = this.translator.binding(statement.name, scope, 'system').scope;
        if (!statement.simplified) linked.linkedInto ??= scope;
        return scope.system.link(
          statement.simplified ? linked.system.simplify(linked.outerVariables()) : linked.system,
        );
      }
    }
  }

  #close(end: TextRange): void {
    const inner = this.#scope;
    const block = this.#open.pop();
    if (!block || !inner.outer) throw new Rejection(end, 'syntax', 'expected a `system` or `schema` before this `end`');
    this.#scope = inner.outer;
    const { statement, mark } = block;
    const { name } = statement;
    if (statement.kind === 'system') return this.#declare({ kind: 'system', name, scope: inner });
    const body = this.translator.expr(statement.body, inner);
    const scheme = placed(statement.body, () => inner.system.quantify(mark, body));
    const isSet = this.universe.sortOf(body) === 'set';
    const source = isSet ? this.universe.schema(name.text, scheme as Scheme<'set'>) : undefined;
    this.#declare({ kind: 'schema', name, scheme, source });
  }

  #constrain({ conditions, relation }: Of<'constraint'>, origin: number): void {
    const { universe, translator } = this;
    const scope = this.#scope;
    // `a | b <= X` holds when both `a <= X` and `b <= X` do.
    const triggers = conditions.flatMap(({ lower, upper }) => {
      const watched = translator.set(upper, scope);
      const members = lower.kind === 'union' ? lower.members : [lower];
      return members.map((member) => ({ member, watched, trigger: translator.pattern(member, scope) }));
    });
    const [lower, upper] = translator.sides(relation, scope);
    const [sort, upperSort] = [universe.sortOf(lower), universe.sortOf(upper)];
    if (sort !== upperSort) reject(relation.upper, `expected sort ${sort}, as on the left, but found ${upperSort}`);
    if (relation.operator === '?=') {
      if (sort !== 'term') reject(relation.lower, `expected a term on each side of \`?=\`, but found sort ${sort}`);
      if (conditions.length > 0) reject(relation.lower, 'expected `<=` or `=` after `then`');
      return scope.system.unifyIfConstructed(lower as Expr<'term'>, upper as Expr<'term'>, origin);
    }
    if (relation.operator === '=' && triggers.length === 0) return scope.system.equate(lower, upper, origin);
    const directions: [Expr, Expr][] = [[lower, upper]];
    const isEquation = sort === 'term' && relation.lower.kind !== 'number' && relation.upper.kind !== 'number';
    if (relation.operator === '=' && !isEquation) directions.push([upper, lower]);
    for (let sides of directions) {
      for (const { member, watched, trigger } of triggers.toReversed()) {
        const [from, to] = sides;
        if (trigger !== universe.zero)
          sides = [watched, placed<SetExpr>(member, () => universe.when(trigger, from, to))];
      }
      scope.system.include(...sides, origin);
    }
  }
}
