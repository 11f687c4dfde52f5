import type { Designator, Initializer, InitializerItem, InitializerList, NumberRun } from './ast.js';
import { compact } from './compact.js';
import { readAssignment } from './expressions.js';
import type { Reader } from './reader.js';
import { endOfItem } from './recovery.js';
import { canBeName } from './roles.js';

const NO_DESIGNATORS: readonly Designator[] = [];
const LONG_LIST = 64;

export function readInitializer(reader: Reader): Initializer {
  return reader.sees('{') ? readInitializerList(reader) : readAssignment(reader);
}

/** Each item is read apart, so a broken one costs a table only that entry. */
export function readInitializerList(reader: Reader): InitializerList {
  reader.nest();
  const first = reader.advance();
  const items: (InitializerItem | NumberRun)[] = [];
  while (!reader.sees('}')) {
    if (items.length >= LONG_LIST && isPlainNumber(reader, reader.at)) {
      items.push(readNumbers(reader));
      continue;
    }
    const item = reader.attempt(readItem, endOfItem);
    items.push('kind' in item ? { designators: NO_DESIGNATORS, value: item } : item);
    if (!reader.accept(',')) break;
  }
  reader.depth--;
  return { kind: 'initializer-list', first, last: reader.expect('}'), items: compact(items) };
}

function isPlainNumber(reader: Reader, at: number): boolean {
  return reader.textAt(at + 1) === ',' && reader.tokens[at].kind === 'number';
}

/** With the comma after the last. */
function readNumbers(reader: Reader): NumberRun {
  const first = reader.at;
  let last = first;
  while (isPlainNumber(reader, last + 2)) last += 2;
  reader.moveTo(last + 2);
  return { kind: 'numbers', first, last };
}

function readItem(reader: Reader): InitializerItem {
  let designators = NO_DESIGNATORS;
  if (reader.sees('.') || reader.sees('[')) {
    designators = readDesignators(reader);
    // GNU C allows `[index] value`.
    if (!reader.accept('=') && reader.textAt(reader.at - 1) !== ']') reader.expected("'='");
  } else if (reader.textAt(reader.at + 1) === ':' && canBeName(reader.role)) {
    designators = [{ kind: 'field', name: reader.nameAt(reader.advance()) }];
    reader.advance();
  }
  const value = readInitializer(reader);
  if (!reader.sees(',') && !reader.sees('}')) reader.expected("',' or '}'");
  return { designators, value };
}

export function readDesignators(reader: Reader): Designator[] {
  const designators: Designator[] = [];
  for (;;) {
    if (reader.accept('.')) {
      designators.push({ kind: 'field', name: reader.name("a member's name") });
    } else if (reader.accept('[')) {
      const index = readAssignment(reader);
      const end = reader.accept('...') ? readAssignment(reader) : undefined;
      reader.expect(']');
      designators.push({ kind: 'index', index, end });
    } else {
      return designators;
    }
  }
}
