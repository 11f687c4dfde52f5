/** Lowers functions, and the variables that are declared with them. */
import type {
  Attribute,
  Declaration,
  FunctionDefinition,
  FunctionDerivation,
  Name,
  Parameter,
} from '../../syntax/ast.js';
import { decayed } from '../../types/relations.js';
import { signatureOf } from '../../types/layout-types.js';
import { isAggregate, unqualified, type CType, type FunctionType } from '../../types/type.js';
import { Context } from '../context.js';
import { at, lowerValue } from '../expressions/expression.js';
import { declareImplicitly, symbolObject } from '../expressions/identifiers.js';
import { convert, local, mentionObject, object, Operand, read, store } from '../expressions/operand.js';
import type { LocalBinding, SymbolBinding } from '../scope/bindings.js';
import { NO_VALUE } from '../ssa/draft.js';
import { finishJumps, lowerReturn } from '../statements/jumps.js';
import { lowerAssemblyBody } from '../statements/opaque.js';
import { lowerStatements } from '../statements/statement.js';
import { findAttribute, mergeAttributes } from './attributes.js';
import { declareFunction, forEachObject, type Declared } from './elaborate.js';
import { initialize } from './initializers.js';
import { addToSection } from './sections.js';
import { plainSymbol } from './symbols.js';
import { storable, typeOfName } from './type-names.js';

/** `cx` is new, and `type` is what the definition itself spells. */
export function lowerFunction(cx: Context, definition: FunctionDefinition, type: FunctionType): void {
  const { declarator, body } = definition;
  const name = declarator.name as Name;
  cx.result = type.of;
  cx.place(name);
  cx.env.enter();
  const { parameters } = declarator.derivations[0] as FunctionDerivation;
  parameters.forEach((parameter, index) =>
    lowerParameter(cx, parameter, type.parameters[index] ?? cx.target.unknown, index),
  );
  read(cx, at(name.first, symbolObject(cx, cx.owner, type, name)));
  cx.flow.scopeEnd = body.last;
  lowerStatements(cx, body.items);
  lowerAssemblyBody(cx, body, parameters);
  lowerReturn(cx, undefined, { first: body.last, last: body.last });
  finishJumps(cx);
  cx.env.leave();
  cx.finish(signatureOf(type));
}

function lowerParameter(cx: Context, parameter: Parameter, passed: CType, index: number): void {
  const { specifiers, declarator } = parameter;
  const range = declarator.name ?? parameter;
  const value = cx.emit({ op: 'parameter', kind: cx.kindOf(passed), place: cx.place(range), index });
  if (!declarator.name) return;
  const [outermost] = declarator.derivations;
  if (outermost?.kind === 'array' && outermost.length) lowerValue(cx, outermost.length);
  const definesType = 'members' in specifiers.type && specifiers.type.members !== undefined;
  const spelled = definesType || outermost ? passed : cx.quietly(() => typeOfName(cx, parameter));
  const type = spelled.kind === 'array' || spelled.kind === 'function' ? decayed(cx.target, spelled) : spelled;
  const target = declareLocal(cx, declarator.name, type, undefined);
  const argument = new Operand(unqualified(passed), isAggregate(passed), value, undefined, range);
  store(cx, target, convert(cx, argument, target.type), range);
}

function declareLocal(cx: Context, name: Name, declared: CType, constant: bigint | undefined): Operand {
  const type = storable(cx, declared);
  const variable = cx.declare(name.text, type, name);
  const binding: LocalBinding = { kind: 'local', type, variable, owner: cx.code, constant };
  cx.env.names.set(name.text, binding);
  return at(name.first, local(cx, variable, type, name));
}

/** `cx` is new. */
export function lowerStaticVariable(cx: Context, { name, initializer, symbolAttributes }: Declared, type: CType): void {
  const { value } = symbolObject(cx, cx.owner, type, name);
  mentionObject(cx, at(name.first, object(type, value, name)), value);
  if (initializer) initialize(cx, object(type, value, name), initializer);
  // One with no initialiser is storage, and no entry of a table.
  if (initializer && symbolAttributes.section !== undefined)
    addToSection(cx, symbolAttributes.section, object(type, value, name));
  cx.code.return(NO_VALUE, cx.place(name));
  cx.finish(undefined);
}

