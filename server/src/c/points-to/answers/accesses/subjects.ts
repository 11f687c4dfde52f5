/** Which memory a position means, as far as the code there says. */
import type { Cursor, Span } from '../../../../analysis/findings.js';
import type { Value } from '../../../ir/instructions.js';
import type { RecordLayout } from '../../../ir/layout-type.js';
import { MENTION_WIDTH, spanOf } from '../../../ir/unit.js';
import type { LinkedProgram, Routine } from '../../../link/program.js';
import type { Referent } from '../../refine/referents.js';
import { mentionsAt, type Pointer } from '../mentions.js';
import { holds, skip, type Word } from '../words.js';
import { declaredMember } from './declared-member.js';

/** There are several of each if a macro repeats the text, or if several files include it. */
export type Subject = { readonly span: Span } & (
  | { readonly kind: 'variable'; readonly referents: readonly Referent[] }
  | { readonly kind: 'member'; readonly addresses: readonly { routine: Routine; value: Value }[] }
  | { readonly kind: 'any member'; readonly members: readonly { record: RecordLayout; member: number }[] }
  | { readonly kind: 'pointee'; readonly pointers: readonly Pointer[] }
);

/** The bodies whose text has the position. That of a variable starts at its name, after any stars. */
export function routinesAt({ routines }: LinkedProgram, cursor: Cursor): Routine[] {
  const offset = skip(cursor.text, cursor.offset, /\*[\s*]*/y);
  return routines.filter(({ body: { places } }) => {
    const file = places.files.indexOf(cursor.file);
    const { spans } = places;
    let [hasEarlier, hasLater] = [false, false];
    for (let at = 0; file >= 0 && at < spans.length; at += 3) {
      hasEarlier ||= spans[at] === file && spans[at + 1] <= offset;
      hasLater ||= spans[at] === file && offset < spans[at + 2];
    }
    return hasEarlier && hasLater;
  });
}

interface Naming {
  readonly routine: Routine;
  readonly value: Value;
  readonly span: Span;
  readonly name: string;
  /** Absent for a member. */
  readonly referent?: Referent;
}

/** The variables and members whose expressions hold the cursor. */
function namingsAt(routines: readonly Routine[], cursor: Cursor): Naming[] {
  return routines.flatMap((routine) => {
    const { instructions, places, slots } = routine.body;
    const declared = slots.flatMap(({ name, place }, slot): Naming[] => {
      const span = spanOf(places, place);
      return holds(span, cursor) ? [{ routine, value: -1, span, name, referent: { kind: 'slot', routine, slot } }] : [];
    });
    const used = instructions.flatMap((step, value): Naming[] => {
      const span = spanOf(places, step.place);
      if (!holds(span, cursor)) return [];
      const at = { routine, value, span };
      if (step.op === 'member') return [{ ...at, name: step.record.members[step.member].name }];
      if (step.op === 'slot')
        return [{ ...at, name: slots[step.slot].name, referent: { kind: 'slot', routine, slot: step.slot } }];
      const entity = step.op === 'symbol' ? routine.entities.get(step.symbol) : undefined;
      return entity?.isFunction === false ? [{ ...at, name: entity.name, referent: { kind: 'variable', entity } }] : [];
    });
    return [...declared, ...used].filter(({ name }) => name !== '');
  });
}

function shortest<Item extends { readonly span: Span }>(items: readonly Item[]): Item[] {
  const least = Math.min(...items.map(({ span }) => span.end - span.start));
  return items.filter(({ span }) => span.end - span.start === least);
}

function subjectOf(namings: readonly Naming[], word: Word): Subject | undefined {
  if (namings.length === 0) return undefined;
  const referents = namings.flatMap(({ referent }) => referent ?? []);
  if (referents.length > 0) return { kind: 'variable', span: word, referents };
  return { kind: 'member', span: namings[0].span.end === word.end ? namings[0].span : word, addresses: namings };
}

/** The variable or member that is written as `word`. */
export function namedSubject(routines: readonly Routine[], cursor: Cursor, word: Word): Subject | undefined {
  const namings = namingsAt(routines, cursor).filter(
    ({ name, referent }) => name === word.text && !(referent && word.isMember),
  );
  const variables = namings.filter(({ referent }) => referent);
  return subjectOf(shortest(variables.length > 0 ? variables : namings), word);
}

