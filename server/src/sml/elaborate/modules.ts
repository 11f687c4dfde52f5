/** Structures and functors. A functor's body is checked once, and elaborated again at each application. */
import type { Binding } from '../core/terms.js';
import type * as ast from '../syntax/ast.js';
import type { Named } from '../types/type.js';
import { Context } from './context.js';
import { copySignatures } from './copy-signature.js';
import { elaborateDeclarations } from './declarations.js';
import { Block, Capture, Env, type FunctorEntry, type FunctorSource, type Scope } from './environment.js';
import { runUnknown } from './expressions.js';
import { lookUpNamed, variablesIn } from './lookup.js';
import { match, nameTypes } from './matching.js';
import { settle } from './schemes.js';
import { elaborateSignature } from './signatures.js';

/** Functors that apply functors can double the count with each line. */
const MAX_EXPANSIONS = 2000;
const MAX_REPEATED_TEXT = 1_000_000;

function elaborateBody(context: Context, scope: Scope, { parameter, body }: ast.FunctorBinding, argument: Env): Env {
  const block = new Block(scope);
  if (parameter)
    block.env.set('structures', parameter.text, { named: context.named('structure', parameter), env: argument });
  else block.env.absorb(argument);
  const from = context.unsettled.length;
  const result = elaborateStructure(context, block, body);
  settle(context, from);
  return result;
}

export function elaborateFunctor(context: Context, scope: Scope, binding: ast.FunctorBinding): FunctorEntry {
  const named = context.named('functor', binding.name);
  const parameter = elaborateSignature(context, scope, binding.signature);
  nameTypes(parameter, binding.parameter ? `${binding.parameter.text}.` : '');
  const captured = new Capture(scope);
  const bindings: Binding[] = [];
  const { file, unexpanded } = context;
  const firstType = context.tycons.length;
  const env = context.within({ bindings, isTemplate: true }, () =>
    elaborateBody(context, captured, binding, parameter.env),
  );
  captured.seal();
  const result = { flexible: context.tycons.slice(firstType).filter(({ definition }) => !definition), env };
  const source = { file, binding, captured, result };
  let expanded = context.unexpanded === unexpanded ? bindings : undefined;
  context.output.templates.push({
    functor: named,
    bindings,
    expanded: () => (expanded ??= expandAlone(named.key, source, parameter.env)),
  });
  return { named, parameter, source };
}

function expandAlone(key: string, { file, captured, binding }: FunctorSource, parameter: Env): Binding[] {
  const context = new Context(key, file);
  elaborateBody(context, captured, binding, parameter);
  return context.bindings;
}

/** Counts an expansion. If it is past a limit, gives that limit in words. */
function excessOf(context: Context, named: Named, source: FunctorSource): string | undefined {
  const { start, end } = source.binding.body;
  if (context.expanded.has(named) && context.application) context.repeatedText += end - start;
  context.expanded.add(named);
  if (++context.expansions > MAX_EXPANSIONS) return `applies functors more than ${MAX_EXPANSIONS} times`;
  return context.repeatedText > MAX_REPEATED_TEXT
    ? `has functors that repeat more than ${MAX_REPEATED_TEXT} characters of other functors`
    : undefined;
}

function applyFunctor(context: Context, scope: Scope, application: Extract<ast.Structure, { kind: 'apply' }>): Env {
  const given = elaborateStructure(context, scope, application.argument);
  const functor = lookUpNamed(context, scope, 'functors', application.functor);
  if (!functor) {
    runUnknown(context, application.functor, variablesIn(given));
    return Env.unknown();
  }
  const { source } = functor;
  // Were it expanded here, a functor would be read again for each functor around its application.
  const checked = context.isTemplate && 'result' in source ? [source.result] : [];
  const [parameter, result] = copySignatures(context, [functor.parameter, ...checked]);
  const argument = match(context, application.functor, given, parameter, false);
  if (result) {
    context.unexpanded++;
    return result.env;
  }
  if ('apply' in source) return source.apply(argument, context.key('application', functor.named.name), context.path);
  const excess = excessOf(context, functor.named, source);
  if (excess) {
    const message = `this file ${excess}; what later applications give is unknown`;
    const span = context.application ?? context.span(application);
    if (!context.hasStoppedExpanding) context.output.findings.push({ span, code: 'limit', message });
    context.hasStoppedExpanding = true;
    runUnknown(context, application.functor, variablesIn(given));
    return Env.unknown();
  }
  context.output.applied.add(functor.named.key);
  const situation = { file: source.file, application: context.application ?? context.span(application) };
  return context.within(situation, () => elaborateBody(context, source.captured, source.binding, argument));
}

export function elaborateStructure(context: Context, scope: Scope, structure: ast.Structure): Env {
  switch (structure.kind) {
    case 'error':
      return Env.unknown();
    case 'name':
      return lookUpNamed(context, scope, 'structures', structure)?.env ?? Env.unknown();
    case 'apply':
      return applyFunctor(context, scope, structure);
    case 'ascription': {
      const actual = elaborateStructure(context, scope, structure.body);
      const signature = elaborateSignature(context, scope, structure.signature);
      const { start, end } = structure.signature;
      const place = { start, end: structure.signature.kind === 'name' ? end : Math.min(end, start + 3) };
      return match(context, place, actual, signature, structure.isOpaque);
    }
    default: {
      const block = new Block(scope);
      elaborateDeclarations(context, block, structure.declarations);
      return structure.kind === 'let' ? elaborateStructure(context, block, structure.body) : block.env;
    }
  }
}
