/** Reads what `pack.ts` writes, field for field and in the same order. Code stays as the words that it is. */
import type { FileSystem } from '../../points-to/field/file/system.js';
import type { Name } from '../../points-to/field/name-table.js';
import { Blocks } from '../packed/blocks.js';
import { Instructions } from '../packed/instructions.js';
import { LocalNames } from '../packed/local-names.js';
import { sharedCopy, type Constant } from '../packed/words.js';
import { shared } from '../shape-table.js';
import type { Shape } from '../shape.js';
import type { Body, CSymbol, CUnit } from '../unit.js';
import { ABSENT, NEW_SHAPE, Tag, WIDE, type Extras } from './format.js';

export function unpackUnit(given: Uint8Array): CUnit {
  const bytes = given.byteOffset % 4 === 0 ? given : new Uint8Array(given);
  const [length] = new Int32Array(bytes.buffer, bytes.byteOffset, 1);
  const extras = JSON.parse(new TextDecoder().decode(bytes.subarray(4 * length))) as Extras;
  const reader = new Reader(new Int32Array(bytes.buffer, bytes.byteOffset, length), extras);
  const [symbols, bodies] = [reader.each(readSymbol), reader.each(readBody)];
  const { path, pointerSize, exposed, findings, skipped, stale, isModel } = extras;
  const unit = {
    path,
    pointerSize,
    symbols,
    bodies,
    exposed,
    findings,
    skipped,
    ...(stale && { stale }),
    ...(isModel && { isModel }),
  };
  return reader.flag() ? { ...unit, systems: reader.each(readSystem) } : unit;
}

export function unpackBodies(bytes: Uint8Array): readonly Body[] {
  return unpackUnit(bytes).bodies;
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

  list(): Int32Array {
    const length = this.word();
    return sharedCopy(this.words.subarray(this.at, (this.at += length)));
  }

  each<T>(read: (reader: Reader) => T): T[] {
    const items = new Array<T>(this.word());
    for (let index = 0; index < items.length; index++) items[index] = read(this);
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
    code: r.list(),
    names: r.each(() => ({
      kind: r.word() as Name['kind'],
      id: r.string(),
      index: r.number(),
      type: r.optionalShape(),
    })),
    types: r.each(readShape),
    sites: r.list(),
    handovers: r.list(),
    generated: r.word(),
    kept: r.word(),
  };
}

function readConstant(r: Reader): Constant {
  const tag = r.word();
  return tag === Tag.Shape ? r.shape() : tag === Tag.String ? r.string() : r.number();
}

function readBody(r: Reader): Body {
  const body: Body = {
    symbol: r.string(),
    signature: r.optionalShape(),
    system: r.flag(),
    instructions: new Instructions(r.list(), r.each(readConstant)),
    blocks: new Blocks(r.list(), r.each(readConstant)),
    localNames: new LocalNames(r.list(), r.each(readConstant)),
    slots: r.each(() => ({ name: r.string(), shape: r.shape(), place: r.word() })),
    offsetsTaken: r.each(() => ({ record: r.shape(), member: r.word() })),
    mentions: { pointees: r.each(readShape), rows: r.list(), locals: r.list() },
    places: { files: r.each(() => r.string()), spans: r.list() },
  };
  return r.flag() ? { ...body, stale: true } : body;
}
