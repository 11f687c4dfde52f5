import type { Span } from '../../analysis/findings.js';
import type { LiteralKind } from '../syntax/lexer.js';

/** Something that a declaration introduces. */
export interface Named {
  readonly name: string;
  /** Absent in the Basis. */
  readonly span?: Span;
  /**
   * The same each time its file is elaborated, so that a later file need not be redone to agree with it.
   * Absent for what no other file can see.
   */
  readonly key?: string;
}

export interface TypeConstructor extends Named {
  name: string;
  readonly key: string;
  readonly parameters: readonly Variable[];
  /** `always`: whatever its arguments are. */
  equality: 'never' | 'if-arguments-do' | 'always';
  /** When it was declared. A type variable that is older may not stand for it. */
  declaredAt: number;
  /** Empty unless it is a datatype. */
  readonly constructors: Constructor[];
  /** What sharing, `where type` or signature matching has made it. */
  definition?: TypeFunction;
  /** What opaque ascription hides from the type checker. The analyses look through it. */
  representation?: TypeFunction;
  /** The literals and overloaded operators that it takes. */
  literals?: LiteralKind;
  /** What the analyses have found of its constructors, once they have asked. */
  hidesExceptions?: boolean;
  takesIn?: boolean;
  hidesCells?: boolean;
  hiddenSets?: number;
}

export interface Constructor extends Named {
  readonly owner: TypeConstructor;
  /** In terms of the owner's parameters. */
  readonly payload?: Type;
}

export interface TypeFunction {
  readonly parameters: readonly Variable[];
  readonly body: Type;
}

export interface Variable {
  readonly kind: 'variable';
  link?: Type;
  /** How many value declarations enclose its scope; `GENERIC` once it is quantified. */
  level: number;
  declaredAt: number;
  needsEquality: boolean;
  /** It stands for a type from code that was not read. */
  isDoubtful: boolean;
  /** The program's name for it. It then unifies with nothing else. */
  rigid?: string;
  /** It is overloaded among these; the first is the default. */
  choices?: readonly LiteralKind[];
  /** It is a record with at least these fields. */
  fields?: Map<string, Type>;
  /** The flexible records that must have the same labels: a function's instances may differ only in field types. */
  kin?: Variable[];
}

export interface Constructed {
  readonly kind: 'constructed';
  readonly tycon: TypeConstructor;
  readonly args: readonly Type[];
}

export interface RecordType {
  readonly kind: 'record';
  /** In the order of `compareLabels`. */
  readonly labels: readonly string[];
  readonly args: readonly Type[];
}

export interface Arrow {
  readonly kind: 'arrow';
  readonly args: readonly [Type, Type];
}

/** A type scheme is a type with generic variables. */
export type Type = Variable | Constructed | RecordType | Arrow;

export const GENERIC = 1 << 29;

/** Thrown where a type or a signature has grown exponentially. It costs one declaration. */
export class TypeTooLarge extends Error {}
export const MAX_TYPE_SIZE = 20_000;
/** The analyses recurse over types. */
const MAX_TYPE_DEPTH = 500;
export const TOO_LARGE = `a type or signature here has more than ${MAX_TYPE_SIZE} parts, or is nested more than ${MAX_TYPE_DEPTH} deep`;

export function isTooLarge(error: unknown): boolean {
  return error instanceof TypeTooLarge || error instanceof RangeError;
}

export function variable(level: number, declaredAt = 0): Variable {
  return {
    kind: 'variable',
    link: undefined,
    level,
    declaredAt,
    needsEquality: false,
    isDoubtful: false,
    rigid: undefined,
    choices: undefined,
    fields: undefined,
    kin: undefined,
  };
}

/** In a scheme, a type about which nothing is known. */
export function doubtful(): Variable {
  return { ...variable(GENERIC), isDoubtful: true };
}

export function arrow(from: Type, to: Type): Arrow {
  return { kind: 'arrow', args: [from, to] };
}

export function constructed(tycon: TypeConstructor, args: readonly Type[] = []): Constructed {
  return { kind: 'constructed', tycon, args };
}

function isNumber(label: string): boolean {
  return label[0] >= '0' && label[0] <= '9';
}

export function compareLabels(a: string, b: string): number {
  if (a === b) return 0;
  const aIsNumber = isNumber(a);
  const bIsNumber = isNumber(b);
  if (aIsNumber !== bIsNumber) return aIsNumber ? -1 : 1;
  return (aIsNumber ? a.length - b.length : 0) || (a < b ? -1 : 1);
}

/** The labels of the small tuples, by length. Types that share them are quick to compare. */
const TUPLES = Array.from({ length: 16 }, (_, length) => Array.from({ length }, (_, index) => String(index + 1)));

export function record(fields: readonly { label: string; value: Type }[]): RecordType {
  const labels = TUPLES.at(fields.length);
  if (labels && fields.every(({ label }, index) => label === labels[index]))
    return { kind: 'record', labels, args: fields.map(({ value }) => value) };
  const sorted = fields.toSorted((a, b) => compareLabels(a.label, b.label));
  return { kind: 'record', labels: sorted.map(({ label }) => label), args: sorted.map(({ value }) => value) };
}

