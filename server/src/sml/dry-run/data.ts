/** The values of a dry run. An integer or a word is a bigint, a real a number, and a string or a character a string. */
import type { Lambda, Term } from '../core/terms.js';
import { CONS, FALSE, NIL, TRUE } from '../types/primitives.js';

/** What a value may have been computed from. Each includes those before it. */
export enum Dependence {
  Constants,
  /** A library, or code that was not read. */
  Library,
  /** Input that no sample gives. */
  Input,
  Sample,
}

export interface Scope {
  readonly outer: Scope | undefined;
  /** A variable, or an exception that is new at each call. */
  readonly name: object;
  value: Datum;
}

export interface Packet {
  readonly kind: 'exception';
  readonly key: string;
  /** Tells apart the exceptions that one declaration makes at different calls. */
  readonly stamp: Datum | undefined;
  readonly maker: Term;
  readonly payload: Datum | undefined;
}

/** A reference or an array. */
export interface Cell {
  readonly kind: 'cell';
  items: Datum[];
  /** Its items are known only while this is the store's epoch. */
  epoch: number;
  /** Stands for an array's items: if two versions are the same, so are those. */
  version: unknown;
  dependence: Dependence;
}

export type Datum =
  | bigint
  | number
  | string
  | Packet
  | Cell
  /** A value that the run could not compute. */
  | { readonly kind: 'opaque' }
  | { readonly kind: 'record'; readonly labels: readonly string[]; readonly items: readonly Datum[] }
  | { readonly kind: 'construct'; readonly tag: string; readonly payload: Datum | undefined }
  | { readonly kind: 'vector'; readonly items: readonly Datum[] }
  | {
      readonly kind: 'closure';
      readonly lambda: Lambda;
      readonly scope: Scope | undefined;
      readonly given: readonly Datum[];
    }
  /** A constructor, a selector or a Basis function, with the arguments that it has had so far. */
  | { readonly kind: 'built-in'; readonly term: Term; readonly stamp?: Datum; readonly given: readonly Datum[] }
  | { readonly kind: 'stream'; rest: string };

export type Form<Kind> = Extract<Datum, { kind: Kind }>;

export const OPAQUE: Datum = { kind: 'opaque' };
export const UNIT: Datum = { kind: 'record', labels: [], items: [] };

/** Thrown by a model that needs more of a value than is known. The call then gives an opaque value. */
export const NOT_KNOWN = new Error('a value is not known');

export function is<Kind extends Exclude<Datum, bigint | number | string>['kind']>(
  datum: Datum | undefined,
  kind: Kind,
): datum is Form<Kind> {
  return typeof datum === 'object' && datum.kind === kind;
}

export function as<Kind extends Exclude<Datum, bigint | number | string>['kind']>(
  datum: Datum,
  kind: Kind,
): Form<Kind> {
  if (is(datum, kind)) return datum;
  throw NOT_KNOWN;
}

export function construct(tag: string, payload?: Datum): Datum {
  return { kind: 'construct', tag, payload };
}

const [YES, NO] = [construct(TRUE.name), construct(FALSE.name)];
const PAIR = ['1', '2'];

export function truth(holds: boolean): Datum {
  return holds ? YES : NO;
}

export function tuple(...items: Datum[]): Datum {
  return { kind: 'record', labels: items.length === 2 ? PAIR : items.map((_, index) => String(index + 1)), items };
}

export function option(value: Datum | undefined): Datum {
  return construct(value === undefined ? 'NONE' : 'SOME', value);
}

export function list(items: readonly Datum[], tail = construct(NIL.name)): Datum {
  return items.reduceRight<Datum>((rest, item) => construct(CONS.name, tuple(item, rest)), tail);
}

export function isTrue(datum: Datum): boolean {
  return as(datum, 'construct').tag === TRUE.name;
}

/** Of an option, or of a list's first cell. */
export function payloadOf(datum: Datum): Datum | undefined {
  return as(datum, 'construct').payload;
}

export function partsOf(datum: Datum): readonly Datum[] {
  return as(datum, 'record').items;
}

export function fieldOf(record: Datum, label: string): Datum {
  return (is(record, 'record') ? record.items[record.labels.indexOf(label)] : undefined) ?? OPAQUE;
}

export function integerOf(datum: Datum): bigint {
  if (typeof datum === 'bigint') return datum;
  throw NOT_KNOWN;
}

export function indexOf(datum: Datum): number {
  return Number(integerOf(datum));
}

export function realOf(datum: Datum): number {
  if (typeof datum === 'number') return datum;
  throw NOT_KNOWN;
}

export function textOf(datum: Datum): string {
  if (typeof datum === 'string') return datum;
  throw NOT_KNOWN;
}

export function numeral(value: bigint): string {
  return String(value).replace('-', '~');
}

/** `text` is as `literalText` spells it. */
export function literal(text: string): Datum {
  if (text.endsWith('"')) {
    const unescape = (_: string, escape: string): string =>
      escape.length === 3
        ? String.fromCharCode(Number(escape))
        : escape === 'n'
          ? '\n'
          : escape === 't'
            ? '\t'
            : escape;
    return text.slice(text.indexOf('"') + 1, -1).replace(/\\(\d{3}|.)/g, unescape);
  }
  const plain = text.replace('0w', '').replaceAll('~', '-');
  return /^-?\d+$/.test(plain) ? BigInt(plain) : Number(plain);
}
