import type { FileSystem } from '../../points-to/field/file/system.js';
import type { PackedList } from '../packed/words.js';
import type { LayoutType } from '../layout-type.js';
import type { Attributes, Body, CSymbol, CUnit } from '../unit.js';
import { ABSENT, NEW_LAYOUT, Tag, WIDE, type Extras } from './format.js';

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

export function packBodies(bodies: readonly Body[]): Uint8Array {
  return packUnit({ path: '', pointerSize: 0, symbols: [], bodies, exposed: [], findings: [], skipped: [] });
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
  private readonly layoutTypes = new Map<string, number>();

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

  layout(layout: LayoutType | undefined): this {
    if (!layout) return this.word(ABSENT);
    const known = this.layoutTypes.get(layout.key);
    if (known !== undefined) return this.word(known);
    this.word(NEW_LAYOUT)
      .string(layout.kind)
      .string(layout.id)
      .string(layout.key)
      .string(layout.name)
      .number(layout.size);
    if (layout.kind === 'integer' || layout.kind === 'float') this.flag(layout.signed);
    else if (layout.kind === 'opaque') this.flag(layout.isRecord);
    else if (layout.kind === 'pointer') this.string(layout.to).layout(layout.pointee);
    else if (layout.kind === 'array') this.layout(layout.element).number(layout.length);
    else if (layout.kind === 'record') {
      this.flag(layout.union).flag(layout.isPrivate).word(layout.members.length);
      for (const member of layout.members)
        this.string(member.name).number(member.offset).layout(member.layout).flag(member.bitField);
    } else if (layout.kind === 'function') {
      this.layout(layout.result).word(layout.parameters.length);
      for (const parameter of layout.parameters) this.layout(parameter);
      this.flag(layout.variadic).flag(layout.prototyped);
    }
    this.layoutTypes.set(layout.key, this.layoutTypes.size);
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
  writer.string(symbol.id).string(symbol.name).layout(symbol.layout);
  writer.flag(symbol.external).flag(symbol.defined).flag(symbol.repeatable).flag(symbol.readOnly).flag(symbol.system);
  writer.word(constParameters.length);
  for (const isConst of constParameters) writer.flag(isConst);
  writer.word(indexIn(writer.attributes, symbol.attributes)).flag(span !== undefined);
  if (span) writer.string(span.file).word(span.start).word(span.end);
}

function writeSystem(
  writer: Writer,
  { code, names, types, unions, sites, handovers, generated, kept }: FileSystem,
): void {
  writer.word(unions.length);
  for (const id of unions) writer.string(id);
  writer.list(code).word(names.length);
  for (const { kind, id, index, type } of names) writer.word(kind).string(id).number(index).layout(type);
  writer.word(types.length);
  for (const type of types) writer.layout(type);
  writer.list(sites).list(handovers).word(generated).word(kept);
}

function writePacked(writer: Writer, { words, constants }: PackedList<unknown>): void {
  writer.list(words).word(constants.length);
  for (const constant of constants) {
    if (typeof constant === 'object') writer.word(Tag.LayoutType).layout(constant);
    else if (typeof constant === 'string') writer.word(Tag.String).string(constant);
    else writer.word(Tag.Number).number(constant);
  }
}

function writeBody(writer: Writer, body: Body): void {
  const { instructions, blocks, slots, offsetsTaken, localNames, mentions, places } = body;
  writer.string(body.symbol).layout(body.signature).flag(body.system);
  for (const list of [instructions, blocks, localNames]) writePacked(writer, list);
  writer.word(slots.length);
  for (const { name, layout, place } of slots) writer.string(name).layout(layout).word(place);
  writer.word(offsetsTaken.length);
  for (const { record, member } of offsetsTaken) writer.layout(record).word(member);
  writer.word(mentions.pointees.length);
  for (const pointee of mentions.pointees) writer.layout(pointee);
  writer.list(mentions.rows).list(mentions.locals).word(places.files.length);
  for (const file of places.files) writer.string(file);
  writer.list(places.spans).flag(body.stale);
}
