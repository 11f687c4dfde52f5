import type { FileSystem } from '../../points-to/field/file/system.js';
import type { Exit, Instruction } from '../instructions.js';
import type { Shape } from '../shape.js';
import type { Attributes, Body, CSymbol, CUnit } from '../unit.js';
import { ABSENT, NEW_SHAPE, WIDE, type Extras } from './format.js';

export function packUnit(unit: CUnit): Uint8Array {
  const { symbols, bodies, systems, ...rest } = unit;
  const writer = new Writer();
  writer.word(symbols.length);
  for (const symbol of symbols) writeSymbol(writer, symbol);
  writer.word(bodies.length);
  for (const body of bodies) writeBody(writer, body);
  writer.flag(systems !== undefined);
  if (systems) writer.word(systems.length);
  for (const system of systems ?? []) writeSystem(writer, system);
  const { strings, wideNumbers, attributes, words, length } = writer;
  const extras: Extras = { ...rest, strings: [...strings.keys()], wideNumbers, attributes: [...attributes.keys()] };
  const text = new TextEncoder().encode(JSON.stringify(extras));
  const bytes = new Uint8Array(4 * length + text.length);
  words[0] = length;
  bytes.set(new Uint8Array(words.buffer, 0, 4 * length));
  bytes.set(text, 4 * length);
  return bytes;
}

function indexIn<T>(table: Map<T, number>, item: T): number {
  let index = table.get(item);
  if (index === undefined) table.set(item, (index = table.size));
  return index;
}

class Writer {
  words = new Int32Array(1 << 14);
  length = 1;
  readonly strings = new Map<string, number>();
  readonly wideNumbers: number[] = [];
  readonly attributes = new Map<Attributes, number>();
  private readonly shapes = new Map<string, number>();

  word(word: number): this {
    if (this.length === this.words.length) this.reserve(1);
    this.words[this.length++] = word;
    return this;
  }

  flag(flag: boolean | undefined): this {
    return this.word(flag ? 1 : 0);
  }

  number(number: number | undefined): this {
    if (number === undefined) return this.word(ABSENT);
    if (number > WIDE && number === (number | 0)) return this.word(number);
    return this.word(WIDE).word(this.wideNumbers.push(number) - 1);
  }

  string(text: string): this {
    return this.word(indexIn(this.strings, text));
  }

  list(words: ArrayLike<number>): this {
    this.word(words.length).reserve(words.length);
    if (words.length > 16) this.words.set(words, this.length);
    else for (let i = 0; i < words.length; i++) this.words[this.length + i] = words[i];
    this.length += words.length;
    return this;
  }

  shape(shape: Shape | undefined): this {
    if (!shape) return this.word(ABSENT);
    const known = this.shapes.get(shape.key);
    if (known !== undefined) return this.word(known);
    this.word(NEW_SHAPE).string(shape.kind).string(shape.id).string(shape.key).string(shape.name).number(shape.size);
    if (shape.kind === 'integer' || shape.kind === 'float') this.flag(shape.signed);
    else if (shape.kind === 'opaque') this.flag(shape.isRecord);
    else if (shape.kind === 'pointer') this.string(shape.to).shape(shape.pointee);
    else if (shape.kind === 'array') this.shape(shape.element).number(shape.length);
    else if (shape.kind === 'record') {
      this.flag(shape.union).flag(shape.isPrivate).word(shape.members.length);
      for (const member of shape.members)
        this.string(member.name).number(member.offset).shape(member.shape).flag(member.bitField);
    } else if (shape.kind === 'function') {
      this.shape(shape.result).word(shape.parameters.length);
      for (const parameter of shape.parameters) this.shape(parameter);
      this.flag(shape.variadic).flag(shape.prototyped);
    }
    this.shapes.set(shape.key, this.shapes.size);
    return this;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.words.length) return;
    const words = new Int32Array(2 * (this.length + count));
    words.set(this.words);
    this.words = words;
  }
}

function writeSymbol(writer: Writer, symbol: CSymbol): void {
  const { span, constParameters } = symbol;
  writer.string(symbol.id).string(symbol.name).shape(symbol.shape);
  writer.flag(symbol.external).flag(symbol.defined).flag(symbol.repeatable).flag(symbol.readOnly).flag(symbol.system);
  writer.word(constParameters.length);
  for (const isConst of constParameters) writer.flag(isConst);
  writer.word(indexIn(writer.attributes, symbol.attributes)).flag(span !== undefined);
  if (span) writer.string(span.file).word(span.start).word(span.end);
}

