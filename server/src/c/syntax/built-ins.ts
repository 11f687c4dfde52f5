/** Forms that look like calls but take types or member names, which the grammar lacks or has only in part. */
import type { Designator, Expression, GenericAssociation } from './ast.js';
import { readTypeName } from './declarators.js';
import { readAssignment, readTypeOrExpression } from './expressions.js';
import { readDesignators } from './initializers.js';
import type { Reader } from './reader.js';

export function readBuiltIn(reader: Reader): Expression {
  const { at: first, text } = reader;
  reader.moveTo(first + 2);
  switch (text) {
    case '_Generic': {
      const control = readTypeOrExpression(reader);
      const associations: GenericAssociation[] = [];
      while (reader.accept(',')) {
        const type = reader.accept('default') ? undefined : readTypeName(reader);
        reader.expect(':');
        associations.push({ type, value: readAssignment(reader) });
      }
      return { kind: 'generic', first, last: reader.expect(')'), control, associations };
    }
    case '__builtin_choose_expr': {
      const condition = readAssignment(reader);
      const then = readNext(reader, readAssignment);
      const otherwise = readNext(reader, readAssignment);
      return { kind: 'choose', first, last: reader.expect(')'), condition, then, else: otherwise };
    }
    case '__builtin_types_compatible_p': {
      const left = readTypeName(reader);
      const right = readNext(reader, readTypeName);
      return { kind: 'types-compatible', first, last: reader.expect(')'), left, right };
    }
    case '__builtin_va_arg':
    case 'va_arg': {
      const list = readAssignment(reader);
      const type = readNext(reader, readTypeName);
      return { kind: 'va-arg', first, last: reader.expect(')'), list, type };
    }
    default: {
      const type = readTypeName(reader);
      const path = readNext(reader, readMemberPath);
      return { kind: 'offsetof', first, last: reader.expect(')'), type, path };
    }
  }
}

function readNext<T>(reader: Reader, read: (reader: Reader) => T): T {
  reader.expect(',');
  return read(reader);
}

function readMemberPath(reader: Reader): Designator[] {
  return [{ kind: 'field', name: reader.name("a member's name") }, ...readDesignators(reader)];
}
