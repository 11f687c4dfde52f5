/** Lowers one top-level declaration. */
import { initialRole } from '../syntax/roles.js';
import type { TopLevel } from '../syntax/top-level.js';
import type { FunctionType } from '../types/type.js';
import { Context } from './context.js';
import { findAttribute, stringArgument } from './declarations/attributes.js';
import { lowerFunction, lowerStaticVariable } from './declarations/definitions.js';
import type { Declared } from './declarations/elaborate.js';
import { definitionOf, isInlineOnly } from './declarations/symbols.js';
import { declareImplicitly } from './expressions/identifiers.js';
import type { Lowered } from './lowered.js';
import { Environment } from './scope/environment.js';
import type { FileScope } from './scope/file-scope.js';

export function lowerTopLevel(file: FileScope, position: number): Lowered {
  const top = file.declarations[position];
  try {
    return lower(file, position);
  } catch (error) {
    // Nesting that is within each of the parser's limits can still add up to more than the stack holds.
    if (!(error instanceof RangeError)) throw error;
    const env = new Environment(file, top);
    env.report(
      { first: 0, last: 0 },
      'This declaration nests too deeply to be analysed, so answers that depend on it are incomplete.',
      'limit',
    );
    exposeWords(env, top);
    return resultOf(env);
  }
}

function lower(file: FileScope, position: number): Lowered {
  const top = file.declarations[position];
  const { environment, objects } = file.elaboration(position);
  const env = new Environment(file, top);
  for (const problem of environment.problems) env.problems.push(problem);
  const { kind } = top.parse().node;
  if (kind === 'broken' || kind === 'asm') exposeWords(env, top);
  for (const declared of objects.values()) {
    exposeUnseenUses(env, declared);
    if (declared.definition || declared.type.kind !== 'function') lowerObject(env, declared, position);
  }
  return resultOf(env);
}

/** `used` says that assembly or a linker script refers to it, and the loader calls an `ifunc`'s resolver. */
function exposeUnseenUses({ exposed }: Environment, { name, attributes }: Declared): void {
  if (findAttribute(attributes, 'used')) exposed.push(name.text);
  const indirect = findAttribute(attributes, 'ifunc');
  const resolver = indirect && stringArgument(indirect);
  if (resolver) exposed.push(resolver);
}

function resultOf({ bodies, symbols, uses, exposed, problems }: Environment): Lowered {
  return { bodies, symbols, uses, exposed, problems };
}

function lowerObject(env: Environment, declared: Declared, position: number): void {
  const { file, top } = env;
  const { name, definition, initializer } = declared;
  const home = definitionOf(file, name.text);
  if (home?.position === position && home.name.token === name.first) {
    const cx = new Context(env, name.text);
    if (definition) lowerFunction(cx, definition, declared.type as FunctionType);
    else lowerStaticVariable(cx, declared, file.lookUp(name.text)?.type ?? declared.type);
  } else if ((definition || initializer) && !isInlineOnly(file, position)) {
    const cause = `'${name.text}' is defined more than once. This definition is not analysed`;
    // In capitals, as in `TEST(name) { … }`, it is most likely a macro that was never defined.
    if (definition && /^[A-Z][A-Z\d_]+$/.test(name.text)) env.reportUndeclared(name, cause);
    else env.report(name, `${cause}, so answers that depend on it are incomplete.`);
    exposeWords(env, top);
  }
}

/** Anything may happen to what a declaration names, if its code is not analysed. */
function exposeWords(env: Environment, { tokens }: TopLevel): void {
  const cx = new Context(env, '');
  tokens.forEach(({ kind, text }, index) => {
    if (kind !== 'identifier') return;
    const binding = env.file.lookUp(text);
    if (binding?.kind === 'symbol') env.exposed.push(text);
    else if (text.startsWith('_') && env.file.lookUp(text.slice(1))?.kind === 'symbol') env.exposed.push(text.slice(1));
    else if (!binding && tokens[index + 1]?.text === '(' && initialRole(text) === 'undeclared') {
      env.exposed.push(declareImplicitly(cx, text, env.target.unknownFunction).id);
    }
  });
}
