import { LITERAL_TYPES } from './primitives.js';
import {
  checkSize,
  eachVariable,
  MAX_TYPE_SIZE,
  resolve,
  someType,
  TypeTooLarge,
  variable,
  type Type,
  type Variable,
} from './type.js';

/** Why two types do not unify. */
export type Clash =
  | { readonly kind: 'different' | 'circular' }
  | { readonly kind: 'equality' | 'escape'; readonly type: Type }
  | { readonly kind: 'field'; readonly label: string };

const DIFFERENT: Clash = { kind: 'different' };

/** The part of the type that does not admit equality, if any. Its variables are made to. */
function requireEquality(root: Type, mayConstrain = true): Type | undefined {
  const pending = [root];
  for (let size = 0, next; (next = pending.pop());) {
    if (++size > MAX_TYPE_SIZE) throw new TypeTooLarge();
    const type = resolve(next);
    if (type.kind === 'arrow' || (type.kind === 'constructed' && type.tycon.equality === 'never')) return type;
    if (type.kind !== 'variable') {
      if (type.kind === 'record' || type.tycon.equality !== 'always') pending.push(...type.args);
    } else if (mayConstrain && !type.needsEquality) {
      if (type.rigid || (type.choices?.length === 1 && type.choices[0] === 'real')) return type;
      type.needsEquality = true;
      pending.push(...(type.fields?.values() ?? []));
    }
  }
  return undefined;
}

/** Whether the type admits equality, given that its variables do. */
export function admitsEquality(type: Type): boolean {
  return requireEquality(type, false) === undefined;
}

/** Brings `type` into the scope of `target`, which is about to stand for it. */
function confine(target: Variable, type: Type): Clash | undefined {
  let clash: Clash | undefined;
  let hidesParts = false;
  someType(type, (part) => {
    hidesParts ||= part.kind === 'constructed' && part.tycon.representation !== undefined;
    if (part === target) clash = { kind: 'circular' };
    else if (part.kind === 'constructed' && part.tycon.declaredAt > target.declaredAt && !target.isDoubtful)
      clash = { kind: 'escape', type: part };
    else if (part.kind === 'variable') {
      part.level = Math.min(part.level, target.level);
      if (target.isDoubtful) part.isDoubtful ||= !part.rigid;
      else part.declaredAt = Math.min(part.declaredAt, target.declaredAt);
    }
    return clash !== undefined;
  });
  if (hidesParts && !clash) checkSize(type);
  const offender = !clash && target.needsEquality ? requireEquality(type) : undefined;
  return offender ? { kind: 'equality', type: offender } : clash;
}

function mergeVariables(from: Variable, into: Variable): Clash | undefined {
  if (into.rigid && (from.choices || from.fields)) return DIFFERENT;
  if ((from.choices && into.fields) || (from.fields && into.choices)) return DIFFERENT;
  const choices = from.choices?.filter((choice) => into.choices?.includes(choice) ?? true) ?? into.choices;
  if (choices?.length === 0) return DIFFERENT;
  if (choices?.[0] === 'real' && (from.needsEquality || into.needsEquality))
    return { kind: 'equality', type: LITERAL_TYPES.real };
  let clash = confine(from, into);
  for (const field of from.fields?.values() ?? []) clash ??= confine(into, field);
  if (clash) return clash;

  from.link = into;
  into.choices = choices;
  if (from.kin && from.kin !== into.kin) {
    const [fewer, more] = [from.kin, into.kin ?? [into]].sort((a, b) => a.length - b.length);
    for (const member of fewer) more.push(member);
    for (const member of [...fewer, into]) member.kin = more;
  }
  for (const [label, field] of from.fields ?? []) {
    const known = (into.fields ??= new Map()).get(label);
    if (known) clash ??= unifyParts(field, known);
    else into.fields.set(label, field);
  }
  return clash;
}

function bind(target: Variable, type: Type): Clash | undefined {
  if (type.kind === 'variable') {
    if (!target.rigid) return mergeVariables(target, type);
    return type.rigid ? DIFFERENT : mergeVariables(type, target);
  }
  if (target.rigid) return DIFFERENT;
  if (target.choices && !(type.kind === 'constructed' && target.choices.some((kind) => kind === type.tycon.literals)))
    return DIFFERENT;
  for (const [label, field] of target.fields ?? []) {
    if (type.kind !== 'record') return DIFFERENT;
    const index = type.labels.indexOf(label);
    const clash = index < 0 ? ({ kind: 'field', label } as const) : unifyParts(field, type.args[index]);
    if (clash) return clash;
  }
  const clash = confine(target, type);
  if (clash) return clash;
  target.link = type;
  return target.kin && type.kind === 'record' ? closeRecords(target.kin, type.labels) : undefined;
}

function closeRecords(kin: readonly Variable[], labels: readonly string[]): Clash | undefined {
  for (const member of kin) {
    const { fields, link, level, declaredAt, needsEquality } = member;
    if (link || !fields) continue;
    const label = [...fields.keys()].find((name) => !labels.includes(name));
    if (label !== undefined) return { kind: 'field', label };
    const args = labels.map((name) => fields.get(name) ?? { ...variable(level, declaredAt), needsEquality });
    member.link = { kind: 'record', labels, args };
  }
  return undefined;
}

export function haveSameForm(a: Type, b: Type): boolean {
  if (a.kind === 'constructed') return b.kind === 'constructed' && a.tycon.key === b.tycon.key;
  if (a.kind !== 'record' || b.kind !== 'record') return a.kind === b.kind;
  if (a.labels === b.labels) return true;
  return a.labels.length === b.labels.length && a.labels.every((label, index) => label === b.labels[index]);
}

/** How many parts the unification under way has met. */
let partsMet = 0;

export function unify(first: Type, second: Type): Clash | undefined {
  partsMet = 0;
  return unifyParts(first, second);
}

function unifyParts(first: Type, second: Type): Clash | undefined {
  if (++partsMet > MAX_TYPE_SIZE) throw new TypeTooLarge();
  const a = resolve(first);
  const b = resolve(second);
  if (a === b) return undefined;
  if (a.kind === 'variable') return bind(a, b);
  if (b.kind === 'variable') return bind(b, a);
  if (!haveSameForm(a, b) || a.args.length !== b.args.length) return DIFFERENT;
  for (let index = 0; index < a.args.length; index++) {
    const clash = unifyParts(a.args[index], b.args[index]);
    if (clash) return clash;
  }
  return undefined;
}

/** After an error, so that what follows from it is not reported too. */
export function doubt(type: Type): void {
  eachVariable(type, (part) => (part.isDoubtful ||= !part.rigid));
}
