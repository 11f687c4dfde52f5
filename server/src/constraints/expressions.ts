/** From the syntax of an expression to the solver's. */
import { SortError } from '../../../solver/src/index.js';
import type { Constructor, Expr, RowTail, SetExpr, Sort, Universe, Variable } from '../../../solver/src/index.js';
import type { Binding, Scope } from './scope.js';
import { type Expression, type Name, type TextRange, Rejection, type Relation } from './syntax.js';

type Named = Extract<Expression, { kind: 'name' }>;

const BUILT_IN = new Map([
  ['pat', ['target', 'pattern']],
  ['proj', ['constructor', 'index', 'target']],
  ['call', ['upper bound']],
  ['callEach', ['application']],
  ['new', ['schema']],
]);

export function reject(place: TextRange, message: string): never {
  throw new Rejection(place, 'type-error', message);
}

/** Gives the solver's complaint about `build` a place. */
export function placed<Result>(place: TextRange, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    if (error instanceof SortError) reject(place, error.message);
    throw error;
  }
}

export class Translator {
  /** Each name that was written, with what it means. */
  readonly uses: { readonly name: Name; readonly binding: Binding }[] = [];

  constructor(private readonly universe: Universe) {}

  binding<Kind extends Binding['kind']>(name: Name, scope: Scope, ...kinds: Kind[]): Extract<Binding, { kind: Kind }> {
    const binding = scope.lookUp(name.text);
    const expected = `expected a ${kinds.join(' or a ')}, but \`${name.text}\``;
    if (!binding) reject(name, `${expected} is not declared`);
    this.uses.push({ name, binding });
    if (!kinds.some((kind) => kind === binding.kind)) reject(name, `${expected} is a ${binding.kind}`);
    return binding as Extract<Binding, { kind: Kind }>;
  }

  sides({ lower, upper }: Relation, scope: Scope): [Expr, Expr] {
    const left = this.expr(lower, scope);
    const right = this.expr(upper, scope, this.universe.sortOf(left));
    return [lower.kind === 'number' ? this.expr(lower, scope, this.universe.sortOf(right)) : left, right];
  }

