/** A set of values as a regular tree grammar. */
import type { SetExpr } from '../../../../solver/src/index.js';
import { printType } from '../types/print.js';
import { isTuple, type Type } from '../types/type.js';
import type { Flows } from './flows.js';
import { hasType, typeOfPart } from './typing.js';
import type { Value } from './value.js';

/** Past these, the rest of a set is shown as `_`. */
const MAX_NONTERMINALS = 300;
const MAX_PRODUCTIONS = 100;
const MAX_LINES = 40;
const MAX_INLINED = 80;

export interface Production {
  readonly value: Value;
  readonly parts: readonly Nonterminal[];
}

export interface Nonterminal {
  productions: Production[];
}

/** A value's text, and what the text around it needs to know. */
export interface Phrase {
  readonly text: string;
  /** It needs parentheses as an operand. */
  readonly isInfix?: boolean;
  /** If it is a whole list: its elements, joined. */
  readonly elements?: string;
  /** If it is a pair. */
  readonly pair?: readonly Phrase[];
}

const ANYTHING: Production = { value: { kind: 'any', parts: [] }, parts: [] };

/** Drops what describes no value, because one of its parts has none. A cell may be empty. */
function prune(all: readonly Nonterminal[]): void {
  const inhabited = new Set<Nonterminal>();
  const isInhabited = ({ value, parts }: Production): boolean =>
    value.kind === 'cell' || (value.kind === 'vector' && !value.isExact) || parts.every((part) => inhabited.has(part));
  for (let known = -1; known < inhabited.size;) {
    known = inhabited.size;
    for (const nonterminal of all.toReversed())
      if (nonterminal.productions.some(isInhabited)) inhabited.add(nonterminal);
  }
  for (const nonterminal of all) nonterminal.productions = nonterminal.productions.filter(isInhabited);
}

/** A set, and the type of the place that it is asked about. */
export interface TypedSet {
  readonly set: SetExpr;
  readonly type: Type | undefined;
}

/** The nonterminals that describe the union of `sets`, the start first. Equal sets of one type share one. */
export function grammarOf(flows: Flows, sets: readonly TypedSet[]): Nonterminal[] {
  const known = new Map<string, Nonterminal>();
  const pending: [Nonterminal, [Value, Type | undefined][]][] = [];
  const anything = { productions: [ANYTHING] };
  const nonterminalOf = (parts: readonly TypedSet[]): Nonterminal => {
    const members = new Map<string, [SetExpr, Type | undefined]>();
    for (const { set, type } of parts) {
      const spelling = type ? printType(type) : '';
      for (const source of flows.sourcesOf(set)) {
        const value = flows.valueOf(source);
        if (hasType(value, type)) members.set(`${source} ${value.parts.length > 0 ? spelling : ''}`, [source, type]);
      }
    }
    const sorted = [...members].sort(([, [a]], [, [b]]) => a - b);
    const key = sorted.map(([name]) => name).join();
    let nonterminal = known.get(key);
    if (nonterminal || known.size >= MAX_NONTERMINALS) return nonterminal ?? anything;
    known.set(key, (nonterminal = { productions: [] }));
    pending.push([nonterminal, sorted.map(([, [source, type]]) => [flows.valueOf(source), type])]);
    return nonterminal;
  };
  const start = nonterminalOf(sets);
  const bySet = new Map<string, Nonterminal>();
  const partOf = (set: SetExpr, type: Type | undefined): Nonterminal => {
    const key = `${set} ${type ? printType(type) : ''}`;
    return bySet.get(key) ?? bySet.set(key, nonterminalOf([{ set, type }])).get(key) ?? anything;
  };
  for (const [nonterminal, values] of pending) {
    const kept = values.filter(([value], index) => index < MAX_PRODUCTIONS || value.kind === 'unknown');
    nonterminal.productions = kept.map(([value, type]) => ({
      value,
      parts: value.parts.map((part, index) => partOf(part, typeOfPart(value, type, index))),
    }));
    if (kept.length < values.length) nonterminal.productions.push(ANYTHING);
  }
  prune([...known.values(), anything]);

  const reached = new Set([start]);
  for (const { productions } of reached)
    for (const { parts } of productions) for (const part of parts) reached.add(part);
  return [...reached];
}

