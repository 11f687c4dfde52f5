/** Turns types into the shapes that the analyses see. */
import { shared } from '../ir/shape-table.js';
import type { FunctionShape, Member, PointerShape, Shape } from '../ir/shape.js';
import { layoutOf, storageOf } from './layout.js';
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

function opaqueShape(name: string): Shape {
  return { kind: 'opaque', key: new Digest('opaque', name, 0).key(), name, size: 0 };
}

const UNKNOWN = opaqueShape('?');

export function shapeOf(type: CType): Shape {
  if (type.shape) return type.shape;
  if (type.kind === 'record') return recordShape(type.record);
  return (type.shape = type.unqualified ? shapeOf(type.unqualified) : shared(newShape(type)));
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

function newShape(type: Exclude<CType, { kind: 'record' }>): Shape {
  const name = spell(type, '');
  switch (type.kind) {
    case 'void':
      return opaqueShape(name);
    case 'unknown':
    case 'integer':
    case 'float': {
      const kind = type.kind === 'float' ? 'float' : 'integer';
      const signed = 'signed' in type && type.signed;
      const key = new Digest(kind, name, type.size).number(Number(signed)).key();
      return { kind, key, name, size: type.size, signed };
    }
    case 'pointer': {
      const to = pointerClass(type.of);
      return { kind: 'pointer', key: new Digest('pointer', name, type.size).text(to).key(), name, size: type.size, to };
    }
    case 'array': {
      const [element, size] = [shapeOf(type.of), storageOf(type)];
      const length = type.length ?? 0;
      const key = new Digest('array', name, size).text(element.key).number(length).key();
      return { kind: 'array', key, name, size, element, length };
    }
    case 'function': {
      const { variadic, prototyped } = type;
      const [result, parameters] = [describedShape(type.of), type.parameters.map(describedShape)];
      const digest = new Digest('function', name, 0).number(Number(variadic)).number(Number(prototyped));
      for (const parameter of parameters) digest.text(parameter.key);
      const key = digest.text(result.key).key();
      return { kind: 'function', key, name, size: 0, result, parameters, variadic, prototyped };
    }
  }
}

function pointerClass(pointee: CType): PointerShape['to'] {
  if (pointee.kind === 'void' || pointee.kind === 'function' || pointee.kind === 'record') return pointee.kind;
  return pointee.kind === 'integer' && pointee.width === 8 ? 'bytes' : 'other';
}

function recordShape(record: RecordDefinition): Shape {
  const layout = layoutOf(record);
  if (!layout) return (record.shape ??= shared(opaqueShape(record.name)));
  if (record.shape?.kind === 'record') return record.shape;
  const { name, union } = record;
  const digest = new Digest('record', name, layout.size).number(Number(union));
  const members = layout.fields.map((field): Member => {
    const [shape, bitField] = [shapeOf(field.type), field.bitWidth !== undefined];
    digest.text(field.name).number(field.offset).text(shape.key).number(Number(bitField));
    return { name: field.name, offset: field.offset, shape, bitField };
  });
  return (record.shape = shared({ kind: 'record', key: digest.key(), name, size: layout.size, union, members }));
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
