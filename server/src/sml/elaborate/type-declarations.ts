/** Types as they are written, and the declarations of types and exceptions. */
import type { Exception } from '../core/terms.js';
import type * as ast from '../syntax/ast.js';
import { EXN } from '../types/primitives.js';
import {
  applyFunction,
  arrow,
  checkSize,
  doubtful,
  GENERIC,
  record,
  variable,
  type Type,
  type TypeConstructor,
  type Variable,
} from '../types/type.js';
import { admitsEquality } from '../types/unify.js';
import type { Context } from './context.js';
import {
  bindType,
  Block,
  Env,
  namedBy,
  typeEntry,
  type Scope,
  type TypeEntry,
  type ValueEntry,
} from './environment.js';
import { lookUp, lookUpNamed } from './lookup.js';
import { instantiate } from './schemes.js';

type VariableSource = (name: string) => Type | undefined;

const FIXED_CONSTRUCTORS = new Set(['true', 'false', 'nil', '::', 'ref']);

export function elaborateType(context: Context, scope: Scope, type: ast.Type, variables: VariableSource): Type {
  const convert = (part: ast.Type): Type => {
    switch (part.kind) {
      case 'error':
        return doubtful();
      case 'arrow':
        return arrow(convert(part.from), convert(part.to));
      case 'record':
        return record(part.fields.map(({ label, value }) => ({ label, value: convert(value) })));
      case 'variable': {
        const found = variables(part.text);
        if (!found) context.report(part, `the type variable \`${part.text}\` is not in scope`);
        return found ?? doubtful();
      }
      case 'constructed': {
        const args = part.args.map(convert);
        const entry = lookUpNamed(context, scope, 'types', part.name);
        if (entry?.parameters.length === args.length) return applyFunction(entry, args);
        if (entry)
          context.report(
            part,
            `\`${part.name.text}\` takes ${entry.parameters.length} type arguments, not ${args.length}`,
          );
        return doubtful();
      }
    }
  };
  const converted = convert(type);
  checkSize(converted);
  return converted;
}

/** The type in `e : t` or `p : t`. */
export function elaborateAnnotation(context: Context, scope: Scope, type: ast.Type): Type {
  const scheme = elaborateType(context, scope, type, (name) => context.typeVariables.get(name));
  return instantiate(context, scheme, type).type;
}

function parametersOf({ parameters }: ast.TypeHead, variables: readonly Variable[]): VariableSource {
  return (name) => variables[parameters.findIndex(({ text }) => text === name)];
}

export function elaborateAbbreviation(context: Context, scope: Scope, binding: ast.TypeBinding): TypeEntry {
  const parameters = binding.parameters.map(() => variable(GENERIC));
  const body = binding.type
    ? elaborateType(context, scope, binding.type, parametersOf(binding, parameters))
    : doubtful();
  return { named: context.named('type', binding.name), parameters, body };
}

export function checkRebinding(context: Context, name: ast.Name, isConstructor: boolean): void {
  if (FIXED_CONSTRUCTORS.has(name.text) || (isConstructor && name.text === 'it'))
    context.report(name, `\`${name.text}\` may not be declared again`);
}

export function declareTycon(context: Context, { name, parameters }: ast.TypeHead): TypeConstructor {
  const tycon = context.tycon(context.named('type', name), parameters.length);
  tycon.name = context.path + name.text;
  return tycon;
}

/** As many of the datatypes as possible admit equality. */
function maximiseEquality(tycons: readonly TypeConstructor[]): void {
  const fails = ({ equality, constructors }: TypeConstructor): boolean =>
    equality !== 'never' && constructors.some(({ payload }) => payload && !admitsEquality(payload));
  for (const tycon of tycons) tycon.equality = 'if-arguments-do';
  for (let failing; (failing = tycons.find(fails));) failing.equality = 'never';
}

export function elaborateDatatypes(
  context: Context,
  scope: Scope,
  datatypes: ast.Datatypes,
): { env: Env; tycons: TypeConstructor[] } {
  const { bindings, abbreviations, isSequential } = datatypes;
  const inner = new Block(scope);
  const tycons = bindings.map((binding) => declareTycon(context, binding));
  bindings.forEach(({ name }, index) => inner.env.set('types', name.text, typeEntry(tycons[index])));
  const abbreviated = isSequential ? inner.env : new Env();
  for (const binding of abbreviations)
    abbreviated.set('types', binding.name.text, elaborateAbbreviation(context, inner, binding));
  inner.env.absorb(abbreviated);

  bindings.forEach((binding, index) => {
    const owner = tycons[index];
    for (const { name, payload } of binding.constructors) {
      checkRebinding(context, name, true);
      const type = payload && elaborateType(context, inner, payload, parametersOf(binding, owner.parameters));
      owner.constructors.push({ ...context.named('constructor', name), owner, payload: type });
    }
  });
  maximiseEquality(tycons);
  bindings.forEach(({ name }, index) => bindType(inner.env, name.text, typeEntry(tycons[index])));
  return { env: inner.env, tycons };
}

export function elaborateReplication(context: Context, scope: Scope, { name, original }: ast.Replication): Env {
  const env = new Env();
  const entry = lookUpNamed(context, scope, 'types', original);
  if (entry) bindType(env, name.text, entry);
  else env.isOpen = true;
  return env;
}

export function exceptionEntry(exception: Exception): ValueEntry {
  return { type: exception.payload ? arrow(exception.payload, EXN) : EXN, meaning: exception, isConstructor: true };
}

export function declareException(context: Context, scope: Scope, { name, payload }: ast.ConstructorBinding): Exception {
  const type = payload && elaborateType(context, scope, payload, (text) => context.typeVariables.get(text));
  // In the Basis, one name is one exception, in however many structures it is found.
  if (context.isBasis)
    return { kind: 'exception', name: name.text, key: name.text, payload: type, isGenerative: false };
  return context.declare<Exception>(name, {
    kind: 'exception',
    name: context.path + name.text,
    span: context.span(name),
    key: context.key('exception', name.text),
    payload: type,
    isGenerative: context.functionDepth > 0,
  });
}

/** A value from code that was not read. */
export function unknownEntry(name: string, isConstructor: boolean): ValueEntry {
  return { type: doubtful(), meaning: { kind: 'specified', name }, isConstructor };
}

export function elaborateException(context: Context, scope: Scope, binding: ast.ExceptionBinding): ValueEntry {
  checkRebinding(context, binding.name, true);
  if (!binding.alias) {
    const exception = declareException(context, scope, binding);
    context.bindings.push({ kind: 'exception', exception });
    return exceptionEntry(exception);
  }
  const entry = lookUp(context, scope, 'values', binding.alias);
  if (entry) context.refer(binding.alias, namedBy(entry.meaning));
  if (entry?.isConstructor && entry.meaning.kind !== 'constructor') return entry;
  if (entry) context.report(binding.alias, `\`${binding.alias.text}\` is not an exception`);
  return unknownEntry(binding.name.text, true);
}