function operand({ text, isInfix }: Phrase): string {
  return isInfix ? `(${text})` : text;
}

function applied(name: string, argument: Phrase): Phrase {
  const isBracketed = !argument.isInfix && /^[({[]/.test(argument.text);
  return { text: isBracketed ? name + argument.text : `${name}(${argument.text})` };
}

function phraseOfConstructor(name: string, [payload]: readonly (Phrase | undefined)[]): Phrase {
  if (!payload) return name === 'nil' ? { text: '[]', elements: '' } : { text: name };
  if (name !== '::' || !payload.pair) return applied(name === '::' ? 'op::' : name, payload);
  const [head, tail] = payload.pair;
  if (tail.elements === undefined) return { text: `${operand(head)}::${tail.text}`, isInfix: true };
  const elements = tail.elements ? `${head.text},${tail.elements}` : head.text;
  return { text: `[${elements}]`, elements };
}

/** In Standard ML syntax, without spaces. `_` is any value of its type, and `?` one from code that was not read. */
export function phraseOf(value: Value, parts: readonly Phrase[]): Phrase {
  const texts = parts.map(({ text }) => text);
  switch (value.kind) {
    case 'literal':
      return { text: value.text };
    case 'any':
    case 'unknown':
      return { text: value.kind === 'any' ? '_' : '?' };
    case 'stream':
      return { text: value.name };
    case 'function':
      return { text: value.callee.name };
    case 'record':
      if (isTuple(value.labels)) return { text: `(${texts.join()})`, pair: parts.length === 2 ? parts : undefined };
      return { text: `{${value.labels.map((label, index) => `${label}=${texts[index]}`).join()}}` };
    case 'construct':
      return phraseOfConstructor(value.name, parts);
    case 'cell':
      return applied(value.name, parts[0]);
    case 'vector':
      return value.isExact ? { text: `#[${texts.join()}]` } : applied('vector', parts[0]);
    case 'operation': {
      if (parts.length === 1) return { text: `${value.name}(${texts[0]})` };
      const isWord = /^\w/.test(value.name);
      const [left, right] = parts.map((part) =>
        isWord || part.text.startsWith('~') ? `(${part.text})` : operand(part),
      );
      return { text: left + value.name + right, isInfix: true };
    }
  }
}

/** One rule a line. A nonterminal with one short production is written out where it is used. */
export function printGrammar([start]: readonly Nonterminal[]): string {
  const names = new Map([[start, 'V']]);
  const open = new Set<Nonterminal>();
  const inlined = new Map<Nonterminal, Phrase>();
  const phrase = ({ value, parts }: Production): Phrase => phraseOf(value, parts.map(mention));
  const mention = (nonterminal: Nonterminal): Phrase => {
    const { productions } = nonterminal;
    if (productions.length === 0) return { text: '' };
    if (productions.length === 1 && !names.has(nonterminal) && !open.has(nonterminal)) {
      open.add(nonterminal);
      const written = inlined.get(nonterminal) ?? phrase(productions[0]);
      inlined.set(nonterminal, written);
      open.delete(nonterminal);
      if (!names.has(nonterminal) && (written.text.length <= MAX_INLINED || written.pair)) return written;
    }
    if (!names.has(nonterminal)) names.set(nonterminal, `V${names.size}`);
    return { text: names.get(nonterminal) ?? '' };
  };

  const lines: string[] = [];
  for (const [{ productions }, name] of names) {
    if (lines.length === MAX_LINES) return [...lines, '…'].join('\n');
    const alternatives = [...new Set(productions.map((production) => phrase(production).text))];
    alternatives.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    lines.push(`${name} ::= ${alternatives.join(' | ') || '(* no value *)'}`);
  }
  return lines.join('\n');
}