export function lowerLocalDeclaration(cx: Context, declaration: Declaration): void {
  forEachObject(cx, declaration, (declared) => {
    const { storage } = declared.specifiers;
    if (declared.type.kind === 'function' && storage === 'auto') cx.env.announced.add(innerSymbol(cx, declared).id);
    else if (declared.type.kind === 'function' || storage === 'extern') declareExternal(cx, declared);
    else if (storage !== 'static' || cx.muted) lowerAutomatic(cx, declared);
    else lowerStaticVariable(new Context(cx.env, innerSymbol(cx, declared).id, cx), declared, declared.type);
  });
}

/** GNU C's function inside a function. */
export function lowerNestedFunction(cx: Context, definition: FunctionDefinition): void {
  const declared = declareFunction(cx, definition);
  const earlier = cx.env.names.getHere(declared.name.text);
  const isAnnounced = earlier?.kind === 'symbol' && cx.env.announced.delete(earlier.id);
  const { id } = isAnnounced ? earlier : innerSymbol(cx, declared);
  if (!cx.muted) lowerFunction(new Context(cx.env, id, cx), definition, declared.type as FunctionType);
}

function innerSymbol(cx: Context, { name, type, symbolAttributes: attributes, constant }: Declared): SymbolBinding {
  const { env } = cx;
  const id = cx.muted ? name.text : env.innerId(cx.owner, name.text);
  const { system } = env.tokens[name.first].file;
  if (!cx.muted)
    env.symbols.push({
      symbol: { ...plainSymbol(id, name.text, type), defined: true, system, attributes },
      token: name.first,
    });
  const binding: SymbolBinding = { kind: 'symbol', type, id, attributes, constant };
  env.names.set(name.text, binding);
  return binding;
}

function declareExternal(cx: Context, { name, type: spelled, symbolAttributes }: Declared): void {
  const { env } = cx;
  const id = name.text;
  const outer = env.file.lookUp(id);
  const isKnown = outer?.kind === 'symbol';
  const type = isKnown && outer.type.kind === spelled.kind ? outer.type : spelled;
  const attributes = isKnown ? mergeAttributes(outer.attributes, symbolAttributes) : symbolAttributes;
  env.names.set(id, { kind: 'symbol', type, id, attributes, constant: undefined });
  const { system } = env.tokens[name.first].file;
  if (!isKnown && !cx.muted)
    env.symbols.push({
      symbol: { ...plainSymbol(id, id, type), external: true, system, attributes },
      token: name.first,
    });
}

function lowerAutomatic(cx: Context, { name, type, initializer, constant, attributes }: Declared): void {
  const target = declareLocal(cx, name, type, constant);
  if (cx.muted) return;
  if (!target.variable) mentionObject(cx, target, target.value);
  if (initializer) initialize(cx, target, initializer);
  else if (target.variable) {
    cx.code.write(target.variable, NO_VALUE, cx.place(name));
    if (type.kind === 'pointer') cx.mention(name, name.first, cx.code.read(target.variable, cx.place(name)), type.of);
  }
  const cleanup = findAttribute(attributes, 'cleanup');
  if (cleanup) addCleanup(cx, target, cleanup);
}

function addCleanup(cx: Context, target: Operand, { args: [callee] }: Attribute): void {
  if (callee?.kind !== 'identifier') return;
  const binding = cx.env.lookUp(callee.name);
  const id = binding?.kind === 'symbol' ? binding.id : declareImplicitly(cx, callee.name, cx.target.unknownFunction).id;
  const type = binding?.type.kind === 'function' ? binding.type : cx.target.unknownFunction;
  const { flow } = cx;
  target.token = -1;
  flow.cleanup = { id, type, target, range: callee, scopeEnd: flow.scopeEnd, outer: flow.cleanup };
}
