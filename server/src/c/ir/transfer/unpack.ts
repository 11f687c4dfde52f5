/** Reads what `pack.ts` writes, field for field and in the same order. Code stays as the words that it is. */
import type { FileSystem } from '../../points-to/field/file/system.js';
import type { Name } from '../../points-to/field/name-table.js';
import { Blocks } from '../packed/blocks.js';
import { Instructions } from '../packed/instructions.js';
import { LocalNames } from '../packed/local-names.js';
import { sharedCopy, type Constant } from '../packed/words.js';
import { shared } from '../layout-table.js';
import type { LayoutType } from '../layout-type.js';
import type { Body, CSymbol, CUnit } from '../unit.js';
import { ABSENT, NEW_LAYOUT, Tag, WIDE, type Extras } from './format.js';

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
  private readonly layoutTypes: LayoutType[] = [];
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

  optionalLayout<S extends LayoutType>(): S | undefined {
    const word = this.word();
    if (word === ABSENT) return undefined;
    const index = word === NEW_LAYOUT ? this.layoutTypes.push(shared(readNewLayout(this))) - 1 : word;
    return this.layoutTypes[index] as S;
  }

  layout<S extends LayoutType>(): S {
    return this.optionalLayout() as S;
  }
}

function readLayout(r: Reader): LayoutType {
  return r.layout();
}

function readNewLayout(r: Reader): LayoutType {
  const kind = r.string<LayoutType['kind']>();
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
      return { kind, id, key, name, size, to: r.string(), pointee: r.layout() };
    case 'array':
      return { kind, id, key, name, size, element: r.layout(), length: r.number() };
    case 'record':
      return {
        kind,
        id,
        key,
        name,
        size,
        union: r.flag(),
        isPrivate: r.flag(),
        members: r.each(() => ({ name: r.string(), offset: r.number(), layout: r.layout(), bitField: r.flag() })),
      };
    case 'function':
      return {
        kind,
        id,
        key,
        name,
        size,
        result: r.layout(),
        parameters: r.each(readLayout),
        variadic: r.flag(),
        prototyped: r.flag(),
      };
  }
}

function readSymbol(r: Reader): CSymbol {
  return {
    id: r.string(),
    name: r.string(),
    layout: r.layout(),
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
      type: r.optionalLayout(),
    })),
    types: r.each(readLayout),
    sites: r.list(),
    handovers: r.list(),
    generated: r.word(),
    kept: r.word(),
  };
}

function readConstant(r: Reader): Constant {
  const tag = r.word();
  return tag === Tag.LayoutType ? r.layout() : tag === Tag.String ? r.string() : r.number();
}

function readBody(r: Reader): Body {
  const body: Body = {
    symbol: r.string(),
    signature: r.optionalLayout(),
    system: r.flag(),
    instructions: new Instructions(r.list(), r.each(readConstant)),
    blocks: new Blocks(r.list(), r.each(readConstant)),
    localNames: new LocalNames(r.list(), r.each(readConstant)),
    slots: r.each(() => ({ name: r.string(), layout: r.layout(), place: r.word() })),
    offsetsTaken: r.each(() => ({ record: r.layout(), member: r.word() })),
    mentions: { pointees: r.each(readLayout), rows: r.list(), locals: r.list() },
    places: { files: r.each(() => r.string()), spans: r.list() },
  };
  return r.flag() ? { ...body, stale: true } : body;
}