/** A name that the code does not spell as it is lowered: a macro's, or that of a declaration which leaves no code. */
export function unspelledSubject(
  program: LinkedProgram,
  routines: readonly Routine[],
  cursor: Cursor,
  word: Word,
): Subject | undefined {
  // What a macro's body finishes last.
  const expanded = namingsAt(routines, cursor).filter(({ span, referent }) =>
    word.isMember ? !referent && span.end === word.end : span.start === word.start && isMacroUse(cursor, word, span),
  );
  if (expanded.length > 0) return subjectOf([...new Map(expanded.map((one) => [one.routine, one])).values()], word);
  const members = declaredMember(program.routines, cursor.text, word);
  if (members.length > 0) return { kind: 'any member', span: word, members };
  const referents = program.entities
    .filter(({ name, isFunction }) => name === word.text && !isFunction && !word.isMember)
    .filter(({ symbol }) => symbol.external || symbol.span?.file === cursor.file)
    .map((entity): Referent => ({ kind: 'variable', entity }));
  return referents.length > 0 && routines.length === 0 ? { kind: 'variable', span: word, referents } : undefined;
}

function isMacroUse({ text }: Cursor, word: Word, span: Span): boolean {
  return span.end === word.end || text[skip(text, word.end, /\s*/y)] === '(';
}

/** What the pointer at the cursor points to. */
export function pointeeAt(routines: readonly Routine[], { file, offset }: Cursor): Subject | undefined {
  const pointers = mentionsAt(routines, file, offset).filter(({ pointee }) => pointee.kind !== 'function');
  return pointers.length > 0 ? { kind: 'pointee', span: pointers[0].span, pointers } : undefined;
}

/** What the `*`, `->` or bracket at the cursor leads to. */
export function dereferenceAt(routines: readonly Routine[], cursor: Cursor): Subject | undefined {
  const { text, offset } = cursor;
  if (text[offset] === '*') {
    for (let at = offset; at === offset || '*('.includes(text[at]);) {
      at = skip(text, at + 1, /(?:\s|(?:const|volatile|restrict|__restrict)\b)*/y);
      const operand = pointerWhere(routines, cursor, ({ start }) => start === at);
      // In `n * p->size`, the pointer is no operand of the star.
      if (operand) return skip(text, operand.span.end, /\s*->/y) === operand.span.end ? operand : undefined;
    }
    return undefined;
  }
  const arrow = [offset, offset - 1].find((at) => text.startsWith('->', at));
  let end = arrow ?? (text[offset] === ']' ? openingOf(text, offset) : text[offset] === '[' ? offset : undefined);
  if (end === undefined) return undefined;
  for (;;) {
    while (/\s/.test(text.charAt(end - 1))) end--;
    const base = pointerWhere(routines, cursor, (span) => span.end === end, true);
    if (base || text[end - 1] !== ')') return base;
    end--;
  }
}

function openingOf(text: string, closing: number): number | undefined {
  for (let at = closing, depth = 0; at >= 0; at--) {
    if (text[at] === ']') depth++;
    else if (text[at] === '[' && --depth === 0) return at;
  }
  return undefined;
}

/** The longest pointer expression that passes the test. One that `isBase` has no prefix operator, unless brackets close it. */
function pointerWhere(
  routines: readonly Routine[],
  { file, text }: Cursor,
  isWanted: (span: Span) => boolean,
  isBase = false,
): Subject | undefined {
  let best: { span: Span; token: Span } | undefined;
  for (const { body } of routines) {
    const { rows } = body.mentions;
    for (let row = 0; row < rows.length; row += MENTION_WIDTH) {
      const [span, token] = [spanOf(body.places, rows[row]), spanOf(body.places, rows[row + 1])];
      if (span.file !== file || !isWanted(span) || (isBase && text[span.end] !== ')' && token.end !== span.end))
        continue;
      if (!best || span.end - span.start > best.span.end - best.span.start) best = { span, token };
    }
  }
  return best && pointeeAt(routines, { file, text, offset: best.token.start });
}
