/** Reads what `pack.ts` writes, field for field and in the same order. */
import type { FileSystem } from '../../points-to/field/file/system.js';
import type { Name } from '../../points-to/field/name-table.js';
import type { Block, Exit, Instruction } from '../instructions.js';
import { shared } from '../shape-table.js';
import type { Shape } from '../shape.js';
import type { Body, CSymbol, CUnit } from '../unit.js';
import { ABSENT, NEW_SHAPE, WIDE, type Extras } from './format.js';

export function unpackUnit(given: Uint8Array): CUnit {
  const bytes = given.byteOffset % 4 === 0 ? given : new Uint8Array(given);
  const [length] = new Int32Array(bytes.buffer, bytes.byteOffset, 1);
  const extras = JSON.parse(new TextDecoder().decode(bytes.subarray(4 * length))) as Extras;
  const reader = new Reader(new Int32Array(bytes.buffer, bytes.byteOffset, length), extras);
  const [symbols, bodies] = [reader.each(readSymbol), reader.each(readBody)];
  const { path, pointerSize, exposed, findings, skipped, stale } = extras;
  const unit = { path, pointerSize, symbols, bodies, exposed, findings, skipped, ...(stale && { stale }) };
  return reader.flag() ? { ...unit, systems: reader.each(readSystem) } : unit;
}

class Reader {
  private at = 1;
  private readonly shapes: Shape[] = [];
  private readonly strings: readonly string[];

  constructor(
    private readonly words: Int32Array,
    readonly extras: Extras,
  ) {
    this.strings = extras.strings;
  }

  word(): number {
    return this.words[this.at++];
  }

  flag(): boolean {
    return this.word() === 1;
  }

  optionalNumber(): number | undefined {
    const word = this.word();
    return word === ABSENT ? undefined : word === WIDE ? this.extras.wideNumbers[this.word()] : word;
  }

  number(): number {
    return this.optionalNumber() ?? 0;
  }

  string<Text extends string>(): Text {
    return this.strings[this.word()] as Text;
  }

  list(): number[] {
    const list = new Array<number>(this.word());
    for (let i = 0; i < list.length; i++) list[i] = this.word();
    return list;
  }

  typedList(): Int32Array {
    const length = this.word();
    return this.words.slice(this.at, (this.at += length));
  }

  each<T>(read: (reader: Reader) => T): T[] {
    const items: T[] = [];
    for (let left = this.word(); left > 0; left--) items.push(read(this));
    return items;
  }

  optionalShape<S extends Shape>(): S | undefined {
    const word = this.word();
    if (word === ABSENT) return undefined;
    const index = word === NEW_SHAPE ? this.shapes.push(shared(readNewShape(this))) - 1 : word;
    return this.shapes[index] as S;
  }

  shape<S extends Shape>(): S {
    return this.optionalShape() as S;
  }
}

function readShape(r: Reader): Shape {
  return r.shape();
}

function readNewShape(r: Reader): Shape {
  const kind = r.string<Shape['kind']>();
  const id = r.string();
  const key = r.string();
  const name = r.string();
  const size = r.number();
  switch (kind) {
    case 'opaque':
      return { kind, id, key, name, size, isRecord: r.flag() };
    case 'integer':
    case 'float':
      return { kind, id, key, name, size, signed: r.flag() };
    case 'pointer':
      return { kind, id, key, name, size, to: r.string(), pointee: r.shape() };
    case 'array':
      return { kind, id, key, name, size, element: r.shape(), length: r.number() };
    case 'record':
      return {
        kind,
        id,
        key,
        name,
        size,
        union: r.flag(),
        isPrivate: r.flag(),
        members: r.each(() => ({ name: r.string(), offset: r.number(), shape: r.shape(), bitField: r.flag() })),
      };
    case 'function':
      return {
        kind,
        id,
        key,
        name,
        size,
        result: r.shape(),
        parameters: r.each(readShape),
        variadic: r.flag(),
        prototyped: r.flag(),
      };
  }
}

function readSymbol(r: Reader): CSymbol {
  return {
    id: r.string(),
    name: r.string(),
    shape: r.shape(),
    external: r.flag(),
    defined: r.flag(),
    repeatable: r.flag(),
    readOnly: r.flag(),
    system: r.flag(),
    constParameters: r.each(() => r.flag()),
    attributes: r.extras.attributes[r.word()],
    span: r.flag() ? { file: r.string(), start: r.word(), end: r.word() } : undefined,
  };
}

