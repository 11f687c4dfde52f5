/** The types and values of numbers, characters and strings. */
import { wrap } from './arithmetic.js';
import type { Target } from './target.js';
import { arrayType } from './type.js';
import type { ArrayType, NumberType } from './type.js';

interface Literal {
  readonly type: NumberType;
  /** Absent for a floating or malformed number. */
  readonly value: bigint | undefined;
}

const INTEGER = /^(0x[\da-f]+|0b[01]+|0o?[0-7]*|[1-9]\d*)(u?)(ll|l|z|wb|i64|i32|)(u?)$/;

export function numberLiteral(target: Target, spelled: string): Literal {
  if (spelled.length < 5 && isDecimal(spelled)) return { type: target.int, value: BigInt(+spelled) };
  const text = spelled.replaceAll("'", '').toLowerCase();
  const parts = INTEGER.exec(text);
  if (!parts || parts[1] === '0o') return { type: floatingType(target, text), value: undefined };
  const [, digits, unsignedBefore, length, unsignedAfter] = parts;
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const unsigned = unsignedBefore !== '' || unsignedAfter !== '';
  const { int, long, 'long long': longLong } = target.integers;
  const shortest = length === '' || length === 'i32' || length === 'wb' ? 0 : length === 'l' || length === 'z' ? 1 : 2;
  for (const [signedType, unsignedType] of [int, long, longLong].slice(shortest)) {
    if (!unsigned && wrap(value, signedType) === value) return { type: signedType, value };
    if ((unsigned || digits[0] === '0') && wrap(value, unsignedType) === value) return { type: unsignedType, value };
  }
  return { type: longLong[1], value: wrap(value, longLong[1]) };
}

function isDecimal(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 48 || code > 57) return false;
  }
  return text.length === 1 || text[0] !== '0';
}

function floatingType(target: Target, text: string): NumberType {
  if (/[ij]/.test(text)) return target.complex(floatingType(target, text.replace(/[ij]/g, '')));
  const { floats } = target;
  if (/(f|f32)$/.test(text)) return floats.float;
  if (/(l|f64x)$/.test(text)) return floats['long double'];
  return /(q|f128)$/.test(text) ? floats.float128 : floats.double;
}

/** The whole part of a decimal floating literal, which a cast may make an integer constant. */
export function truncatedLiteral(text: string): bigint | undefined {
  const whole = Math.trunc(Number(text.replace(/[fl]$/i, '')));
  return Math.abs(whole) < 2 ** 24 ? BigInt(whole) : undefined;
}

export function characterLiteral(target: Target, text: string): Literal {
  const quote = text.indexOf("'");
  const prefix = text.slice(0, quote);
  const unit = prefix === 'u8' ? target.integers.char[1] : unitType(target, prefix);
  const units = codeUnits(text.slice(quote + 1, -1), unit.size);
  const type = prefix === '' ? target.int : unit;
  if (units.length === 1 || prefix !== '') return { type, value: wrap(BigInt(units.at(-1) ?? 0), unit) };
  const packed = units.slice(-type.size).reduce((sum, each) => (sum << 8n) | BigInt(each & 0xff), 0n);
  return { type, value: wrap(packed, type) };
}

export function stringType(target: Target, pieces: readonly string[]): ArrayType {
  const prefixed = pieces.find((piece) => piece[0] !== '"');
  const unit = prefixed ? unitType(target, prefixed.slice(0, prefixed.indexOf('"'))) : target.char;
  let length = 1;
  for (const piece of pieces) {
    const content = piece.slice(piece.indexOf('"') + 1, -1);
    length += PLAIN_TEXT.test(content) ? content.length : codeUnits(content, unit.size).length;
  }
  return arrayType(unit, length);
}

function unitType(target: Target, prefix: string): NumberType {
  if (prefix === 'L') return target.wideChar;
  return prefix === 'u' || prefix === 'U' ? target.integerOfSize(prefix === 'u' ? 2 : 4, false) : target.char;
}

const PLAIN_TEXT = /^[ -[\]-~]*$/;
const CHARACTER = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|(?:u([\da-fA-F]{4})|U([\da-fA-F]{8}))|(.))|./gsu;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, e: 27, E: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };

/** The text between quotes in UTF-8, UTF-16 or UTF-32, by the size of a unit. */
function codeUnits(content: string, unitSize: number): number[] {
  const units: number[] = [];
  for (const [whole, octal, hexadecimal, short, long, escaped] of content.matchAll(CHARACTER)) {
    if (octal) units.push(parseInt(octal, 8));
    else if (hexadecimal) units.push(parseInt(hexadecimal.slice(-8), 16));
    else if (short || long) encode(parseInt(short || long, 16), unitSize, units);
    else encode(ESCAPES[escaped] ?? (escaped || whole).codePointAt(0), unitSize, units);
  }
  return units;
}

function encode(point: number, unitSize: number, units: number[]): void {
  if (point < 0x80 || unitSize === 4 || (unitSize === 2 && point < 0x10000)) units.push(point);
  else if (unitSize === 2) units.push(0xd7c0 + (point >> 10), 0xdc00 | (point & 0x3ff));
  else {
    const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    units.push(((0xff80 >> following) & 0xff) | (point >> (6 * following)));
    for (let i = following - 1; i >= 0; i--) units.push(0x80 | ((point >> (6 * i)) & 0x3f));
  }
}
