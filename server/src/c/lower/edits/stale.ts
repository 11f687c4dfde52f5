/** While a declaration is half typed, its last reading that parsed stands in for it. */
import type { Finding } from '../../../analysis/findings.js';
import type { Token } from '../../preprocess/token.js';
import type { Parsed, TopLevel } from '../../syntax/top-level.js';

/** The declarations of a unit, and the text that they were read from. */
export class Reading {
  /** Where each began. Tokens that a later reading shares move with that text. */
  readonly starts: Int32Array;

  constructor(
    readonly declarations: readonly TopLevel[],
    readonly texts: ReadonlyMap<string, string | undefined>,
    /** The faults of the declarations that stale ones stand in for. */
    readonly hiddenFaults: readonly Finding[] = [],
  ) {
    this.starts = new Int32Array(declarations.length);
    for (let index = 0; index < declarations.length; index++) this.starts[index] = declarations[index].tokens[0].start;
  }

  get isStale(): boolean {
    return this.hiddenFaults.length > 0;
  }
}

class StaleDeclaration implements TopLevel {
  readonly original: TopLevel;
  readonly names: TopLevel['names'];
  readonly storage: TopLevel['storage'];
  readonly inline: boolean;
  readonly isFunctionDefinition: boolean;
  readonly attributes: readonly string[];

  constructor(
    old: TopLevel,
    readonly tokens: readonly Token[],
  ) {
    this.original = originalOf(old);
    this.names = old.names;
    this.storage = old.storage;
    this.inline = old.inline;
    this.isFunctionDefinition = old.isFunctionDefinition;
    this.attributes = old.attributes;
  }

  packAt(token: number): number | undefined {
    return this.original.packAt(token);
  }

  parse(): Parsed {
    return this.original.parse();
  }
}

export function originalOf(top: TopLevel): TopLevel {
  return top instanceof StaleDeclaration ? top.original : top;
}

export function isDamaged(top: TopLevel): boolean {
  if (top.tokens[0].file.system) return false;
  const { findings } = top.parse();
  return findings.length > 0 && findings.some(({ code }) => code === 'syntax');
}

/** One replacement that turns an old text into a new one. */
class Edit {
  private readonly start: number;
  private readonly oldEnd: number;
  private readonly growth: number;

  constructor(before: string, after: string) {
    const shorter = Math.min(before.length, after.length);
    const start = commonLength(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
    const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
    this.start = start;
    this.oldEnd =
      before.length - commonLength(shorter - start, (from, to) => tail(before, from, to) === tail(after, from, to));
    this.growth = after.length - before.length;
  }

  /** A token that the edit touches shrinks to nothing, where the edit begins. */
  carry(token: Token, moved: number): Token {
    const { kind, text, spaceBefore, file, fromMacro } = token;
    let [start, end] = [token.start - moved, token.end - moved];
    if (start >= this.oldEnd) [start, end] = [start + this.growth, end + this.growth];
    else if (end > this.start) start = end = Math.min(start, this.start);
    return { kind, text, spaceBefore, file, start, end, fromMacro };
  }
}

/** Compares long stretches first, which the engine does much faster than a loop could. */
function commonLength(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 1 << 16; step >= 1; step >>= 4) {
    while (length + step <= limit && agree(length, length + step)) length += step;
  }
  return length;
}

/**
 * Replaces each run of declarations that do not parse by those that stood there before, if they all did. A file that
 * has an `unclosed` comment or conditional also keeps what stood after the last declaration that is left of it.
 */
export function withLastGood(now: Reading, before: Reading, unclosed: readonly Finding[]): Reading {
  const { declarations } = now;
  const kept: TopLevel[] = [];
  const faults: Finding[] = [];
  const present = new Set(declarations);
  const edits = new Map<string, Edit>();
  const pathOf = (top: TopLevel | undefined): string | undefined => top?.tokens[0].file.path;
  const standInsFor = (path: string, from: number, to: number): TopLevel[] | undefined => {
    const edit = edits.get(path) ?? new Edit(before.texts.get(path) ?? '', now.texts.get(path) ?? '');
    edits.set(path, edit);
    return standIns(before, path, edit, from, to, present);
  };
  /** By the index of its file's last declaration, or -1 if none is left. */
  const cuts = new Map(
    unclosed.map((cut) => [declarations.findLastIndex((top) => pathOf(top) === cut.span.file), cut]),
  );
  const keepRest = (cut: Finding | undefined, from: number): void => {
    const rest = cut && standInsFor(cut.span.file, from, Infinity);
    for (const top of rest ?? []) kept.push(top);
    if (rest) faults.push(cut);
  };

  for (let index = 0; index < declarations.length;) {
    const first = index;
    const { path } = declarations[first].tokens[0].file;
    const isHere = (at: number): boolean => pathOf(declarations[at]) === path;
    while (isHere(index) && isDamaged(declarations[index])) index++;
    if (index === first) {
      kept.push(declarations[index++]);
      keepRest(cuts.get(first), now.starts[first] + 1);
      continue;
    }
    const damaged = declarations.slice(first, index);
    const from = isHere(first - 1) ? now.starts[first - 1] + 1 : now.starts[first];
    const end = cuts.has(index - 1) ? Infinity : (damaged.at(-1)?.tokens.at(-1)?.end ?? from);
    const old = standInsFor(path, from, isHere(index) ? now.starts[index] : end);
    for (const top of old ?? damaged) kept.push(top);
    if (old) for (const top of damaged) for (const finding of top.parse().findings) faults.push(finding);
  }
  keepRest(cuts.get(-1), 0);
  return faults.length === 0 ? now : new Reading(kept, now.texts, faults);
}

function standIns(
  before: Reading,
  path: string,
  edit: Edit,
  from: number,
  to: number,
  present: ReadonlySet<TopLevel>,
): TopLevel[] | undefined {
  const found: TopLevel[] = [];
  for (const [index, old] of before.declarations.entries()) {
    const [head] = old.tokens;
    if (head.file.path !== path) continue;
    const moved = head.start - before.starts[index];
    const { start } = edit.carry(head, moved);
    if (start < from || start >= to) continue;
    if (isDamaged(old)) return undefined;
    if (present.has(originalOf(old))) continue;
    found.push(
      new StaleDeclaration(
        old,
        old.tokens.map((token) => (token.file.path === path ? edit.carry(token, moved) : token)),
      ),
    );
  }
  return found.length > 0 ? found : undefined;
}