export function isTuple(labels: readonly string[]): boolean {
  return labels.length !== 1 && labels.every((label, index) => label === String(index + 1));
}

export function typeConstructor(named: Named & { key: string }, arity: number, declaredAt: number): TypeConstructor {
  const parameters = Array.from({ length: arity }, () => variable(GENERIC));
  const { name, span, key } = named;
  return {
    name,
    span,
    key,
    parameters,
    equality: 'never',
    hidesExceptions: undefined,
    takesIn: undefined,
    hidesCells: undefined,
    hiddenSets: undefined,
    declaredAt,
    constructors: [],
    definition: undefined,
    representation: undefined,
    literals: undefined,
  };
}

export function functionOf(tycon: TypeConstructor): TypeFunction {
  return { parameters: tycon.parameters, body: constructed(tycon, tycon.parameters) };
}

/** Shortens the chain of links on the way, or a long function would take quadratic time. */
function follow(type: Type): Type {
  let end = type;
  while (end.kind === 'variable' && end.link !== undefined) end = end.link;
  for (let next; type.kind === 'variable' && (next = type.link) !== undefined && next !== end; type = next)
    type.link = end;
  return end;
}

/** Rebuilds a type, sharing the parts that stay the same. `replace` sees each part after its own parts. */
export function rewrite(root: Type, replace: (type: Type) => Type, open = follow): Type {
  let size = 0;
  const visit = (part: Type): Type => {
    if (++size > MAX_TYPE_SIZE) throw new TypeTooLarge();
    const type = open(part);
    if (type.kind === 'variable') return replace(type);
    let args: Type[] | undefined;
    for (let index = 0; index < type.args.length; index++) {
      const arg = visit(type.args[index]);
      if (arg !== type.args[index]) (args ??= type.args.slice())[index] = arg;
    }
    if (!args) return replace(type);
    if (type.kind === 'arrow') return replace(arrow(args[0], args[1]));
    return replace(
      type.kind === 'record' ? { kind: 'record', labels: type.labels, args } : constructed(type.tycon, args),
    );
  };
  return visit(root);
}

export function applyFunction({ parameters, body }: TypeFunction, args: readonly Type[]): Type {
  if (parameters.length === 0) return body;
  return rewrite(body, (type) => (type.kind === 'variable' ? (args[parameters.indexOf(type)] ?? type) : type));
}

/** The type's outermost form, as the type checker sees it. */
export function resolve(type: Type): Type {
  for (;;) {
    if (type.kind === 'variable') type = follow(type);
    if (type.kind !== 'constructed' || type.tycon.definition === undefined) return type;
    type = applyFunction(type.tycon.definition, type.args);
  }
}

/** The type's outermost form at run time. */
export function reveal(type: Type): Type {
  let form = resolve(type);
  while (form.kind === 'constructed' && form.tycon.representation)
    form = resolve(applyFunction(form.tycon.representation, form.args));
  return form;
}

/** Throws if the type, with all that opaque ascription hides, is too large for the analyses. */
export function checkSize(root: Type): void {
  sizeOf(root, 0);
}

function sizeOf(part: Type, depth: number): number {
  const type = reveal(part);
  let size = 1;
  if (type.kind === 'variable') return size;
  for (let index = 0; index < type.args.length; index++)
    if (depth > MAX_TYPE_DEPTH || (size += sizeOf(type.args[index], depth + 1)) > MAX_TYPE_SIZE)
      throw new TypeTooLarge();
  return size;
}

/** Whether any part of the type, the known fields of flexible records included, passes `test`. */
export function someType(root: Type, test: (type: Type) => boolean): boolean {
  // Most types have no parts, and need no list.
  let pending: Type[] | undefined;
  for (let size = 0, next: Type | undefined = root; next; next = pending?.pop()) {
    if (++size > MAX_TYPE_SIZE) throw new TypeTooLarge();
    const type = resolve(next);
    if (test(type)) return true;
    if (type.kind !== 'variable')
      for (let index = 0; index < type.args.length; index++) (pending ??= []).push(type.args[index]);
    else if (type.fields) for (const field of type.fields.values()) (pending ??= []).push(field);
  }
  return false;
}

export function eachVariable(root: Type, visit: (variable: Variable) => void): void {
  someType(root, (type) => {
    if (type.kind === 'variable') visit(type);
    return false;
  });
}

/** The type constructor that the function merely renames, if it does. */
export function tyconOf({ parameters, body }: TypeFunction): TypeConstructor | undefined {
  const type = resolve(body);
  if (type.kind !== 'constructed' || type.args.length !== parameters.length) return undefined;
  return type.args.every((arg, index) => resolve(arg) === parameters[index]) ? type.tycon : undefined;
}

/** How many arguments a value of the type takes, one after another. */
export function arrowsIn(type: Type): number {
  let count = 0;
  for (let form = reveal(type); form.kind === 'arrow'; form = reveal(form.args[1])) count++;
  return count;
}
