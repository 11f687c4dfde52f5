import { Kind } from './kinds.js';
import type { Store } from './store.js';

/** Text, an expression that is still to be printed, or something to do when the printer gets this far. */
export type Piece = string | number | (() => void);

/** Shared parts make the text of an expression exponentially long, so it is cut here. */
const LONGEST = 10_000;

/** Prints in the syntax of the constraint language, without spaces. `expand` may print a part in its own way. */
export function print(store: Store, root: number, expand?: (expr: number) => Piece[] | undefined): string {
  let text = '';
  const pending: Piece[] = [root];
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (text.length > LONGEST) return `${text}…`;
    if (typeof piece === 'string') text += piece;
    else if (typeof piece === 'function') piece();
    else for (const part of (expand?.(piece) ?? piecesOf(store, piece)).reverse()) pending.push(part);
  }
  return text;
}

export function separated(items: readonly Piece[], separator: string): Piece[] {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

function applied(name: string, args: readonly Piece[]): Piece[] {
  return args.length === 0 ? [name] : [`${name}(`, ...separated(args, ','), ')'];
}

function piecesOf(store: Store, expr: number): Piece[] {
  const operands = store.operands(expr);
  const head = store.head(expr);
  switch (store.kind(expr)) {
    case Kind.Zero:
      return ['0'];
    case Kind.One:
      return ['1'];
    case Kind.Apply:
      return applied(store.constructorOf(expr).name, operands);
    case Kind.Union:
      return separated(operands, '|');
    case Kind.Intersection:
      return separated(operands, '&').flatMap((piece) =>
        typeof piece === 'number' && store.kind(piece) === Kind.Union ? ['(', piece, ')'] : piece,
      );
    case Kind.Heads: {
      const { negated, heads } = store.headSets.values[head];
      const names = [...heads].map((one) => (one < 0 ? store.name(~one) : store.constructors[one].name)).sort();
      return [negated ? `~{${names.join()}}` : names.join('|')];
    }
    case Kind.Schema:
      return [store.schemas[head].name];
    case Kind.Row:
      return rowPieces(store, expr);
    case Kind.Select:
    case Kind.Projection: {
      const { name, pattern, projects } = store.selectors[head];
      if (projects !== undefined)
        return applied(name, [projects.constructor.name, `${projects.index + 1}`, operands[0]]);
      return applied(name, pattern === undefined ? operands : [operands[0], pattern]);
    }
    case Kind.Hook:
      return ['hook'];
    case Kind.When:
      return ['when(', operands[0], ',', operands[1], '<=', operands[2], ')'];
    case Kind.Call:
      return applied(store.calls.values[head].splits ? 'callEach' : 'call', operands);
    case Kind.Argument:
      return applied('argument', [`${head + 1}`, operands[1]]);
    case Kind.Inhabited:
      return applied('inhabited', operands);
    case Kind.IfConstructed:
      return applied('ifConstructed', operands);
    case Kind.SameShape:
      return applied('shape', operands);
    default:
      return [store.name(expr) ?? `_${expr}`];
  }
}

const ENDINGS = { closed: '', minimal: ';0', maximal: ';1', variable: ';' };

function rowPieces(store: Store, row: number): Piece[] {
  const { labels, ending } = store.rowShapes.values[store.head(row)];
  const fields = labels.flatMap((label, at) => [`${at === 0 ? '' : ','}${label}:`, store.operand(row, at)]);
  return ['[', ...fields, ENDINGS[ending], ...store.operands(row).slice(labels.length), ']'];
}
