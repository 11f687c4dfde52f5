/** Reads a run of specifiers. The grammar takes only some of their orders and spellings, and cannot tell a typedef name. */
import type { Attribute, BasicTypeName, Specifiers, StorageClass, TypeSpecifier } from './ast.js';
import { readAttributes, readDecoration } from './attributes.js';
import { compact } from './compact.js';
import { readTypeName } from './declarators.js';
import { readAssignment, readExpression } from './expressions.js';
import {
  isDecorationBeforeName,
  isDecorationBeforeType,
  isModifier,
  isTypeBeforeDeclarator,
  isTypedefInUse,
  startsTypeName,
} from './lookahead.js';
import type { Reader } from './reader.js';
import { BUILT_IN_TYPES, isComplexWord } from './roles.js';
import { readEnum, readRecord } from './tags.js';

const BASE_TYPES = new Map<string, BasicTypeName>([
  ['void', 'void'],
  ['_Bool', 'bool'],
  ['char', 'char'],
  ['int', 'int'],
  ['float', 'float'],
  ['double', 'double'],
  ['__int8', 'char'],
  ['__int16', 'short'],
  ['__int32', 'int'],
  ['__int64', 'long long'],
  ['__int128', 'int128'],
]);

class SpecifierRun {
  type: TypeSpecifier | undefined;
  base: BasicTypeName | undefined;
  sign: 'signed' | 'unsigned' | undefined;
  short = false;
  longs = 0;
  complex = false;
  storage: StorageClass | undefined;
  threadLocal = false;
  constexpr = false;
  inline = false;
  const = false;
  volatile = false;
  atomic = false;
  readonly attributes: Attribute[] = [];

  get hasType(): boolean {
    return (
      this.type !== undefined || this.base !== undefined || this.sign !== undefined || this.short || this.longs > 0
    );
  }

  resolveType(): TypeSpecifier {
    const { type, sign, complex } = this;
    if (type) return type.kind === 'bit-int' ? { ...type, sign } : type;
    if (this.storage === 'auto' && !this.hasType) return { kind: 'inferred' };
    return { kind: 'basic', name: this.basicName(), sign, complex };
  }

  private basicName(): BasicTypeName {
    if (this.base === 'double' && this.longs > 0) return 'long double';
    if (this.base !== undefined && this.base !== 'int') return this.base;
    if (this.short) return 'short';
    if (this.longs > 0) return this.longs === 1 ? 'long' : 'long long';
    return this.complex && !this.hasType ? 'double' : 'int';
  }

  finish(first: number, last: number): Specifiers {
    const { storage, threadLocal, constexpr, inline, volatile, atomic } = this;
    const attributes = compact(this.attributes);
    return {
      first,
      last,
      type: this.resolveType(),
      storage,
      threadLocal,
      constexpr,
      inline,
      const: this.const,
      volatile,
      atomic,
      attributes,
    };
  }
}

export function implicitInt(at: number): Specifiers {
  return new SpecifierRun().finish(at, at);
}

/** With `implicit`, `int` may be left out, so a lone undeclared name is the declarator's. */
export function readSpecifiers(reader: Reader, implicit: boolean): Specifiers {
  reader.nest();
  const first = reader.at;
  const run = new SpecifierRun();
  while (readSpecifier(reader, run, implicit));
  if (reader.at === first && !implicit) reader.expected('a type');
  reader.depth--;
  return run.finish(first, Math.max(first, reader.at - 1));
}

