/** Reads what `whither facts` writes. These are the fields that the examples use; docs/facts.md has all. */
import { createInterface } from 'node:readline';

export type Id = number;

export interface Located {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface ProgramObject extends Located {
  readonly kind: 'object';
  readonly id: Id;
  readonly class: string;
  readonly name: string;
  readonly definition?: string;
  readonly in?: Id;
}

export type Statement = Located & { readonly in: Id; readonly local?: string } & (
    | { readonly kind: 'address' | 'allocation'; readonly to: Id; readonly object: Id }
    | { readonly kind: 'copy' | 'offset' | 'member' | 'load' | 'store' | 'block'; readonly to: Id; readonly from: Id }
    | { readonly kind: 'parameter'; readonly to: Id; readonly index: number; readonly rest?: true }
    | { readonly kind: 'return' | 'escape'; readonly from: Id }
    | { readonly kind: 'unknown'; readonly to: Id }
    | {
        readonly kind: 'call';
        readonly to?: Id;
        readonly callee: Id;
        readonly indirect: boolean;
        readonly arguments: readonly (Id | null)[];
      }
  );

export interface Facts {
  readonly objects: ReadonlyMap<Id, ProgramObject>;
  /** By the function, or the variable whose initialiser they are. */
  readonly bodies: ReadonlyMap<Id, readonly Statement[]>;
  /** How many arguments the longest call has. */
  readonly arity: number;
}

/** Stands for all that code which was not analysed can make. */
export const OUTSIDE: ProgramObject = { kind: 'object', id: 0, class: 'outside', name: '(outside)' };

function isVersionOne(header: string): boolean {
  try {
    const { format, version } = JSON.parse(header);
    return format === 'whither-facts' && version === 1;
  } catch {
    return false;
  }
}

export async function readFacts(input: NodeJS.ReadableStream): Promise<Facts> {
  const objects = new Map([[OUTSIDE.id, OUTSIDE]]);
  const bodies = new Map<Id, Statement[]>();
  let [arity, hasHeader] = [0, false];
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    if (!hasHeader && !(hasHeader = isVersionOne(line))) break;
    const fact = JSON.parse(line);
    if (fact.kind === 'object') objects.set(fact.id, fact);
    else if ('in' in fact) (bodies.get(fact.in) ?? bodies.set(fact.in, []).get(fact.in))?.push(fact);
    if (fact.kind === 'call') arity = Math.max(arity, fact.arguments.length);
  }
  if (!hasHeader) throw new Error('the input is not version 1 of what `whither facts` writes');
  return { objects, bodies, arity };
}

/** A function that remembers its answers. */
export function memo<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => (made.has(key) ? made : made.set(key, make(key))).get(key) as Value;
}