  /** `0` and `1` are terms where a term is `expected`, and else sets. */
  expr(syntax: Expression, scope: Scope, expected?: Sort): Expr {
    const u = this.universe;
    switch (syntax.kind) {
      case 'number':
        return (
          (expected === 'term' ? [u.zeroTerm, u.oneTerm] : [u.zero, u.one])[syntax.value] ??
          reject(syntax, 'expected `0` or `1`, the least and the greatest set or term')
        );
      case 'union':
      case 'intersection': {
        const members = syntax.members.map((member) =>
          syntax.kind === 'intersection' ? this.pattern(member, scope) : this.set(member, scope),
        );
        return inBatches(members, (batch) => u[syntax.kind](...batch));
      }
      case 'negation':
        return u.except(...syntax.names.map((name) => this.#setConstructor(name, scope)));
      case 'row': {
        const fields = syntax.fields.map(([label, field]) => [label.text, this.expr(field, scope)] as const);
        return placed(syntax, () => u.row(fields, this.#tail(syntax.tail, scope)));
      }
      case 'name':
        return placed(syntax, () => this.#named(syntax, scope));
    }
  }

  set(syntax: Expression, scope: Scope): SetExpr {
    const expr = this.expr(syntax, scope);
    const sort = this.universe.sortOf(expr);
    return sort === 'set' ? (expr as SetExpr) : reject(syntax, `expected a set, but this has sort ${sort}`);
  }

  /** In a pattern, a constructor's name alone stands for all the values that it builds. */
  pattern(syntax: Expression, scope: Scope): SetExpr {
    if (syntax.kind === 'union' || syntax.kind === 'intersection') {
      const members = syntax.members.map((member) => this.pattern(member, scope));
      return inBatches(members, (batch) => this.universe[syntax.kind](...batch));
    }
    return this.#isBareConstructor(syntax, scope)
      ? this.universe.only(this.#setConstructor(syntax.name, scope))
      : this.set(syntax, scope);
  }

  #isBareConstructor(syntax: Expression, scope: Scope): syntax is Named & { args: undefined } {
    return syntax.kind === 'name' && !syntax.args && scope.lookUp(syntax.name.text)?.kind === 'constructor';
  }

  #setConstructor(name: Name, scope: Scope): Constructor<'set'> {
    const { declared } = this.binding(name, scope, 'constructor');
    if (declared.sort !== 'set')
      reject(name, `expected a set constructor, but \`${name.text}\` has sort ${declared.sort}`);
    return declared as Constructor<'set'>;
  }

  #tail(syntax: Expression | undefined, scope: Scope): RowTail {
    if (!syntax) return 'closed';
    if (syntax.kind === 'number' && syntax.value <= 1) return syntax.value === 0 ? 'minimal' : 'maximal';
    const tail = this.expr(syntax, scope);
    if (this.universe.sortOf(tail) === 'row' && this.universe.isVariable(tail)) return tail as Variable<'row'>;
    return reject(syntax, 'expected `0`, `1` or a row variable');
  }

  #named(syntax: Named, scope: Scope): Expr {
    const { name, args } = syntax;
    if (args && BUILT_IN.has(name.text) && !scope.lookUp(name.text)) return this.#builtIn(syntax, args, scope);
    const binding = args
      ? this.binding(name, scope, 'constructor')
      : this.binding(name, scope, 'variable', 'constructor', 'schema');
    if (binding.kind === 'variable') return binding.variable;
    if (binding.kind === 'schema') {
      return binding.source ?? reject(name, `expected \`new(${name.text})\`: only a schema of sort set is a value`);
    }
    const operands = (args ?? []).map((argument, index) => {
      const expected = binding.declared.parameters[index]?.sort;
      const operand = this.expr(argument, scope, expected);
      const found = this.universe.sortOf(operand);
      if (!expected || expected === found) return operand;
      return reject(
        argument,
        `expected sort ${expected} for argument ${index + 1} of ${name.text}, but found ${found}`,
      );
    });
    return this.universe.apply(binding.declared, ...operands);
  }

  #builtIn(syntax: Named, args: readonly Expression[], scope: Scope): Expr {
    const u = this.universe;
    const word = syntax.name.text;
    const roles = BUILT_IN.get(word) ?? [];
    if (args.length !== roles.length) reject(syntax, `expected ${word}(${roles.join(', ')})`);
    const [first, second, third] = args;
    if (word === 'pat') return u.pat(this.set(first, scope), this.pattern(second, scope));
    if (word === 'call' || word === 'callEach') return u[word](syntax.start, this.set(first, scope));
    if (first.kind !== 'name' || first.args) reject(first, `expected the name of a ${roles[0]}`);
    if (word === 'new') return scope.system.instantiate(this.binding(first.name, scope, 'schema').scheme);
    const constructor = this.#setConstructor(first.name, scope);
    const { length } = constructor.parameters;
    if (length === 0) reject(first, `expected a constructor with arguments, but ${constructor.name} has none`);
    if (second.kind !== 'number' || second.value < 1 || second.value > length) {
      reject(second, `expected the number of an argument of ${constructor.name}, from 1 to ${length}`);
    }
    return u.projection(
      constructor,
      second.value - 1,
      this.expr(third, scope, constructor.parameters[second.value - 1].sort),
    );
  }
}

const BATCH = 10_000;

/** A call takes only so many arguments. */
function inBatches(members: readonly SetExpr[], join: (batch: readonly SetExpr[]) => SetExpr): SetExpr {
  let joined = join(members.slice(0, BATCH));
  for (let at = BATCH; at < members.length; at += BATCH) joined = join([joined, ...members.slice(at, at + BATCH)]);
  return joined;
}