function readSpecifier(reader: Reader, run: SpecifierRun, implicit: boolean): boolean {
  switch (reader.role) {
    case 'type':
      readTypeWord(reader, run);
      return true;
    case 'tag':
      rejectSecondType(reader, run.hasType);
      run.type = reader.sees('enum') ? readEnum(reader) : readRecord(reader);
      return true;
    case 'modifier':
      if (!isModifier(reader, reader.at)) return false;
      readModifier(reader, run);
      return true;
    case 'qualifier':
    case 'storage':
      if (reader.sees('_Atomic') && reader.textAt(reader.at + 1) === '(') run.type = readTypeOperator(reader);
      else readModifier(reader, run);
      return true;
    case 'typeof':
      if (reader.textAt(reader.at + 1) !== '(' || run.type || run.base) return false;
      run.type = readTypeOperator(reader);
      return true;
    case 'built-in-type':
      if (run.hasType) return false;
      if (reader.sees('__uint128_t')) run.sign = 'unsigned';
      run.base = BUILT_IN_TYPES.get(reader.textAt(reader.advance()));
      return true;
    case 'typedef':
      rejectSecondType(reader, run.hasType && isTypedefInUse(reader, reader.at));
      if (run.hasType) return false;
      run.type = { kind: 'named', name: reader.nameAt(reader.advance()) };
      return true;
    case 'undeclared':
      return readUndeclared(reader, run, implicit || run.storage === 'register');
    default:
      return readAttributes(reader, run.attributes);
  }
}

function readUndeclared(reader: Reader, run: SpecifierRun, implicit: boolean): boolean {
  if (run.hasType ? isDecorationBeforeName(reader, reader.at) : isDecorationBeforeType(reader, reader.at)) {
    run.attributes.push(readDecoration(reader));
    return true;
  }
  if (run.hasType || run.complex || (implicit && !isTypeBeforeDeclarator(reader, reader.at))) return false;
  run.type = { kind: 'named', name: reader.nameAt(reader.advance()) };
  return true;
}

function rejectSecondType(reader: Reader, hasType: boolean): void {
  if (hasType)
    reader.fail(`Expected a name or ';' before ${reader.quote(reader.at)}: this declaration already has a type.`);
}

function readTypeWord(reader: Reader, run: SpecifierRun): void {
  const { text } = reader;
  const base = BASE_TYPES.get(text);
  rejectSecondType(
    reader,
    (run.type !== undefined && run.type.kind !== 'bit-int') || (base !== undefined && run.base !== undefined),
  );
  if (base) run.base = base;
  else if (text === 'unsigned') run.sign = 'unsigned';
  else if (text === 'long') run.longs++;
  else if (text === 'short') run.short = true;
  else if (text === '__auto_type') run.type = { kind: 'inferred' };
  else if (isComplexWord(text)) run.complex = true;
  else run.sign = 'signed';
  reader.advance();
}

function readModifier(reader: Reader, run: SpecifierRun): void {
  const { text } = reader;
  const at = reader.advance();
  switch (text) {
    case 'typedef':
    case 'extern':
    case 'static':
    case 'register':
      if (run.storage && run.storage !== 'auto') reader.fail(`'${text}' cannot follow '${run.storage}'.`, at);
      run.storage = text;
      break;
    case 'auto':
      run.storage ??= text;
      if (!run.hasType && reader.textAt(at + 2) === '=' && run.storage !== text) run.type = { kind: 'inferred' };
      break;
    case 'constexpr':
      run.constexpr = true;
      break;
    case '_Atomic':
      run.atomic = true;
      break;
    case '_Noreturn':
      run.attributes.push({ first: at, last: at, name: 'noreturn', args: [] });
      break;
    default:
      run.const ||= text.includes('const');
      run.volatile ||= text.includes('volatile');
      run.inline ||= text.includes('inline');
      run.threadLocal ||= /thread/i.test(text);
  }
}

/** `typeof(…)`, `_Atomic(…)` or `_BitInt(…)`. */
function readTypeOperator(reader: Reader): TypeSpecifier {
  const { text } = reader;
  reader.moveTo(reader.at + 2);
  const isType = text === '_Atomic' || startsTypeName(reader, reader.at);
  const type: TypeSpecifier =
    text === '_BitInt'
      ? { kind: 'bit-int', width: readAssignment(reader), sign: undefined }
      : { kind: 'typeof', operand: isType ? readTypeName(reader) : readExpression(reader) };
  reader.expect(')');
  return type;
}
