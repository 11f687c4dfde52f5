/** Characters and strings. */
import { indexOf, isTrue, list, payloadOf, textOf, truth, type Datum } from '../data.js';
import { itemsOf, tupled, type Call, type Model, type Models } from './model.js';
import { sequenceModels, STRING } from './sequences.js';

function joined(call: Call, parts: readonly Datum[], separator = ''): string {
  const texts = parts.map(textOf);
  call.charge(texts.reduce((sum, text) => sum + (text.length + separator.length) / 16, 0));
  return texts.join(separator);
}

export function charactersOf(call: Call, text: Datum): string[] {
  call.charge(textOf(text).length);
  return textOf(text).split('');
}

export function fieldsOf(call: Call, isDelimiter: Datum, text: Datum): string[] {
  const fields = [''];
  for (const character of charactersOf(call, text)) {
    if (isTrue(call.apply(isDelimiter, character))) fields.push('');
    else fields[fields.length - 1] += character;
  }
  return fields;
}

export function cut(call: Call, whole: Datum, from: Datum, count: Datum | undefined): string {
  const [text, start] = [textOf(whole), indexOf(from)];
  const end = count === undefined ? text.length : start + indexOf(count);
  return start >= 0 && start <= end && end <= text.length ? text.slice(start, end) : call.fail('Subscript');
}

function containing(holds: (text: string, part: string) => boolean): Model {
  return (call, part, text) => {
    call.noteComparison(part, text);
    return truth(holds(textOf(text), textOf(part)));
  };
}

export const STRINGS: Models = {
  ...sequenceModels(STRING),
  '^': tupled((call, ...parts) => joined(call, parts)),
  size: (_, text) => BigInt(textOf(text).length),
  str: (_, character) => character,
  implode: (call, characters) => joined(call, itemsOf(call, characters)),
  explode: (call, text) => list(charactersOf(call, text)),
  concatWith: (call, separator, parts) => joined(call, itemsOf(call, parts), textOf(separator)),
  translate: (call, callee, text) =>
    joined(
      call,
      charactersOf(call, text).map((character) => call.apply(callee, character)),
    ),
  substring: tupled(cut),
  extract: tupled((call, text, start, count) => cut(call, text, start, payloadOf(count))),
  fields: (call, isDelimiter, text) => list(fieldsOf(call, isDelimiter, text)),
  tokens: (call, isDelimiter, text) => list(fieldsOf(call, isDelimiter, text).filter((field) => field !== '')),
  isPrefix: containing((text, part) => text.startsWith(part)),
  isSuffix: containing((text, part) => text.endsWith(part)),
  isSubstring: containing((text, part) => text.includes(part)),
};

const CLASSES = {
  isDigit: /\d/,
  isHexDigit: /[\dA-Fa-f]/,
  isAlpha: /[A-Za-z]/,
  isAlphaNum: /[\dA-Za-z]/,
  isLower: /[a-z]/,
  isUpper: /[A-Z]/,
  isSpace: /[\t-\r ]/,
  isPrint: /[ -~]/,
};

export const CHARACTERS: Models = {
  ord: (_, character) => BigInt(textOf(character).charCodeAt(0)),
  chr: (call, code) =>
    indexOf(code) >= 0 && indexOf(code) < 256 ? String.fromCharCode(indexOf(code)) : call.fail('Chr'),
  contains: (_, text, character) => truth(textOf(text).includes(textOf(character))),
  toLower: (_, character) => textOf(character).replace(/[A-Z]/, (letter) => letter.toLowerCase()),
  toUpper: (_, character) => textOf(character).replace(/[a-z]/, (letter) => letter.toUpperCase()),
  ...Object.fromEntries(
    Object.entries(CLASSES).map(([name, members]): [string, Model] => [
      name,
      (_, character) => truth(members.test(textOf(character))),
    ]),
  ),
};
