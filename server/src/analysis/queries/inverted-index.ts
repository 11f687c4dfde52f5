import { addTo } from '../collections.js';
import { floorOf, type Engine } from './engine.js';
import { byKey, Survey, type Keyed, type Roster } from './roster.js';
import { Signals } from './signal.js';

/** Keys and items, by turns. */
type Entries = readonly unknown[];

interface Posting<Member, Item> {
  members: Member[];
  items: Item[];
  /** The items in the order of their members. */
  sorted: readonly Item[] | undefined;
}

const NONE: readonly never[] = [];

/** What each member of a roster lists under each key. It is made when first read, and then only mended. */
export class InvertedIndex<Member extends Keyed, Key, Item = Member> {
  readonly #postings = new Map<Key, Posting<Member, Item>>();
  readonly #survey: Survey<Member, Entries>;
  readonly #height: number;
  readonly #lists: Signals<Key>;
  readonly #presence: Signals<Key>;

  /** Only queries above `stratum` may read it. */
  constructor(
    private readonly engine: Engine,
    stratum: number,
    roster: Roster<Member>,
    list: (member: Member, add: (key: Key, item: Item) => void) => void,
    private readonly isSame: (a: Item, b: Item) => boolean = Object.is,
  ) {
    this.#height = floorOf(stratum + 1);
    this.#lists = new Signals(this.#height);
    this.#presence = new Signals(this.#height);
    const entriesOf = (member: Member): Entries => {
      const entries: unknown[] = [];
      list(member, (key, item) => entries.push(key, item));
      return entries.length === 0 ? NONE : entries.slice();
    };
    this.#survey = new Survey(engine, stratum, roster, entriesOf, (...change) => this.#apply(...change));
  }

  get(key: Key): readonly Item[] {
    const posting = this.#postingOf(key);
    this.#lists.read(key);
    if (!posting) return NONE;
    const { members, items } = posting;
    return (posting.sorted ??= [...items.keys()].sort((a, b) => byKey(members[a], members[b])).map((at) => items[at]));
  }

  /** Its readers run again only when the first item comes, or the last goes. */
  has(key: Key): boolean {
    const posting = this.#postingOf(key);
    this.#presence.read(key);
    return posting !== undefined;
  }

  #postingOf(key: Key): Posting<Member, Item> | undefined {
    this.#survey.start();
    this.engine.settle(this.#height);
    return this.#postings.get(key);
  }

  #apply(member: Member, before: Entries = NONE, after: Entries = NONE): void {
    if (before.length === 0) {
      for (let at = 0; at < after.length; at += 2) this.#add(member, after[at] as Key, after[at + 1] as Item);
      return;
    }
    const [old, fresh] = [this.#grouped(before), this.#grouped(after)];
    for (const key of new Set([...old.keys(), ...fresh.keys()])) {
      const [gone, come] = [old.get(key) ?? NONE, fresh.get(key) ?? NONE];
      if (gone.length === come.length && gone.every((item, at) => this.isSame(item, come[at]))) continue;
      const posting = this.#postings.get(key);
      if (posting && gone.length > 0) {
        posting.items = posting.items.filter((_, at) => posting.members[at] !== member);
        posting.members = posting.members.filter((other) => other !== member);
        posting.sorted = undefined;
        this.#lists.touch(key);
      }
      for (const item of come) this.#add(member, key, item);
      if (posting?.items.length !== 0) continue;
      this.#postings.delete(key);
      this.#presence.touch(key);
    }
  }

  #add(member: Member, key: Key, item: Item): void {
    const posting = this.#postings.get(key);
    this.#lists.touch(key);
    if (posting) {
      posting.members.push(member);
      posting.items.push(item);
      posting.sorted = undefined;
      return;
    }
    this.#postings.set(key, { members: [member], items: [item], sorted: undefined });
    this.#presence.touch(key);
  }

  #grouped(entries: Entries): Map<Key, Item[]> {
    const groups = new Map<Key, Item[]>();
    for (let at = 0; at < entries.length; at += 2) addTo(groups, entries[at] as Key, entries[at + 1] as Item);
    return groups;
  }
}
