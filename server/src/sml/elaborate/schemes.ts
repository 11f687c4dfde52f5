/** Generalisation by levels, instantiation, and settling what inference has left open. */
import type { Variable as Name } from '../core/terms.js';
import type { Range } from '../problem.js';
import type { Literal } from '../syntax/ast.js';
import { LITERAL_TYPES } from '../types/primitives.js';
import {
  checkSize,
  constructed,
  doubtful,
  eachVariable,
  GENERIC,
  isTooLarge,
  resolve,
  rewrite,
  someType,
  TOO_LARGE,
  type Type,
  type Variable,
} from '../types/type.js';
import type { Context } from './context.js';

interface Instance {
  readonly type: Type;
  /** The scheme involves code that was not read. */
  readonly isDoubtful: boolean;
}

/** A type with no variable, generic or not, as most are. It gives up on a large one. */
function isGround(root: Type, depth = 0): boolean {
  const type = resolve(root);
  if (type.kind === 'variable' || depth > 3) return false;
  for (let index = 0; index < type.args.length; index++) if (!isGround(type.args[index], depth + 1)) return false;
  return true;
}

export function instantiate(context: Context, scheme: Type, range: Range): Instance {
  if (isGround(scheme)) return { type: scheme, isDoubtful: false };
  let copies: Map<Variable, Variable> | undefined;
  let isDoubtful = false;
  const copyOf = (type: Type): Type => {
    if (type.kind !== 'variable' || type.level !== GENERIC) return type;
    let copy = (copies ??= new Map()).get(type);
    if (copy) return copy;
    copies.set(type, (copy = context.fresh()));
    copy.needsEquality = type.needsEquality;
    copy.choices = type.choices;
    isDoubtful = (copy.isDoubtful = type.isDoubtful) || isDoubtful;
    if (copy.choices) context.unsettled.push({ type: copy, range });
    if (type.fields) {
      copy.fields = new Map([...type.fields].map(([label, field]) => [label, rewrite(field, copyOf, resolve)]));
      copy.kin = type.kin;
      copy.kin?.push(copy);
    }
    return copy;
  };
  return { type: rewrite(scheme, copyOf, resolve), isDoubtful };
}

/**
 * Quantifies what the declaration just closed has to itself. Without `isValue`, only what is doubtful.
 * False if the type has no variables at all.
 */
export function generalise(context: Context, { type, span, fixed }: Name, isValue: boolean): boolean {
  const { level } = context;
  checkSize(type);
  if (!someType(type, ({ kind }) => kind === 'variable')) return false;
  // What follows may still settle an overloaded type.
  eachVariable(type, (variable) => {
    if (variable.isDoubtful && variable.level > level) variable.choices = variable.fields = undefined;
    else if (variable.choices) variable.level = Math.min(variable.level, level);
  });
  eachVariable(type, (variable) => {
    if (variable.level > level && variable.level !== GENERIC) {
      variable.level = isValue || variable.isDoubtful ? GENERIC : level;
      if (variable.level === 0) context.unsettled.push({ type: variable, range: span });
    }
    if (variable.level !== GENERIC) fixed.push(variable);
  });
  return true;
}

function settleVariable(context: Context, variable: Variable, range: Range): void {
  if (variable.choices) {
    variable.link = LITERAL_TYPES[variable.choices[0]];
  } else if (variable.fields || variable.isDoubtful) {
    const isExcused = variable.isDoubtful || variable.kin?.some(({ isDoubtful }) => isDoubtful);
    if (!isExcused) context.report(range, 'the other fields of this record cannot be inferred: give its type');
    Object.assign(variable, { fields: undefined, isDoubtful: true, level: GENERIC });
  } else if (variable.level === 0) {
    const tycon = context.tycon({ name: '_undetermined', key: context.key('type', '_') }, 0);
    tycon.equality = variable.needsEquality ? 'always' : 'never';
    variable.link = constructed(tycon);
  }
}

/** Only for the types whose name gives their size: that of `int` and `word` is the compiler's choice. */
function checkRange(context: Context, literal: Literal, type: Type): void {
  const bits =
    type.kind === 'constructed' &&
    type.tycon.literals === literal.type &&
    /^(?:Int|Word)(\d+)\./.exec(type.tycon.name)?.[1];
  if (!bits) return;
  const value = BigInt(literalText(literal).replace('~', '-').replace('0w', ''));
  const kept = literal.type === 'word' ? BigInt.asUintN(Number(bits), value) : BigInt.asIntN(Number(bits), value);
  if (kept !== value) context.report(literal, `this constant does not fit in \`${type.tycon.name}\``);
}

/** Gives overloaded types their defaults, and each variable that could not be generalised a type of its own. */
export function settle(context: Context, from = 0): void {
  for (const { type, range, literal } of context.unsettled.splice(from)) {
    if (literal) checkRange(context, literal, resolve(type));
    try {
      checkSize(type);
      eachVariable(type, (variable) => settleVariable(context, variable, range));
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      context.report(range, `${TOO_LARGE}; it is taken to be unknown`, 'limit');
      // In place, since the types of other terms share it.
      const form = resolve(type);
      if (form.kind !== 'variable') Object.assign(form, { args: form.args.map(doubtful) });
    }
  }
}

function quote(text: string): string {
  const escape = (character: string): string => {
    if (character === '"' || character === '\\') return `\\${character}`;
    if (character === '\n' || character === '\t') return character === '\n' ? '\\n' : '\\t';
    return `\\${String(character.charCodeAt(0)).padStart(3, '0')}`;
  };
  return `"${text.replace(/["\\]|[^ -~\xa0-\uffff]/g, escape)}"`;
}

/** One spelling for each value. */
export function literalText({ type, text }: Literal): string {
  if (type === 'string') return quote(text);
  if (type === 'char') return `#${quote(text)}`;
  if (type === 'real' || /^(?:0|[1-9]\d*)$/.test(text)) return text;
  const magnitude = BigInt(
    text
      .replace(/^~/, '')
      .replace(/^0w(?=[xb])/, '0')
      .replace(/^0w/, ''),
  );
  return `${type === 'word' ? '0w' : text.startsWith('~') && magnitude > 0n ? '~' : ''}${magnitude}`;
}

export function literalType(context: Context, literal: Literal): Type {
  if (literal.type === 'string' || literal.type === 'char') return LITERAL_TYPES[literal.type];
  const type = context.fresh();
  type.choices = [literal.type];
  context.unsettled.push({ type, range: literal, literal });
  return type;
}

export function flexibleRecord(
  context: Context,
  fields: readonly { label: string; value: Type }[],
  range: Range,
): Type {
  const type = context.fresh();
  type.fields = new Map(fields.map(({ label, value }) => [label, value]));
  type.kin = [type];
  context.unsettled.push({ type, range });
  return type;
}
