/** Random systems over all four sorts, as trees that both the oracle and the solver can read. */
import { ConstraintSystem, Universe } from '../../solver/src/index.js';
import { SIGNATURES, STRICT, type Tree } from './naive.js';

const POOLS = { S: ['set', 14], T: ['term', 4], L: ['flow', 5], F: ['flow', 4], R: ['row', 3] };

export const VARIABLES: Tree[] = Object.entries(POOLS).flatMap(([pool, [sort, count]]) =>
  Array.from({ length: count }, (_, at) => ['var', sort, `${pool}${at}`]),
);

/** Flow terms come in two layers, L and F over L, so that the oracle's expansion ends. */
export function randomConstraints(random, count: number, variables = VARIABLES): [Tree, Tree][] {
  const pick = (...choices) => choices[random(choices.length)];
  const oneOf = (...makers) => pick(...makers)();
  const rarely = (rare, usual) => (random(40) === 0 ? rare : usual)();
  const from = (pool) => () => pick(...variables.filter(([, , name]) => name[0] === pool));
  const [set, termVariable, leafVariable, funVariable, rowVariable] = [...'STLFR'].map(from);
  const constant = () => [pick('a', 'b', 'c', 'd', 'e')];
  const pattern = () => [pick('only', 'except'), pick('a', 'b', 'ref'), pick('c', 'box', 'd')];
  const mask = () =>
    oneOf(
      ...Array(6).fill(pattern),
      () => ['box', oneOf(pattern, mask)],
      () => ['|', constant(), ['pair', pattern(), mask()]],
    );
  const term = () =>
    rarely(
      () => [pick('int', 'int', 'zeroTerm')],
      () => oneOf(termVariable, termVariable, () => ['node', termVariable(), set()]),
    );
  const leaf = (co, contra) =>
    rarely(
      () => ['cell', set()],
      () => oneOf(leafVariable, () => ['leaf', co(), contra(), term()]),
    );
  const fun = (co, contra) => oneOf(funVariable, () => ['fun', leaf(contra, co), leaf(co, contra), co()]);
  const lowerAtom = () =>
    oneOf(
      set,
      set,
      constant,
      () => ['&', set(), mask()],
      () => ['|', set(), constant()],
    );
  const upperAtom = () =>
    oneOf(
      set,
      set,
      set,
      () => ['pat', set(), mask()],
      () => ['&', set(), set()],
    );
  const source = () =>
    oneOf(
      constant,
      () => ['ref', lowerAtom(), upperAtom()],
      () => ['box', oneOf(lowerAtom, source)],
      () => ['wrap', oneOf(term, term, () => ['zeroTerm']), leaf(lowerAtom, upperAtom)],
      () => ['pair', lowerAtom(), oneOf(lowerAtom, constant, source)],
      () => ['array', oneOf(constant, lowerAtom), ...Array(2).fill(set())],
    );
  const sink = () =>
    rarely(
      () =>
        oneOf(
          pattern,
          constant,
          () => ['ref', set(), set()],
          () => [
            '|',
            constant(),
            ['box', upperAtom()],
            ['wrap', [pick('oneTerm', 'oneTerm', 'zeroTerm')], leafVariable()],
          ],
        ),
      () =>
        oneOf(
          () => ['proj', 'ref', 0, upperAtom()],
          () => ['proj', 'ref', 1, lowerAtom()],
          () => ['proj', pick('pair', 'array'), pick(0, 1), upperAtom()],
          () => ['proj', 'array', 2, oneOf(lowerAtom, source)],
          () => [
            '|',
            ['box', upperAtom()],
            ['pair', set(), set()],
            ['&', set(), ['except', 'box', 'pair', ...pick([], [], ['a', 'b'])]],
          ],
          () => ['proj', 'box', 0, oneOf(upperAtom, sink)],
          () => [
            'proj',
            'wrap',
            ...oneOf(
              () => [0, oneOf(term, term, () => ['oneTerm'])],
              () => [1, leaf(upperAtom, lowerAtom)],
            ),
          ],
          () => ['pat', ['ref', upperAtom(), lowerAtom()], ['only', 'ref']],
          () => ['when', pattern(), ...constraint()],
        ),
    );
  const row = (field, open) =>
    oneOf(
      rowVariable,
      () => [
        'row',
        { [pick('x', 'y')]: field() },
        rarely(
          () => oneOf(rowVariable, () => 'closed'),
          () => open,
        ),
      ],
      () => ['row', { x: field(), y: field() }, pick('closed', open)],
    );
  const constraint = () =>
    oneOf(
      () => [source(), set()],
      () => [source(), set()],
      () => [set(), set()],
      () => [lowerAtom(), upperAtom()],
      () => [oneOf(set, set, lowerAtom, source), sink()],
      () => [set(), sink()],
      () =>
        oneOf(
          () => [term(), term()],
          () =>
            oneOf(
              () => [['zeroTerm'], term()],
              () => [
                term(),
                [
                  rarely(
                    () => 'zeroTerm',
                    () => 'oneTerm',
                  ),
                ],
              ],
              () => [rarely(() => ['oneTerm'], term), term()],
            ),
          () => [termVariable(), ['ifConstructed', term()]],
        ),
      () => [leaf(lowerAtom, upperAtom), leaf(upperAtom, lowerAtom)],
      () => [fun(lowerAtom, upperAtom), fun(upperAtom, lowerAtom)],
      () =>
        oneOf(
          () => [set(), set()],
          () => [row(lowerAtom, 'minimal'), row(upperAtom, 'maximal')],
        ),
    );
  const isNested = (tree) => tree[0] === 'when' && tree[3][0] === 'ifConstructed';
  const contains = (tree) => Array.isArray(tree) && (isNested(tree) || tree.some(contains));
  return Array.from({ length: count }, constraint).filter((sides) => !contains(sides));
}

