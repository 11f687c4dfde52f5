/** Finds the member that a struct's definition declares at a position. Types keep no places, so it goes by the text. */
import type { RecordLayout } from '../../../ir/layout-type.js';
import type { Routine } from '../../../link/program.js';
import { elementOf } from '../../field/memory/parts.js';
import type { Word } from '../words.js';

const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|^[ \t]*#(?:.*\\\r?\n)*.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\p{L}\p{N}_$]+|\S/gmu;

/** A definition that is open at the word. */
interface Definition {
  /** What a `Layout type.name` may be: `struct tag`, or the names after its closing brace. */
  readonly names: string[];
  readonly isRecord: boolean;
}

/** Outermost first. Undefined if the word is not directly in a record's braces. */
function definitionsAround(text: string, word: Word): Definition[] | undefined {
  const open: Definition[] = [];
  let around: Definition[] | undefined;
  let head: string[] = [];
  let closed: Definition | undefined;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (index === word.start && open.at(-1)?.isRecord)
      around = open.slice(open.findLastIndex((each) => !each.isRecord) + 1);
    if (index > word.start && (!around || (!open.includes(around[0]) && !closed))) break;
    if (token.length > 1 && /^\s*[#/]/.test(token)) continue;
    if (token === '{') {
      const keyword = head.findLastIndex((each) => each === 'struct' || each === 'union');
      const rest = head.slice(keyword + 1);
      // Only attributes and a tag may lie between the keyword and the brace.
      const isRecord = keyword >= 0 && !rest.includes('=') && (!rest.includes('(') || /^_|^[A-Z_]+$/.test(rest[0]));
      open.push({ isRecord, names: rest.map((tag) => `${head[keyword]} ${tag}`) });
    }
    if (token === '{' || token === ';') closed = undefined;
    else if (token === '}') closed = open.pop();
    else closed?.names.push(token);
    head = '{};'.includes(token) ? [] : head;
    if (!'{};'.includes(token)) head.push(token);
  }
  return around;
}

/** The records of that name which the code uses, and those that are nested in them, that have such a member. */
export function declaredMember(
  routines: readonly Routine[],
  text: string,
  word: Word,
): { record: RecordLayout; member: number }[] {
  const around = definitionsAround(text, word);
  if (!around) return [];
  const records = new Map<string, RecordLayout>();
  for (const { body } of routines)
    for (const constant of body.instructions.constants)
      if (typeof constant === 'object' && 'members' in constant) records.set(constant.key, constant);
  for (const record of records.values())
    for (const type of record.members.map(({ layout }) => elementOf(layout)))
      if (type.kind === 'record') records.set(type.key, type);

  let found: RecordLayout[] = [];
  for (const { names } of around) {
    const named = [...records.values()].filter(({ name }) => names.includes(name));
    const nested = found
      .flatMap(({ members }) => members.filter(({ name }) => name === '' || names.includes(name)))
      .map(({ layout }) => elementOf(layout))
      .filter((type) => type.kind === 'record');
    found =
      nested.length > 0 && !named.some((record) => record.members.some(({ name }) => name === word.text))
        ? nested
        : named;
  }
  return found
    .map((record) => ({ record, member: record.members.findIndex(({ name }) => name === word.text) }))
    .filter(({ member }) => member >= 0);
}
