import { primitiveOf } from '../core/primitives.js';
import type { Binding, Meaning, Rule, Term, Variable } from '../core/terms.js';
import type { Range } from '../problem.js';
import type * as ast from '../syntax/ast.js';
import { BOOL, EXN, FALSE, LIST, TRUE, UNIT, VECTOR } from '../types/primitives.js';
import { printType } from '../types/print.js';
import { arrow, constructed, record, resolve, someType, type Type } from '../types/type.js';
import type { Context } from './context.js';
import { elaborateDeclarations } from './declarations.js';
import { Block, mayBeHidden, namedBy, type Scope } from './environment.js';
import { resolveExpression } from './fixity.js';
import { lookUp, variablesNamed } from './lookup.js';
import { checkMatch } from './matches.js';
import { MAX_DEPTH, PatternElaborator, TOO_DEEP } from './patterns.js';
import { flexibleRecord, instantiate, literalText, literalType } from './schemes.js';
import { elaborateAnnotation } from './type-declarations.js';

type Form<Kind> = Extract<ast.Expression, { kind: Kind }>;

function unknownTerm(context: Context, range: Range, runs: boolean, reaches?: readonly Variable[]): Term {
  return { kind: 'unknown', ...context.span(range), type: context.doubtful(), runs, reaches };
}

/** Notes that code which was not read runs here, and may do anything with these variables. */
export function runUnknown(context: Context, range: Range, reaches: readonly Variable[]): void {
  const term = unknownTerm(context, range, true, reaches);
  const pattern = { kind: 'any', ...context.span({ start: range.start, end: range.start }), type: term.type } as const;
  context.bindings.push({ kind: 'value', pattern, term, coverage: 'total', isGeneral: false });
}

/** A term of the wrong type still runs, but what it gives is unknown. */
export function check(context: Context, term: Term, subject: string, expected: Type): Term {
  if (context.expect(term, subject, term.type, expected)) return term;
  const span = context.span(term);
  return {
    kind: 'sequence',
    ...span,
    type: expected,
    items: [term, { kind: 'unknown', ...span, type: expected, runs: false }],
  };
}

