/** A lowered translation unit. */
import type { Finding, Span } from '../../analysis/findings.js';
import type { CallbackDescription } from '../../analysis/language.js';
import type { FileSystem } from '../points-to/field/file/system.js';
import type { Place } from './instructions.js';
import type { Blocks } from './packed/blocks.js';
import type { Instructions } from './packed/instructions.js';
import type { LocalNames } from './packed/local-names.js';
import type { FunctionLayout, RecordLayout, LayoutType } from './layout-type.js';

/** What the declarations of a symbol promise, taken together. */
export interface Attributes {
  readonly noReturn?: boolean;
  readonly returnsTwice?: boolean;
  readonly malloc?: boolean;
  readonly returnsNonNull?: boolean;
  readonly returnsNullable?: boolean;
  /** Parameters that must not be null, counted from 0. */
  readonly nonNull?: readonly number[];
  /** Parameters that are declared to accept null. */
  readonly nullable?: readonly number[];
  readonly weak?: boolean;
  /** The id of the symbol that this one is another name for. */
  readonly alias?: string;
  /** A constructor or destructor: it runs though nothing calls it. */
  readonly runsUncalled?: boolean;
  /** The section that a variable is put in, for the linker to gather. */
  readonly section?: string;
  /** These two are what the project's configuration says. */
  readonly callbacks?: readonly CallbackDescription[];
  readonly isModelled?: boolean;
}

/** A function, or a variable with static storage, that the unit defines or uses. */
export interface CSymbol {
  /** Unique in the unit, and free of positions: the name, or `function.name` (`.2`, `.3`…) for one inside a function. */
  readonly id: string;
  readonly name: string;
  readonly layout: LayoutType;
  /** Other units can name it. */
  readonly external: boolean;
  /** The unit has its body, or a definition of the variable, be it tentative. */
  readonly defined: boolean;
  /** A definition that other units may repeat: `inline`, or a variable with no initialiser. */
  readonly repeatable: boolean;
  /** A `const` variable. */
  readonly readOnly: boolean;
  /** It is declared in a system header. */
  readonly system: boolean;
  /** For each parameter of a function, whether it points to `const`. */
  readonly constParameters: readonly boolean[];
  readonly attributes: Attributes;
  /** Its name in its definition, else in its first declaration. Absent if implicit or built in. */
  readonly span: Span | undefined;
}

/** A local that lives in memory, a compound literal, or a temporary record. */
export interface Slot {
  /** Empty for what has no name. */
  readonly name: string;
  readonly layout: LayoutType;
  readonly place: Place;
}

export interface Places {
  readonly files: readonly string[];
  /** Three numbers a place: an index into `files`, start and end. */
  readonly spans: Int32Array;
}

/** Each expression or declared name of pointer or function type that the user can point at. */
export interface Mentions {
  readonly pointees: readonly LayoutType[];
  /**
   * Five numbers a mention: the place of the whole expression; the place of the token that stands for it (its name,
   * member name, operator or either bracket); a `Value`; an index into `pointees`; and `MentionFlag`s.
   */
  readonly rows: Int32Array;
  /** The uses of locals that are not in memory, which leave no instruction: the local's place, and a `localUse`. */
  readonly locals: Int32Array;
}

export const LOCAL_USES = ['declaration', 'read', 'write'] as const;

export function localUse(place: Place, kind: (typeof LOCAL_USES)[number]): number {
  return place * LOCAL_USES.length + LOCAL_USES.indexOf(kind);
}

export const MENTION_WIDTH = 5;

export const MentionFlag = {
  /** The value is the address of the pointer that is meant, as for the name in a global's declaration. */
  InMemory: 1,
  /** Its token came from a macro's body. */
  FromMacro: 2,
} as const;

/** `record.members[member]`. */
export interface MemberRef {
  readonly record: RecordLayout;
  readonly member: number;
}

/** The code of a function, or of the initialiser of a variable with static storage. Block 0 is the entry. */
export interface Body {
  /** The `CSymbol.id` of the function or variable. */
  readonly symbol: string;
  /** Absent for an initialiser. */
  readonly signature: FunctionLayout | undefined;
  /** It is written in a system header, or built in. */
  readonly system: boolean;
  readonly instructions: Instructions;
  readonly blocks: Blocks;
  readonly slots: readonly Slot[];
  /** The members that it names in `offsetof`, in any spelling. The instructions have only the numbers. */
  readonly offsetsTaken: readonly MemberRef[];
  readonly localNames: LocalNames;
  readonly places: Places;
  readonly mentions: Mentions;
  /** Its text is half typed, and this is its last code that parsed, at positions carried over the edits. */
  readonly stale?: boolean;
}

/** What a body does, without where it is written. */
export type BareBody = Pick<Body, 'symbol' | 'instructions' | 'blocks' | 'localNames'>;

export interface CUnit {
  readonly path: string;
  readonly pointerSize: number;
  readonly symbols: readonly CSymbol[];
  /** Every defined variable has one too, so that its name can be pointed at. A header's unused `static` has none. */
  readonly bodies: readonly Body[];
  /** Ids of the symbols that a declaration which could not be read may use. Anything may happen to them. */
  readonly exposed: readonly string[];
  readonly findings: readonly Finding[];
  readonly skipped: readonly Span[];
  /** One for each section. A unit that is made after an edit has none: the linker makes those that have changed. */
  readonly systems?: readonly FileSystem[];
  /** Some declaration is half typed, and its last good reading stands in. Such a unit is not fit for a cache. */
  readonly stale?: boolean;
  /** Its functions are models, and it is no part of any program. */
  readonly isModel?: boolean;
}

/** The name of a pointer to all the variables in a section. */
export function sectionStart(section: string): string {
  return `section ${section}`;
}

/** A name that each unit defines if it walks the section. */
export function sectionEnd(section: string): string {
  return `end of section ${section}`;
}

export function isOfSection(name: string): boolean {
  return name.includes('section ');
}

export function spanOf({ files, spans }: Places, place: Place): Span {
  return { file: files[spans[3 * place]], start: spans[3 * place + 1], end: spans[3 * place + 2] };
}

export function symbolsOf(unit: CUnit): Map<string, CSymbol> {
  return new Map(unit.symbols.map((symbol) => [symbol.id, symbol]));
}
