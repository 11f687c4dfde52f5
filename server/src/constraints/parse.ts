/** Reads the constraint language, a line at a time. */
import type { Parameter, Sort, Variance } from '../../../solver/src/index.js';
import {
  type Expression,
  type Fault,
  type Name,
  type ParsedFile,
  Rejection,
  type Relation,
  type Statement,
} from './syntax.js';
import { Tokens } from './tokens.js';

const SORTS: readonly Sort[] = ['set', 'term', 'flow', 'row'];
const VARIANCES = new Map<string, Variance>([
  ['+', 'covariant'],
  ['-', 'contravariant'],
  ['=', 'invariant'],
]);
const TRAITS = ['cartesian', 'strict'] as const;
const DEEPEST = 200;

export function parse(text: string): ParsedFile {
  const statements: Statement[] = [];
  const faults: Fault[] = [];
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const tokens = new Tokens(line, index);
    if (tokens.peek().kind === 'end') continue;
    try {
      const parsed = statement(tokens);
      if (tokens.peek().kind !== 'end') tokens.fail('the end of the line');
      statements.push(parsed);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      faults.push(error.fault);
    }
  }
  return { statements, faults };
}

/** A word is a keyword only where a name could not stand, so that it is free to name a constructor. */
function statement(tokens: Tokens): Statement {
  const { start, text: word } = tokens.peek();
  const opensExpression = ['(', '|', '&', '<=', '=', '?='].includes(tokens.peek(1).text);
  switch (opensExpression ? '' : word) {
    case 'constructor': {
      tokens.next();
      const heads = tokens.list(',', () => head(tokens));
      const sort = declaredSort(tokens);
      const traits = { cartesian: false, strict: false };
      for (let trait; (trait = TRAITS.find((one) => !traits[one] && tokens.accept(one)));) traits[trait] = true;
      return { kind: 'constructor', heads, sort, ...traits, start, end: tokens.end };
    }
    case 'var': {
      tokens.next();
      const names = tokens.list(',', () => tokens.name("a variable's name"));
      return { kind: 'var', names, sort: declaredSort(tokens), start, end: tokens.end };
    }
    case 'option': {
      tokens.next();
      const name = tokens.name("an option's name");
      tokens.expect('=');
      return { kind: 'option', name, value: expression(tokens, 0), start, end: tokens.end };
    }
    case 'system': {
      tokens.next();
      const name = tokens.name("a system's name");
      tokens.expect('where');
      return { kind: 'system', name, start, end: tokens.end };
    }
    case 'schema': {
      tokens.next();
      const name = tokens.name("a schema's name");
      tokens.expect('=');
      const body = expression(tokens, 0);
      return { kind: 'schema', name, body, hasBlock: tokens.accept('where'), start, end: tokens.end };
    }
    case 'link': {
      tokens.next();
      const name = tokens.name("a system's name");
      return { kind: 'link', name, simplified: tokens.accept('simplified'), start, end: tokens.end };
    }
    case 'end':
      return { kind: 'end', start, end: tokens.next().end };
    default:
      return constraint(tokens);
  }
}

function head(tokens: Tokens): { name: Name; parameters: Parameter[] } {
  const name = tokens.name("a constructor's name");
  if (!tokens.accept('(') || tokens.accept(')')) return { name, parameters: [] };
  const parameters = tokens.list(',', () => {
    const variance = VARIANCES.get(tokens.peek().text) ?? tokens.fail('a variance: `+`, `-` or `=`');
    tokens.next();
    return { variance, sort: sortName(tokens) };
  });
  tokens.expect(')', '`,` or `)`');
  return { name, parameters };
}

function declaredSort(tokens: Tokens): Sort {
  tokens.expect(':', '`,` or `:` and a sort');
  return sortName(tokens);
}

function sortName(tokens: Tokens): Sort {
  return SORTS.find((sort) => tokens.accept(sort)) ?? tokens.fail('a sort: `set`, `term`, `flow` or `row`');
}

function constraint(tokens: Tokens): Statement {
  const { start } = tokens.peek();
  const conditions: Relation[] = [];
  while (tokens.accept('if')) {
    const lower = expression(tokens, 0);
    tokens.expect('<=');
    conditions.push({ lower, operator: '<=', upper: expression(tokens, 0) });
    tokens.expect('then');
  }
  const lower = expression(tokens, 0);
  const operator = (['<=', '=', '?='] as const).find((one) => tokens.accept(one)) ?? tokens.fail('`<=`, `=` or `?=`');
  const relation = { lower, operator, upper: expression(tokens, 0) };
  return { kind: 'constraint', conditions, relation, start, end: tokens.end };
}

function expression(tokens: Tokens, depth: number): Expression {
  if (depth > DEEPEST) tokens.fail(`at most ${DEEPEST} levels of nesting`);
  const joined = (kind: 'union' | 'intersection', members: Expression[]): Expression =>
    members.length === 1 ? members[0] : { kind, members, start: members[0].start, end: tokens.end };
  const intersection = (): Expression =>
    joined(
      'intersection',
      tokens.list('&', () => operand(tokens, depth + 1)),
    );
  return joined('union', tokens.list('|', intersection));
}

function operand(tokens: Tokens, depth: number): Expression {
  const { kind, text, start } = tokens.peek();
  if (kind === 'number') return { kind, value: Number(text), start, end: tokens.next().end };
  if (tokens.accept('[')) return row(tokens, start, depth);
  if (tokens.accept('(')) {
    const inner = expression(tokens, depth);
    tokens.expect(')');
    return { ...inner, start, end: tokens.end };
  }
  if (tokens.accept('~')) {
    tokens.expect('{');
    const names = tokens.peek().text === '}' ? [] : tokens.list(',', () => tokens.name("a constructor's name"));
    tokens.expect('}', '`,` or `}`');
    return { kind: 'negation', names, start, end: tokens.end };
  }
  const name = tokens.name('an expression');
  if (!tokens.accept('(')) return { kind: 'name', name, start, end: name.end };
  const args = tokens.peek().text === ')' ? [] : tokens.list(',', () => expression(tokens, depth));
  tokens.expect(')', '`,` or `)`');
  return { kind: 'name', name, args, start, end: tokens.end };
}

function row(tokens: Tokens, start: number, depth: number): Expression {
  const field = (): [Name, Expression] => {
    const label = tokens.name('a label');
    tokens.expect(':');
    return [label, expression(tokens, depth)];
  };
  const fields = [']', ';'].includes(tokens.peek().text) ? [] : tokens.list(',', field);
  const tail = tokens.accept(';') ? expression(tokens, depth) : undefined;
  tokens.expect(']', tail ? '`]`' : '`,`, `;` or `]`');
  return { kind: 'row', fields, tail, start, end: tokens.end };
}