function elaborateName(context: Context, scope: Scope, name: ast.Identifier): Term {
  const entry = lookUp(context, scope, 'values', name);
  if (!entry) return unknownTerm(context, name, false);
  const { meaning } = entry;
  context.refer(name, namedBy(meaning));
  if (context.hasOpenedUnknown && !entry.isConstructor && /^[\w']+$/.test(name.text))
    context.restsOnGuess ||= mayBeHidden(scope, name.text);
  const { type, isDoubtful } = entry.isMonomorphic
    ? { type: entry.type, isDoubtful: false }
    : instantiate(context, entry.type, name);
  return termFor(context.file, name, meaning, type, isDoubtful || entry.isDoubtful === true);
}

function termFor(file: string, { start, end }: Range, meaning: Meaning, type: Type, isDoubtful: boolean): Term {
  switch (meaning.kind) {
    case 'variable':
      return { kind: 'variable', file, start, end, type, variable: meaning, isDoubtful };
    case 'constructor':
      return { kind: 'constructor', file, start, end, type, constructor: meaning.constructor };
    case 'exception':
      return { kind: 'exception', file, start, end, type, exception: meaning };
    case 'primitive': {
      const callbacks =
        meaning.callbacks.length === 0
          ? undefined
          : meaning.callbacks.map((each) =>
              termFor(file, { start, end: start }, each.meaning, each.type, each.isDoubtful),
            );
      return { kind: 'primitive', file, start, end, type, primitive: meaning, callbacks };
    }
    case 'specified':
      return { kind: 'unknown', file, start, end, type, runs: false };
  }
}

/** C code raises no exception, and its type says what it may call or write to. MLton's own primitives may do anything. */
function elaborateForeign(context: Context, scope: Scope, expression: Form<'foreign'>): Term {
  const type = elaborateAnnotation(context, scope, expression.type);
  const name = `_${expression.keyword} ${expression.name}`;
  const meaning: Meaning =
    expression.keyword === 'prim' ? { kind: 'specified', name } : primitiveOf(name, type, ['modifies']);
  return termFor(context.file, expression, meaning, type, false);
}

function elaborateApplication(context: Context, scope: Scope, expression: Form<'apply'>): Term {
  let callee = elaborate(context, scope, expression.callee);
  const given = elaborate(context, scope, expression.argument);
  let form = resolve(callee.type);
  if (form.kind !== 'arrow') {
    form = arrow(context.fresh(), context.fresh());
    callee = check(context, callee, 'this is applied as a function, and', form);
  }
  const subject = expression.callee.kind === 'name' ? `the argument of \`${expression.callee.text}\`` : 'this argument';
  const argument = check(context, given, subject, form.args[0]);
  return {
    kind: 'apply',
    file: context.file,
    start: expression.start,
    end: expression.end,
    type: form.args[1],
    callee,
    argument,
  };
}

/** One clause of a match, whose patterns have the types `parameters`. */
export function elaborateRule(
  context: Context,
  scope: Scope,
  rule: { readonly patterns: readonly ast.Pattern[]; readonly body: ast.Expression; readonly isChoice: boolean },
  parameters: readonly Type[],
  result: Type,
): Rule {
  const elaborator = new PatternElaborator(context, scope, rule.isChoice ? 'choice' : 'binding');
  const patterns = rule.patterns.map((written, index) => {
    const pattern = elaborator.elaborate(written);
    if (context.expect(pattern, 'this pattern', pattern.type, parameters[index])) return pattern;
    return { kind: 'unknown', ...context.span(pattern), type: parameters[index], payload: pattern } as const;
  });
  const body = elaborate(context, elaborator.inner ?? scope, rule.body);
  // What the lost body would have said about the parameters is unknown too.
  if (rule.body.kind === 'error') for (const type of parameters) context.expect(body, '', context.doubtful(), type);
  return { patterns, body: check(context, body, 'this result', result) };
}

function elaborateMatch(
  context: Context,
  scope: Scope,
  rules: readonly ast.Rule[],
  parameter: Type,
  result: Type,
): Rule[] {
  const isChoice = rules.length > 1 || parameter === EXN;
  return rules.map(({ pattern, body }) =>
    elaborateRule(context, scope, { patterns: [pattern], body, isChoice }, [parameter], result),
  );
}

function elaborateLet(context: Context, scope: Scope, expression: Form<'let'>): Term {
  const { clock, bindings: outer } = context;
  const inner = new Block(scope);
  const bindings: Binding[] = (context.bindings = []);
  elaborateDeclarations(context, inner, expression.declarations);
  context.bindings = outer;
  const body = elaborate(context, inner, expression.body);
  if (
    context.clock > clock &&
    someType(body.type, (part) => part.kind === 'constructed' && part.tycon.declaredAt > clock)
  )
    context.report(body, `this has type \`${printType(body.type)}\`, which may not leave the \`let\` that declares it`);
  return {
    kind: 'let',
    file: context.file,
    start: expression.start,
    end: expression.end,
    type: body.type,
    bindings,
    body,
  };
}

function elaborateCondition(context: Context, scope: Scope, expression: ast.Expression): Term {
  return check(context, elaborate(context, scope, expression), 'this condition', BOOL);
}

/** `a orelse b` is `if a then true else b`; `a andalso b` is `if (if a then false else true) then false else b`. */
function elaborateConnective(
  context: Context,
  scope: Scope,
  expression: Form<'sequence' | 'andalso' | 'orelse'>,
): Term {
  const nowhere = context.span({ start: expression.start, end: expression.start });
  const yes: Term = { kind: 'constructor', ...nowhere, type: BOOL, constructor: TRUE };
  const no: Term = { kind: 'constructor', ...nowhere, type: BOOL, constructor: FALSE };
  const not = (test: Term): Term => ({
    kind: 'if',
    ...context.span(test),
    type: BOOL,
    branches: [{ test, body: no }],
    otherwise: yes,
  });
  const tests = expression.items.map((item) => elaborateCondition(context, scope, item));
  const branches = tests
    .slice(0, -1)
    .map((test) => (expression.kind === 'orelse' ? { test, body: yes } : { test: not(test), body: no }));
  return { kind: 'if', ...context.span(expression), type: BOOL, branches, otherwise: tests[tests.length - 1] };
}

function elaborateControl(
  context: Context,
  scope: Scope,
  expression: Form<'if' | 'while' | 'case' | 'fn' | 'handle' | 'raise'>,
): Term {
  const { file } = context;
  const { start, end } = expression;
  const type = context.fresh();
  switch (expression.kind) {
    case 'if': {
      const branch = (body: ast.Expression): Term =>
        check(context, elaborate(context, scope, body), 'this branch', type);
      const branches = expression.branches.map(({ test, body }) => ({
        test: elaborateCondition(context, scope, test),
        body: branch(body),
      }));
      return { kind: 'if', file, start, end, type, branches, otherwise: branch(expression.otherwise) };
    }
    case 'while': {
      context.functionDepth++;
      const [test, body] = [
        elaborateCondition(context, scope, expression.test),
        elaborate(context, scope, expression.body),
      ];
      context.functionDepth--;
      return { kind: 'while', file, start, end, type: UNIT, test, body };
    }
    case 'case': {
      const subject = elaborate(context, scope, expression.subject);
      const rules = elaborateMatch(context, scope, expression.rules, subject.type, type);
      return {
        kind: 'case',
        file,
        start,
        end,
        type,
        subject,
        rules,
        coverage: checkMatch(context, scope, rules, { start, end: start + 'case'.length }),
      };
    }
    case 'fn': {
      const parameter = context.fresh();
      context.functionDepth++;
      const rules = elaborateMatch(context, scope, expression.rules, parameter, type);
      context.functionDepth--;
      return {
        kind: 'fn',
        file,
        start,
        end,
        type: arrow(parameter, type),
        name: undefined,
        rules,
        coverage: checkMatch(context, scope, rules, { start, end: start + 'fn'.length }),
      };
    }
    case 'handle': {
      const body = elaborate(context, scope, expression.body);
      const rules = elaborateMatch(context, scope, expression.rules, EXN, body.type);
      return { kind: 'handle', file, start, end, type: body.type, body, rules };
    }
    case 'raise': {
      const exception = check(context, elaborate(context, scope, expression.exception), 'what is raised', EXN);
      return { kind: 'raise', file, start, end, type, exception };
    }
  }
}

function convert(context: Context, scope: Scope, expression: ast.Expression): Term {
  const { file } = context;
  const { start, end } = expression;
  switch (expression.kind) {
    case 'error':
      return unknownTerm(context, expression, true, variablesNamed(scope, expression.names));
    case 'name':
      return elaborateName(context, scope, expression);
    case 'foreign':
      return elaborateForeign(context, scope, expression);
    case 'literal':
      return {
        kind: 'literal',
        file,
        start,
        end,
        type: literalType(context, expression),
        text: literalText(expression),
      };
    case 'flat':
      return convert(context, scope, resolveExpression(context, scope, expression));
    case 'apply':
      return elaborateApplication(context, scope, expression);
    case 'record': {
      const fields = expression.fields.map(({ label, value }) => ({ label, value: elaborate(context, scope, value) }));
      const type = record(fields.map(({ label, value }) => ({ label, value: value.type })));
      return { kind: 'record', file, start, end, type, fields };
    }
    case 'selector': {
      const { label } = expression;
      const value = context.fresh();
      return {
        kind: 'selector',
        file,
        start,
        end,
        type: arrow(flexibleRecord(context, [{ label, value }], expression), value),
        label,
      };
    }
    case 'list':
    case 'vector': {
      const element = context.fresh();
      const items = expression.items.map((item) =>
        check(context, elaborate(context, scope, item), 'this element', element),
      );
      return {
        kind: expression.kind,
        file,
        start,
        end,
        type: constructed(expression.kind === 'list' ? LIST : VECTOR, [element]),
        items,
      };
    }
    case 'sequence': {
      const items = expression.items.map((item) => elaborate(context, scope, item));
      return { kind: 'sequence', file, start, end, type: items[items.length - 1].type, items };
    }
    case 'andalso':
    case 'orelse':
      return elaborateConnective(context, scope, expression);
    case 'let':
      return elaborateLet(context, scope, expression);
    case 'typed': {
      const term = elaborate(context, scope, expression.expression);
      return check(context, term, 'this expression', elaborateAnnotation(context, scope, expression.type));
    }
    default:
      return elaborateControl(context, scope, expression);
  }
}

export function elaborate(context: Context, scope: Scope, expression: ast.Expression): Term {
  if (context.depth >= MAX_DEPTH) {
    context.report(expression, TOO_DEEP, 'limit');
    return unknownTerm(context, expression, true);
  }
  context.depth++;
  const term = convert(context, scope, expression);
  context.depth--;
  return term;
}
