import type { Macro } from './macro.js';

/** Names, each with its macro or with none. */
export interface Bindings {
  readonly names: readonly number[];
  readonly macros: readonly (Macro | undefined)[];
}

/** All that a header has to do with macros: given the same `reads`, it makes the same `writes`. */
export interface MacroEffect {
  readonly reads: Bindings;
  readonly writes: Bindings;
}

interface Recording {
  readonly startTime: number;
  readonly names: number[];
  readonly macros: (Macro | undefined)[];
  /** When each name had last been touched before this read. */
  readonly earlierTimes: number[];
  readonly firstWrite: number;
}

/**
 * The macros in force. While a header is being recorded, the first touch of a name is noted if it is a read.
 * Time ticks at the start of each recording, so one comparison tells whether a touch is the first.
 */
export class MacroTable {
  private readonly macros: (Macro | undefined)[] = [];
  private touchTimes = new Int32Array(0);
  private readonly recordings: Recording[] = [];
  private readonly written: number[] = [];
  private time = 0;
  /** Of the innermost recording; 0 when there is none. */
  private startTime = 0;

  get(name: number): Macro | undefined {
    if (name >= this.macros.length) this.grow(name);
    const macro = this.macros[name];
    if (this.touchTimes[name] < this.startTime) this.noteRead(name, macro);
    return macro;
  }

  set(name: number, macro: Macro | undefined): void {
    if (name >= this.macros.length) this.grow(name);
    this.macros[name] = macro;
    this.touchTimes[name] = this.time;
    this.written.push(name);
  }

  clear(): void {
    for (const name of this.written) this.macros[name] = undefined;
    this.written.length = this.recordings.length = 0;
    this.touchTimes.fill(0);
    this.time = this.startTime = 0;
  }

  startRecording(): void {
    this.startTime = ++this.time;
    const firstWrite = this.written.length;
    this.recordings.push({ startTime: this.startTime, names: [], macros: [], earlierTimes: [], firstWrite });
  }

  finishRecording(): MacroEffect {
    const { names, macros, earlierTimes, firstWrite } = this.recordings[this.recordings.length - 1];
    this.recordings.pop();
    const outer = this.recordings.at(-1);
    this.startTime = outer?.startTime ?? 0;
    if (outer !== undefined) {
      for (let i = 0; i < names.length; i++) {
        if (earlierTimes[i] >= outer.startTime) continue;
        outer.names.push(names[i]);
        outer.macros.push(macros[i]);
        outer.earlierTimes.push(earlierTimes[i]);
      }
    }
    const written = this.written.slice(firstWrite);
    return { reads: { names, macros }, writes: { names: written, macros: written.map((name) => this.macros[name]) } };
  }

  /** Looks without being recorded. */
  agreesWith({ names, macros }: Bindings): boolean {
    for (let i = 0; i < names.length; i++) {
      if (this.macros[names[i]] !== macros[i]) return false;
    }
    return true;
  }

  replay({ reads, writes }: MacroEffect): void {
    if (this.startTime > 0) for (let i = 0; i < reads.names.length; i++) this.get(reads.names[i]);
    for (let i = 0; i < writes.names.length; i++) this.set(writes.names[i], writes.macros[i]);
  }

  private noteRead(name: number, macro: Macro | undefined): void {
    const recording = this.recordings[this.recordings.length - 1];
    recording.names.push(name);
    recording.macros.push(macro);
    recording.earlierTimes.push(this.touchTimes[name]);
    this.touchTimes[name] = this.time;
  }

  private grow(name: number): void {
    const size = Math.max(name * 2, 1 << 14);
    while (this.macros.length < size) this.macros.push(undefined);
    const touchTimes = new Int32Array(size);
    touchTimes.set(this.touchTimes);
    this.touchTimes = touchTimes;
  }
}