function readSystem(r: Reader): FileSystem {
  const unions = r.each(() => r.string());
  return {
    unions,
    code: r.typedList(),
    names: r.each(() => ({
      kind: r.word() as Name['kind'],
      id: r.string(),
      index: r.number(),
      type: r.optionalShape(),
    })),
    types: r.each(readShape),
    sites: r.typedList(),
    generated: r.word(),
    kept: r.word(),
  };
}

function readBody(r: Reader): Body {
  const body: Body = {
    symbol: r.string(),
    signature: r.optionalShape(),
    system: r.flag(),
    instructions: r.each(readInstruction),
    blocks: r.each(readBlock),
    slots: r.each(() => ({ name: r.string(), shape: r.shape(), place: r.word() })),
    offsetsTaken: r.each(() => ({ record: r.shape(), member: r.word() })),
    localNames: new Map(r.each(() => [r.word(), r.string()])),
    mentions: { pointees: r.each(readShape), rows: r.typedList() },
    places: { files: r.each(() => r.string()), spans: r.typedList() },
  };
  return r.flag() ? { ...body, stale: true } : body;
}

function readInstruction(r: Reader): Instruction {
  const op = r.string<Instruction['op']>();
  const kind = r.string<Instruction['kind']>();
  const place = r.word();
  switch (op) {
    case 'constant':
      return { op, kind, place, value: r.optionalNumber(), pointee: r.optionalShape() };
    case 'unknown':
      return { op, kind, place, isAssembly: r.flag(), pointee: r.optionalShape() };
    case 'undefined':
    case 'va-start':
      return { op, kind, place };
    case 'parameter':
      return { op, kind, place, index: r.word() };
    case 'symbol':
      return { op, kind, place, symbol: r.string() };
    case 'slot':
      return { op, kind, place, slot: r.word() };
    case 'string':
      return { op, kind, place, text: r.string() };
    case 'member':
      return { op, kind, place, base: r.word(), record: r.shape(), member: r.word() };
    case 'element':
      return { op, kind, place, base: r.word(), index: r.word(), backwards: r.flag(), element: r.shape() };
    case 'load':
      return { op, kind, place, address: r.word(), shape: r.shape(), pointee: r.optionalShape(), volatile: r.flag() };
    case 'store':
      return { op, kind, place, address: r.word(), value: r.word(), shape: r.shape() };
    case 'copy':
      return { op, kind, place, to: r.word(), from: r.word(), shape: r.shape() };
    case 'zero':
      return { op, kind, place, address: r.word(), shape: r.shape() };
    case 'convert':
      return {
        op,
        kind,
        place,
        operand: r.word(),
        from: r.shape(),
        to: r.shape(),
        fromPointee: r.optionalShape(),
        pointee: r.optionalShape(),
      };
    case 'unary':
      return { op, kind, place, operator: r.string(), operand: r.word() };
    case 'binary':
      return { op, kind, place, operator: r.string(), left: r.word(), right: r.word(), unsigned: r.flag() };
    case 'phi':
      return { op, kind, place, operands: r.list() };
    case 'call':
      return {
        op,
        kind,
        place,
        callee: r.word(),
        indirect: r.flag(),
        signature: r.shape(),
        arguments: r.list(),
        pointee: r.optionalShape(),
        measured: r.optionalShape(),
      };
    case 'va-arg':
      return { op, kind, place, list: r.word(), shape: r.shape(), pointee: r.optionalShape() };
    case 'escape':
      return { op, kind, place, isAssembly: r.flag(), operand: r.word() };
  }
}

function readBlock(r: Reader): Block {
  return { instructions: r.list(), predecessors: r.list(), exit: readExit(r) };
}

function readExit(r: Reader): Exit {
  const op = r.string<Exit['op']>();
  const place = r.word();
  switch (op) {
    case 'jump':
      return { op, place, target: r.word() };
    case 'branch':
      return { op, place, condition: r.word(), then: r.word(), otherwise: r.word() };
    case 'switch':
      return {
        op,
        place,
        value: r.word(),
        cases: r.each(() => ({ low: r.number(), high: r.number(), target: r.word() })),
        otherwise: r.word(),
      };
    case 'any':
      return { op, place, targets: r.list() };
    case 'return':
      return { op, place, value: r.optionalNumber() };
    case 'unreachable':
      return { op, place };
  }
}