const VARIANCES = { '+': 'covariant', '-': 'contravariant', '=': 'invariant' };

/** Turns trees into the solver's expressions. */
export class Translator {
  readonly universe;
  private readonly constructors = new Map();
  private readonly variables = new Map();

  constructor(options = {}) {
    this.universe = new Universe(options);
    for (const [name, [sort, ...parameters]] of Object.entries(SIGNATURES)) {
      const signature = parameters.map((text) => ({ variance: VARIANCES[text[0]], sort: text.slice(1) }));
      this.constructors.set(name, this.universe.declare(name, sort, signature, { strict: STRICT.includes(name) }));
    }
  }

  system(constraints, options = {}, system = new ConstraintSystem(this.universe, options)) {
    constraints.forEach(([lower, upper], origin) => {
      if (upper[0] === 'ifConstructed') system.unifyIfConstructed(this.expr(lower), this.expr(upper[1]), origin);
      else system.include(this.expr(lower), this.expr(upper), origin);
    });
    return system;
  }

  expr([operator, ...rest]) {
    const u = this.universe;
    const operands = () => rest.map((tree) => this.expr(tree));
    switch (operator) {
      case 'var':
        if (!this.variables.has(rest[1])) this.variables.set(rest[1], u.variable(...rest));
        return this.variables.get(rest[1]);
      case 'zeroTerm':
      case 'oneTerm':
        return u[operator];
      case 'masked':
        return u.intersection(...operands());
      case '|':
        return u.union(...operands());
      case '&':
        return u.intersection(...operands());
      case 'only':
      case 'except':
        return u[operator](...rest.map((name) => this.constructors.get(name)));
      case 'pat':
      case 'when':
        return u[operator](...operands());
      case 'proj':
        return u.projection(this.constructors.get(rest[0]), rest[1], this.expr(rest[2]));
      case 'row': {
        const fields = Object.entries(rest[0]).map(([label, field]) => [label, this.expr(field)]);
        return u.row(fields, typeof rest[1] === 'string' ? rest[1] : this.expr(rest[1]));
      }
      default:
        return u.apply(this.constructors.get(operator), ...operands());
    }
  }
}
