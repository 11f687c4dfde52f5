/** Turns types into the layout types that the analyses see. */
import { shared } from '../ir/layout-table.js';
import { BOOLEAN, pointerTo, VOID } from '../ir/layout-type.js';
import type { FunctionLayout, Member, PointerLayout, LayoutType, TypeId } from '../ir/layout-type.js';
import { fieldsOf, layoutOf, storageOf } from './layout.js';
import type { CType, FunctionType, RecordDefinition } from './type.js';

const MAX_NAME_LENGTH = 240;

/** Two independent 32-bit hashes of a layout type's fields. */
class Digest {
  private low = 0x811c9dc5 | 0;
  private high = 0x2545f491;

  constructor(kind: LayoutType['kind'], name: string, size: number) {
    this.text(kind).text(name).number(size);
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.mix(text.charCodeAt(i));
    return this.mix(-1);
  }

  number(value: number): this {
    return this.mix(value | 0).mix((value / 2 ** 32) | 0);
  }

  key(): string {
    return (this.low >>> 0).toString(36).padStart(7, '0') + (this.high >>> 2).toString(36);
  }

  private mix(word: number): this {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul(this.high + word, 0x85ebca6b);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
    return this;
  }
}

function opaqueLayout(id: TypeId, name: string, isRecord = false): LayoutType {
  return shared({ kind: 'opaque', id, key: new Digest('opaque', name, 0).text(id).key(), name, size: 0, isRecord });
}

const UNKNOWN = opaqueLayout('?', '?');

export function layoutTypeOf(type: CType): LayoutType {
  if (type.layoutType) return type.layoutType;
  if (type.kind === 'record') return recordLayout(type.record);
  return (type.layoutType = type.unqualified ? layoutTypeOf(type.unqualified) : newLayout(type, layoutTypeOf));
}

export function signatureOf(type: FunctionType): FunctionLayout {
  return layoutTypeOf(type) as FunctionLayout;
}

/** The layout type of what lies behind a pointer or in a signature, where a type that is not understood is opaque. */
export function describedLayout(type: CType): LayoutType {
  return type.kind === 'unknown' ? UNKNOWN : layoutTypeOf(type);
}

export function pointeeOf(type: CType): LayoutType | undefined {
  return type.kind === 'pointer' ? describedLayout(type.of) : undefined;
}

/** As a pointer knows its pointee: with no record laid out. */
function declaredLayout(type: CType): LayoutType {
  if (type.kind === 'record') return opaqueLayout(recordId(type.record), type.record.name, true);
  return type.kind === 'array' || type.kind === 'function' ? newLayout(type, declaredLayout) : describedLayout(type);
}

function newLayout(type: Exclude<CType, { kind: 'record' }>, partOf: (part: CType) => LayoutType): LayoutType {
  const name = spell(type, '');
  switch (type.kind) {
    case 'void':
      return opaqueLayout(VOID, name);
    case 'unknown':
    case 'integer':
    case 'float': {
      const kind = type.kind === 'float' ? 'float' : 'integer';
      const signed = 'signed' in type && type.signed;
      const id = type.kind === 'integer' && type.width === 1 ? BOOLEAN : `${kind[0]}${type.size}`;
      const key = new Digest(kind, name, type.size).number(Number(signed)).key();
      return shared({ kind, id, key, name, size: type.size, signed });
    }
    case 'pointer': {
      const [to, pointee] = [pointerClass(type.of), declaredLayout(type.of)];
      const key = new Digest('pointer', name, type.size).text(to).text(pointee.key).key();
      return shared({ kind: 'pointer', id: pointerTo(pointee.id), key, name, size: type.size, to, pointee });
    }
    case 'array': {
      const element = partOf(type.of);
      const [length, size] = [type.length ?? 0, element.size === 0 ? 0 : storageOf(type)];
      const key = new Digest('array', name, size).text(element.key).number(length).key();
      return shared({ kind: 'array', id: `[${element.id}`, key, name, size, element, length });
    }
    case 'function': {
      const { variadic, prototyped } = type;
      const [result, ...parameters] = [type.of, ...type.parameters].map((part) =>
        part.kind === 'unknown' ? UNKNOWN : partOf(part),
      );
      const identity = new Digest('function', '', 0).number(Number(variadic)).number(Number(prototyped));
      const digest = new Digest('function', name, 0).text(identity.key());
      for (const part of [result, ...parameters]) {
        identity.text(part.id);
        digest.text(part.key);
      }
      const [id, key] = [`(${identity.key()}`, digest.key()];
      return shared({ kind: 'function', id, key, name, size: 0, result, parameters, variadic, prototyped });
    }
  }
}

function pointerClass(pointee: CType): PointerLayout['to'] {
  if (pointee.kind === 'void' || pointee.kind === 'function' || pointee.kind === 'record') return pointee.kind;
  return pointee.kind === 'integer' && pointee.width === 8 ? 'bytes' : 'other';
}

/** Files agree on a record by its tag or typedef name. One that has neither goes by its members, as in C11 6.2.7. */
function recordId(record: RecordDefinition): TypeId {
  const prefix = record.union ? 'u' : 's';
  if (record.label !== undefined) return `${prefix}:${record.label}`;
  if (record.layoutType?.kind === 'record') return record.layoutType.id;
  const digest = new Digest('record', '', 0);
  for (const { name, type } of fieldsOf(record)) digest.text(name).text(layoutTypeOf(type).id);
  return `${prefix}#${digest.key()}`;
}

function recordLayout(record: RecordDefinition): LayoutType {
  const laidOut = layoutOf(record);
  if (!laidOut) return (record.layoutType ??= opaqueLayout(recordId(record), record.name, true));
  if (record.layoutType?.kind === 'record') return record.layoutType;
  const { name, union, isPrivate } = record;
  const id = recordId(record);
  const digest = new Digest('record', name, laidOut.size).text(id).number(Number(isPrivate));
  const members = laidOut.fields.map((field): Member => {
    const [layout, bitField] = [layoutTypeOf(field.type), field.bitWidth !== undefined];
    digest.text(field.name).number(field.offset).text(layout.key).number(Number(bitField));
    return { name: field.name, offset: field.offset, layout, bitField };
  });
  return (record.layoutType = shared({
    kind: 'record',
    id,
    key: digest.key(),
    name,
    size: laidOut.size,
    union,
    isPrivate,
    members,
  }));
}

/** C's spelling of `type` around the declarator `inner`. It never needs a record's members. */
function spell(type: CType, inner: string): string {
  if (inner.length > MAX_NAME_LENGTH) return `${inner.slice(0, MAX_NAME_LENGTH)}…`;
  switch (type.kind) {
    case 'pointer':
      return spell(type.of, type.of.kind === 'array' || type.of.kind === 'function' ? `(*${inner})` : `*${inner}`);
    case 'array':
      return spell(type.of, `${inner}[${type.length ?? ''}]`);
    case 'function': {
      const parameters = type.parameters.map(
        (each) => (each.kind === 'record' ? each.record : layoutTypeOf(each)).name,
      );
      if (type.variadic) parameters.push('...');
      return spell(type.of, `${inner}(${parameters.join(', ') || (type.prototyped ? 'void' : '')})`);
    }
    default: {
      const name = type.kind === 'record' ? type.record.name : type.name;
      return inner === '' || inner.startsWith('[') ? name + inner : `${name} ${inner}`;
    }
  }
}
