import { type Name, Rejection } from './syntax.js';

interface Token extends Name {
  readonly kind: 'name' | 'number' | 'symbol' | 'end';
}

const TOKEN = /(#.*)|([\p{L}_][\p{L}\p{N}\p{M}_']*)|(\d+)|<=|\?=|\S/gsu;

/** The tokens of one line, and a cursor into them. */
export class Tokens {
  readonly #tokens: Token[] = [];
  readonly #end: Token;
  #at = 0;

  constructor(line: string, offset: number) {
    for (const { 0: text, 1: comment, 2: name, 3: number, index } of line.matchAll(TOKEN)) {
      const kind = name ? 'name' : number ? 'number' : 'symbol';
      if (!comment) this.#tokens.push({ kind, text, start: offset + index, end: offset + index + text.length });
    }
    const end = this.#tokens.at(-1)?.end ?? offset;
    this.#end = { kind: 'end', text: '', start: end, end };
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#at + ahead] ?? this.#end;
  }

  next(): Token {
    return this.#tokens[this.#at++] ?? this.#end;
  }

  /** Where the last token that was read ends. */
  get end(): number {
    return (this.#tokens[this.#at - 1] ?? this.#end).end;
  }

  accept(text: string): boolean {
    const found = this.peek().text === text;
    if (found) this.#at++;
    return found;
  }

  expect(text: string, expected = `\`${text}\``): void {
    if (!this.accept(text)) this.fail(expected);
  }

  name(expected: string): Name {
    if (this.peek().kind !== 'name') this.fail(expected);
    const { text, start, end } = this.next();
    return { text, start, end };
  }

  /** One or more items, with `separator` between them. */
  list<Item>(separator: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  fail(expected: string): never {
    const found = this.peek();
    const shown = found.kind === 'end' ? 'the line ends' : `found \`${found.text}\``;
    throw new Rejection(found, 'syntax', `expected ${expected}, but ${shown}`);
  }
}
