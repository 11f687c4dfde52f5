/** Extends the hash of a name by one character. */
export function hashStep(hash: number, code: number): number {
  return (Math.imul(hash, 31) + code) | 0;
}

/** A copy that does not keep the whole file's text alive, as a slice of it would. */
export function detach(text: string): string {
  return text.length < 13 ? text : (' ' + text).slice(1);
}

/** Numbers each distinct spelling from 1, so that finding a macro is indexing an array and equal tokens share a string. */
export class Names {
  readonly spellings: string[] = [''];
  private readonly hashes: number[] = [0];
  private slots = new Int32Array(1 << 14);

  number(spelling: string): number {
    let hash = 0;
    for (let i = 0; i < spelling.length; i++) hash = hashStep(hash, spelling.charCodeAt(i));
    return this.numberOfSlice(spelling, 0, spelling.length, hash);
  }

  numberOfSlice(text: string, start: number, end: number, hash: number): number {
    const { slots, spellings, hashes } = this;
    const mask = slots.length - 1;
    const length = end - start;
    for (let slot = scatter(hash) & mask; ; slot = (slot + 1) & mask) {
      const name = slots[slot];
      if (name === 0) return this.add(text.slice(start, end), hash, slot);
      if (hashes[name] !== (hash & SMALL)) continue;
      const spelling = spellings[name];
      if (spelling.length !== length) continue;
      let same = 0;
      while (same < length && spelling.charCodeAt(same) === text.charCodeAt(start + same)) same++;
      if (same === length) return name;
    }
  }

  private add(spelling: string, hash: number, slot: number): number {
    const name = this.spellings.length;
    this.spellings.push(internalize(spelling));
    this.hashes.push(hash & SMALL);
    this.slots[slot] = name;
    if (name * 2 > this.slots.length) this.grow();
    return name;
  }

  private grow(): void {
    const slots = new Int32Array(this.slots.length * 4);
    const mask = slots.length - 1;
    for (let name = 1; name < this.hashes.length; name++) {
      let slot = scatter(this.hashes[name]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = name;
    }
    this.slots = slots;
  }
}

/** Keeps a hash among the integers that the engine stores unboxed. */
const SMALL = 0x3fffffff;

function scatter(hash: number): number {
  return Math.imul(hash & SMALL, 0x9e3779b1) >>> 8;
}

/** A property key is the engine's one copy of its text, so later passes compare it with keywords by address. */
function internalize(spelling: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[spelling] = true;
  return Object.keys(holder)[0];
}
