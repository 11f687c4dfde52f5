/** Turns types into the shapes that the analyses see. */
import { shared } from '../ir/shape-table.js';
import { BOOLEAN, pointerTo, VOID } from '../ir/shape.js';
import type { FunctionShape, Member, PointerShape, Shape, TypeId } from '../ir/shape.js';
import { fieldsOf, layoutOf, storageOf } from './layout.js';
import type { CType, FunctionType, RecordDefinition } from './type.js';

const MAX_NAME_LENGTH = 240;

/** Two independent 32-bit hashes of a shape's fields. */
class Digest {
  private low = 0x811c9dc5 | 0;
  private high = 0x2545f491;

  constructor(kind: Shape['kind'], name: string, size: number) {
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

function opaqueShape(id: TypeId, name: string, isRecord = false): Shape {
  return shared({ kind: 'opaque', id, key: new Digest('opaque', name, 0).text(id).key(), name, size: 0, isRecord });
}

const UNKNOWN = opaqueShape('?', '?');

export function shapeOf(type: CType): Shape {
  if (type.shape) return type.shape;
  if (type.kind === 'record') return recordShape(type.record);
  return (type.shape = type.unqualified ? shapeOf(type.unqualified) : newShape(type, shapeOf));
}

export function signatureOf(type: FunctionType): FunctionShape {
  return shapeOf(type) as FunctionShape;
}

/** The shape of what lies behind a pointer or in a signature, where a type that is not understood is opaque. */
export function describedShape(type: CType): Shape {
  return type.kind === 'unknown' ? UNKNOWN : shapeOf(type);
}

export function pointeeOf(type: CType): Shape | undefined {
  return type.kind === 'pointer' ? describedShape(type.of) : undefined;
}

/** As a pointer knows its pointee: with no record laid out. */
function declaredShape(type: CType): Shape {
  if (type.kind === 'record') return opaqueShape(recordId(type.record), type.record.name, true);
  return type.kind === 'array' || type.kind === 'function' ? newShape(type, declaredShape) : describedShape(type);
}

function newShape(type: Exclude<CType, { kind: 'record' }>, partOf: (part: CType) => Shape): Shape {
  const name = spell(type, '');
  switch (type.kind) {
    case 'void':
      return opaqueShape(VOID, name);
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
      const [to, pointee] = [pointerClass(type.of), declaredShape(type.of)];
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

function pointerClass(pointee: CType): PointerShape['to'] {
  if (pointee.kind === 'void' || pointee.kind === 'function' || pointee.kind === 'record') return pointee.kind;
  return pointee.kind === 'integer' && pointee.width === 8 ? 'bytes' : 'other';
}

/** Files agree on a record by its tag or typedef name. One that has neither goes by its members, as in C11 6.2.7. */
function recordId(record: RecordDefinition): TypeId {
  const prefix = record.union ? 'u' : 's';
  if (record.label !== undefined) return `${prefix}:${record.label}`;
  if (record.shape?.kind === 'record') return record.shape.id;
  const digest = new Digest('record', '', 0);
  for (const { name, type } of fieldsOf(record)) digest.text(name).text(shapeOf(type).id);
  return `${prefix}#${digest.key()}`;
}

function recordShape(record: RecordDefinition): Shape {
  const layout = layoutOf(record);
  if (!layout) return (record.shape ??= opaqueShape(recordId(record), record.name, true));
  if (record.shape?.kind === 'record') return record.shape;
  const { name, union, isPrivate } = record;
  const id = recordId(record);
  const digest = new Digest('record', name, layout.size).text(id).number(Number(isPrivate));
  const members = layout.fields.map((field): Member => {
    const [shape, bitField] = [shapeOf(field.type), field.bitWidth !== undefined];
    digest.text(field.name).number(field.offset).text(shape.key).number(Number(bitField));
    return { name: field.name, offset: field.offset, shape, bitField };
  });
  return (record.shape = shared({
    kind: 'record',
    id,
    key: digest.key(),
    name,
    size: layout.size,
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
      const parameters = type.parameters.map((each) => (each.kind === 'record' ? each.record : shapeOf(each)).name);
      if (type.variadic) parameters.push('...');
      return spell(type.of, `${inner}(${parameters.join(', ') || (type.prototyped ? 'void' : '')})`);
    }
    default: {
      const name = type.kind === 'record' ? type.record.name : type.name;
      return inner === '' || inner.startsWith('[') ? name + inner : `${name} ${inner}`;
    }
  }
}
