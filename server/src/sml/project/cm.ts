/** Descriptions for SML/NJ's Compilation Manager. */
import { holds } from './cm-conditions.js';
import { MODULE_SPACES, type Step } from './description.js';
import { wordsOf, type Members, type Word } from './words.js';

/** Any other class names a tool. */
const CLASSES = new Map<string, 'source' | 'group'>([
  ['sml', 'source'],
  ['cm', 'group'],
  ['cmfile', 'group'],
]);

/** A line that begins with `#`, and those that a backslash joins to it. */
const DIRECTIVE = /^[ \t]*#[ \t]*(\w+)((?:\\\r?\n|.)*)/gm;

/** The words that the directives leave in. A condition is decided when the words before it have been taken. */
function* wordsTaken(text: string, isTrue: (condition: string) => boolean): Generator<Word> {
  const open: ('taking' | 'waiting' | 'done')[] = [];
  const isTaking = (): boolean => open.every((state) => state === 'taking');
  const directives = new Map(
    [...text.matchAll(DIRECTIVE)].map((found) => [found.index + found[0].indexOf('#'), found]),
  );
  let next = 0;
  for (const word of wordsOf(text)) {
    const found = directives.get(word.start);
    if (!found) {
      if (word.start >= next && isTaking()) yield word;
      continue;
    }
    const [whole, directive, rest] = found;
    const condition = rest.replace(/\\|\(\*.*/g, ' ');
    next = found.index + whole.length;
    if (directive === 'if') open.push(!isTaking() ? 'done' : isTrue(condition) ? 'taking' : 'waiting');
    else if (directive === 'endif') open.pop();
    else if (open.length > 0 && (directive === 'elif' || directive === 'else'))
      open.push(open.pop() !== 'waiting' ? 'done' : directive === 'else' || isTrue(condition) ? 'taking' : 'waiting');
  }
}

/** Undefined if there is no list, or it has more than names, such as `source(-)`: then nothing is hidden. */
function exportsOf(header: readonly Word[]): Step[] | undefined {
  const start = header.findIndex(({ text }) => /^(?:group|library)$/i.test(text));
  let words = header.slice(start + 1).map(({ text }) => text);
  // A version, or a group's owner.
  if (words[0] === '(') words = words.slice(words.indexOf(')') + 1);
  const steps: Step[] = [];
  for (let index = 0; index < words.length; index += 2) {
    const [space, name] = [MODULE_SPACES.get(words[index]), words.at(index + 1)];
    if (!space || name === undefined) return undefined;
    steps.push({ kind: 'rename', space, name, from: name });
  }
  return steps.length > 0 ? steps : undefined;
}

/** A member's name may be followed by `: class` and `(options)`. */
function includeMember([name, ...rest]: readonly Word[], members: Members): Step[] {
  const named = rest.at(0)?.text === ':' ? rest.at(1)?.text.toLowerCase() : undefined;
  const annotations = rest.some(({ text }) => text.endsWith('succ-ml')) ? ['allowSuccessorML true'] : [];
  return members.include(name, annotations, named === undefined ? undefined : (CLASSES.get(named) ?? 'tool'));
}

export function readCm(text: string, members: Members): Step[] {
  const header: Word[] = [];
  const steps: Step[] = [];
  let member: Word[] | undefined;
  let depth = 0;
  const endMember = (): void => {
    if (member?.length) steps.push(...includeMember(member.splice(0), members));
  };
  // The export list asks about all the members, which have yet to be read. A name that none declares exports nothing.
  const isTrue = (condition: string): boolean =>
    holds(condition, (space, name) => {
      if (depth === 0) endMember();
      return !member || members.declares(steps, space, name);
    });
  for (const word of wordsTaken(text, isTrue)) {
    const mark = word.isQuoted ? '' : word.text;
    if (!member) {
      if (mark.toLowerCase() === 'is') member = [];
      else header.push(word);
      continue;
    }
    if (depth === 0 && !['(', ')', ':'].includes(mark) && member.at(-1)?.text !== ':') endMember();
    if (member.length > 0 || !['(', ')', ':'].includes(mark)) member.push(word);
    depth = Math.max(0, depth + (mark === '(' ? 1 : mark === ')' ? -1 : 0));
  }
  if (!member) members.complain({ start: 0, end: 0 }, 'expected `Group is` or `Library … is` before the members');
  endMember();

  const paths = steps.flatMap((step) => (step.kind === 'file' ? step.path : []));
  const libraries = steps.filter(({ kind }) => kind === 'library');
  // Only modules cross from one member to another, so what is missing cannot explain an unbound value.
  const own: Step[] = [...steps.filter(({ kind }) => kind === 'group'), { kind: 'unordered', paths }];
  const exported = exportsOf(header);
  // A group with no list does not pass its libraries on; a list that is not understood may.
  if (!exported && header.length > 1) return [...libraries, ...own];
  return [{ kind: 'local', hidden: exported ? [...libraries, ...own] : libraries, body: exported ?? own }];
}