function writeSystem(writer: Writer, { code, names, types, unions, sites, generated, kept }: FileSystem): void {
  writer.word(unions.length);
  for (const id of unions) writer.string(id);
  writer.list(code).word(names.length);
  for (const { kind, id, index, type } of names) writer.word(kind).string(id).number(index).shape(type);
  writer.word(types.length);
  for (const type of types) writer.shape(type);
  writer.list(sites).word(generated).word(kept);
}

function writeBody(writer: Writer, body: Body): void {
  const { instructions, blocks, slots, offsetsTaken, localNames, mentions, places } = body;
  writer.string(body.symbol).shape(body.signature).flag(body.system).word(instructions.length);
  for (const instruction of instructions) writeInstruction(writer, instruction);
  writer.word(blocks.length);
  for (const block of blocks) writeExit(writer.list(block.instructions).list(block.predecessors), block.exit);
  writer.word(slots.length);
  for (const { name, shape, place } of slots) writer.string(name).shape(shape).word(place);
  writer.word(offsetsTaken.length);
  for (const { record, member } of offsetsTaken) writer.shape(record).word(member);
  writer.word(localNames.size);
  localNames.forEach((name, value) => writer.word(value).string(name));
  writer.word(mentions.pointees.length);
  for (const pointee of mentions.pointees) writer.shape(pointee);
  writer.list(mentions.rows).word(places.files.length);
  for (const file of places.files) writer.string(file);
  writer.list(places.spans).flag(body.stale);
}

function writeInstruction(writer: Writer, it: Instruction): Writer {
  writer.string(it.op).string(it.kind).word(it.place);
  switch (it.op) {
    case 'constant':
      return writer.number(it.value).shape(it.pointee);
    case 'unknown':
      return writer.flag(it.isAssembly).shape(it.pointee);
    case 'undefined':
    case 'va-start':
      return writer;
    case 'parameter':
      return writer.word(it.index);
    case 'symbol':
      return writer.string(it.symbol);
    case 'slot':
      return writer.word(it.slot);
    case 'string':
      return writer.string(it.text);
    case 'member':
      return writer.word(it.base).shape(it.record).word(it.member);
    case 'element':
      return writer.word(it.base).word(it.index).flag(it.backwards).shape(it.element);
    case 'load':
      return writer.word(it.address).shape(it.shape).shape(it.pointee).flag(it.volatile);
    case 'store':
      return writer.word(it.address).word(it.value).shape(it.shape);
    case 'copy':
      return writer.word(it.to).word(it.from).shape(it.shape);
    case 'zero':
      return writer.word(it.address).shape(it.shape);
    case 'convert':
      return writer.word(it.operand).shape(it.from).shape(it.to).shape(it.fromPointee).shape(it.pointee);
    case 'unary':
      return writer.string(it.operator).word(it.operand);
    case 'binary':
      return writer.string(it.operator).word(it.left).word(it.right).flag(it.unsigned);
    case 'phi':
      return writer.list(it.operands);
    case 'call':
      return writer
        .word(it.callee)
        .flag(it.indirect)
        .shape(it.signature)
        .list(it.arguments)
        .shape(it.pointee)
        .shape(it.measured);
    case 'va-arg':
      return writer.word(it.list).shape(it.shape).shape(it.pointee);
    case 'escape':
      return writer.flag(it.isAssembly).word(it.operand);
  }
}

function writeExit(writer: Writer, exit: Exit): Writer {
  writer.string(exit.op).word(exit.place);
  switch (exit.op) {
    case 'jump':
      return writer.word(exit.target);
    case 'branch':
      return writer.word(exit.condition).word(exit.then).word(exit.otherwise);
    case 'switch':
      writer.word(exit.value).word(exit.cases.length);
      for (const { low, high, target } of exit.cases) writer.number(low).number(high).word(target);
      return writer.word(exit.otherwise);
    case 'any':
      return writer.list(exit.targets);
    case 'return':
      return writer.number(exit.value);
    case 'unreachable':
      return writer;
  }
}
