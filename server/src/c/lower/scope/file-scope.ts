/** The names of a translation unit. A declaration is parsed and elaborated when one of its names is first needed. */
import type { Attributes } from '../../ir/unit.js';
import { isInSourceFile, tagNamedBy, type DeclaredName, type TopLevel } from '../../syntax/top-level.js';
import { composite } from '../../types/relations.js';
import type { Target } from '../../types/target.js';
import { recordType, type CType, type RecordType } from '../../types/type.js';
import { mergeAttributes, NO_ATTRIBUTES } from '../declarations/attributes.js';
import { elaborate, type Declared } from '../declarations/elaborate.js';
import type { Binding } from './bindings.js';
import { Environment } from './environment.js';

/** One declaration of a name. */
export interface Occurrence {
  readonly name: DeclaredName;
  /** An index into `FileScope.declarations`. */
  readonly position: number;
  readonly earlier: Occurrence | undefined;
  /** What this and the earlier ones together make of the name. */
  binding: Binding | undefined;
  /** In the last one, all of them. */
  all: readonly Occurrence[] | undefined;
}

interface Elaborated {
  readonly environment: Environment;
  /** By the token of their name. */
  readonly objects: Map<number, Declared>;
}

/** How many elaborations may wait for one another before the earlier declarations are done in order instead. */
const MAX_WAITING = 24;

export class FileScope {
  /** Where each function or variable is defined, once that has been asked. */
  readonly definitions = new Map<string, Occurrence | undefined>();
  private readonly latest = new Map<string, Occurrence>();
  private readonly tagPositions = new Map<string, number>();
  private readonly namedInHeaders = new Set<string>();
  private readonly records = new Map<string, RecordType>();
  private readonly elaborated: (Elaborated | undefined)[];
  /** The declaration being elaborated, which sees only those before it. Code sees the whole file. */
  private position = Infinity;
  private waiting = 0;
  private doneInOrder = 0;

  constructor(
    readonly target: Target,
    readonly declarations: readonly TopLevel[],
  ) {
    this.elaborated = new Array<Elaborated | undefined>(declarations.length).fill(undefined);
    for (let position = 0; position < declarations.length; position++) {
      const tag = tagNamedBy(declarations[position]);
      if (tag !== undefined && !isInSourceFile(declarations[position])) this.namedInHeaders.add(tag);
      for (const name of declarations[position].names) {
        const { text } = name;
        if (name.kind !== 'tag') {
          this.latest.set(text, { name, position, earlier: this.latest.get(text), binding: undefined, all: undefined });
        } else if (name.defined && !this.tagPositions.has(text)) this.tagPositions.set(text, position);
      }
    }
  }

  /** The declarations of a name, in order. */
  occurrences(name: string): readonly Occurrence[] {
    const latest = this.latest.get(name);
    if (!latest) return [];
    if (latest.all) return latest.all;
    const all: Occurrence[] = [];
    for (let each: Occurrence | undefined = latest; each; each = each.earlier) all.push(each);
    return (latest.all = all.reverse());
  }

  lookUp(name: string): Binding | undefined {
    let occurrence = this.latest.get(name);
    while (occurrence && occurrence.position >= this.position) occurrence = occurrence.earlier;
    return occurrence && (occurrence.binding ?? this.bind(occurrence));
  }

  /** The struct or union with this tag, be it complete or not. */
  record(tag: string, union: boolean): RecordType {
    const name = `${union ? 'union' : 'struct'} ${tag}`;
    let type = this.records.get(name);
    if (type) return type;
    this.records.set(name, (type = recordType(union, tag)));
    const position = this.tagPositions.get(tag);
    if (position !== undefined) {
      type.record.isPrivate = this.namedInHeaders.has(tag) && isInSourceFile(this.declarations[position]);
      type.record.complete = () => {
        if (position < this.position) this.elaboration(position);
      };
    }
    return type;
  }

  definesTag(tag: string): boolean {
    return this.tagPositions.has(tag);
  }

  /** Whether the declaration being elaborated is the first to define this tag. */
  definesFirst(tag: string): boolean {
    return this.tagPositions.get(tag) === this.position;
  }

  enumeration(tag: string): CType | undefined {
    const position = this.tagPositions.get(tag);
    if (position === undefined || position >= this.position) return undefined;
    return this.elaboration(position).environment.tags.get(tag);
  }

  elaboration(position: number): Elaborated {
    if (this.waiting === MAX_WAITING && !this.elaborated[position]) {
      this.waiting++;
      while (this.doneInOrder < position) this.elaboration(this.doneInOrder++);
      this.waiting--;
    }
    return this.elaborated[position] ?? this.elaborate(position);
  }

  private elaborate(position: number): Elaborated {
    const result: Elaborated = { environment: new Environment(this, this.declarations[position]), objects: new Map() };
    const outer = this.position;
    this.elaborated[position] = result;
    this.position = position;
    this.waiting++;
    try {
      elaborate(result.environment, result.objects);
    } finally {
      this.waiting--;
      this.position = outer;
    }
    return result;
  }

  private bind(last: Occurrence): Binding | undefined {
    const unbound: Occurrence[] = [];
    for (let each: Occurrence | undefined = last; each && !each.binding; each = each.earlier) unbound.push(each);
    for (const occurrence of unbound.reverse()) {
      const own = this.elaboration(occurrence.position).environment.names.get(occurrence.name.text);
      occurrence.binding = combine(occurrence.earlier?.binding, own ?? this.unreadable(occurrence.name));
    }
    return last.binding;
  }

  /** What a name means if its declaration could not be parsed. */
  private unreadable({ kind, text }: DeclaredName): Binding {
    const { unknown, unknownFunction, int } = this.target;
    if (kind === 'typedef') return { kind: 'type', type: unknown };
    if (kind === 'enumerator') return { kind: 'constant', type: int, constant: undefined };
    const type = kind === 'function' ? unknownFunction : unknown;
    return { kind: 'symbol', type, id: text, attributes: NO_ATTRIBUTES, constant: undefined };
  }
}

function combine(earlier: Binding | undefined, later: Binding): Binding {
  if (earlier?.kind !== 'symbol' || later.kind !== 'symbol') return later;
  const attributes: Attributes = mergeAttributes(earlier.attributes, later.attributes);
  const constant = later.constant ?? earlier.constant;
  return { kind: 'symbol', type: composite(earlier.type, later.type), id: later.id, attributes, constant };
}
