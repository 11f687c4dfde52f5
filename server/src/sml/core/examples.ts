/** The forms that a pattern can test for, and examples of them in Standard ML syntax. */
import { CONS, NIL } from '../types/primitives.js';
import { isTuple, resolve, type Constructor } from '../types/type.js';
import type { Pattern } from './terms.js';

const CHARACTERS = 256;

export interface Example {
  readonly text: string;
  /** It needs parentheses as an argument. */
  readonly isCompound?: boolean;
  /** If it is a tuple. */
  readonly parts?: readonly Example[];
}

export const ANYTHING: Example = { text: '_' };

export function asArgument({ text, isCompound }: Example): string {
  return isCompound ? `(${text})` : text;
}

/** Equal for patterns of one type that test for the same. */
export function nameOfForm(pattern: Pattern): string {
  if (pattern.kind === 'construct') return pattern.constructor.name;
  if (pattern.kind === 'exception') return pattern.exception.key;
  return pattern.kind === 'literal' ? pattern.text : pattern.kind === 'vector' ? String(pattern.items.length) : '';
}

/** How many the pattern's type has. */
export function formsOf(pattern: Pattern): number {
  if (pattern.kind === 'record') return 1;
  if (pattern.kind === 'construct') return pattern.constructor.owner.constructors.length;
  return pattern.kind === 'literal' && pattern.text.startsWith('#') ? CHARACTERS : Infinity;
}

function applied(name: string, argument: Example | undefined): Example {
  return argument ? { text: `${name} ${asArgument(argument)}`, isCompound: true } : { text: name };
}

function constructed(constructor: Constructor, argument: Example | undefined): Example {
  if (constructor !== CONS) return applied(constructor === NIL ? '[]' : constructor.name, argument);
  const [head, tail] = argument?.parts ?? [ANYTHING, ANYTHING];
  if (tail.text.startsWith('[') && !tail.isCompound)
    return { text: `[${head.text}${tail.text === '[]' ? '' : ', '}${tail.text.slice(1)}` };
  return { text: `${asArgument(head)} :: ${tail.text}`, isCompound: true };
}

/** The form of `head`, with these parts. `labels` are theirs, in a record. */
export function exampleOf(head: Pattern, labels: readonly string[], parts: readonly Example[]): Example {
  const texts = parts.map(({ text }) => text);
  if (head.kind === 'construct') return constructed(head.constructor, parts.at(0));
  if (head.kind === 'exception') return applied(head.exception.name, parts.at(0));
  if (head.kind === 'vector') return { text: `#[${texts.join(', ')}]` };
  if (head.kind !== 'record') return { text: nameOfForm(head) };
  const type = resolve(head.type);
  const isWhole = type.kind === 'record' && type.labels.length === labels.length;
  if (isWhole && isTuple(labels)) return { text: `(${texts.join(', ')})`, parts };
  const fields = labels.flatMap((label, index) => (parts[index] === ANYTHING ? [] : `${label} = ${texts[index]}`));
  return { text: `{${[...fields, ...(isWhole && fields.length === labels.length ? [] : ['...'])].join(', ')}}` };
}

function nthLiteral(like: string, index: number): string {
  if (like.startsWith('"')) return `"${'a'.repeat(index)}"`;
  if (!like.startsWith('#')) return `${like.startsWith('0w') ? '0w' : ''}${index}`;
  const code = ('a'.charCodeAt(0) + index) % CHARACTERS;
  const character = String.fromCharCode(code);
  return `#"${/[ !#-[\]-~]/.test(character) ? character : `\\${String(code).padStart(3, '0')}`}"`;
}

/** A form of the type of `head` that is none of those `taken`. */
export function exampleBesides(head: Pattern, taken: ReadonlyMap<string, unknown>): Example {
  if (head.kind === 'construct') {
    const other = head.constructor.owner.constructors.find(({ name }) => !taken.has(name));
    return other ? constructed(other, other.payload && ANYTHING) : ANYTHING;
  }
  if (head.kind !== 'literal' && head.kind !== 'vector') return ANYTHING;
  const nth = (index: number): string => (head.kind === 'literal' ? nthLiteral(head.text, index) : String(index));
  let index = 0;
  while (index < taken.size && taken.has(nth(index))) index++;
  return head.kind === 'literal'
    ? { text: nth(index) }
    : exampleOf(
        head,
        [],
        Array.from({ length: index }, () => ANYTHING),
      );
}
