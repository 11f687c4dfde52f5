import type { Finding, Span } from '../../analysis/findings.js';
import { SPELLING_QUERY, type FileReader } from '../../analysis/language.js';
import { mayBeProjects, type Candidate, type HeaderName, type IncludeSearch, type Origin } from './include-search.js';
import { formatLimit, LIMITS } from './limits.js';
import type { Macro } from './macro.js';
import type { MacroTable } from './macro-table.js';
import type { GroupOutcome, Header, Memory, Probe, Reading, Run } from './memory.js';
import { spanOf, type PpToken } from './pp-token.js';
import type { Complaint } from './token.js';

interface FoundHeader extends Origin {
  readonly text: string;
}

/** The state of preprocessing one source file. Its lists only grow, so a header's result is a slice of each. */
export class Translation {
  readonly macros: MacroTable;
  readonly runs: Run[] = [];
  readonly findings: Complaint[] = [];
  readonly groups: GroupOutcome[] = [];
  /** The paths of the headers that are being read, outermost first. */
  readonly includeStack: string[] = [];
  /** Headers that were caught including themselves without end. */
  readonly runaways = new Set<string>();
  /** The stacks of `#pragma push_macro`. */
  readonly pushedMacros = new Map<number, (Macro | undefined)[]>();
  counter = 0;
  /** Tokens handled so far. */
  work = 0;
  includes = 0;

  private readonly probes: Probe[] = [];
  /** How often a header has been sought beyond the certain folders. */
  private guesses = 0;
  private readonly probesByPath = new Map<string, Probe>();
  private contextUses = 0;
  private deepest = 0;
  private reportedExhaustion = false;

  constructor(
    readonly path: string,
    readonly memory: Memory,
    private readonly search: IncludeSearch,
    private readonly files: FileReader,
  ) {
    this.macros = memory.macroTable;
    this.macros.clear();
  }

  macroNamed(name: string): Macro | undefined {
    return this.macros.get(this.memory.names.number(name));
  }

  report(span: Span, code: Finding['code'], message: string, excuse?: Complaint['excuse']): void {
    if (code === 'limit') this.dependOnContext();
    this.findings.push({ span, code, message, ...(excuse && { excuse }) });
  }

  /** Says that the headers being read depend on more than macros and files, and so cannot be reused. */
  dependOnContext(): void {
    this.contextUses++;
  }

  /** Whether the work allowed for one source file is exhausted. */
  isExhausted(place: PpToken): boolean {
    if (this.work <= LIMITS.tokensPerFile && this.includes <= LIMITS.includes) return false;
    this.dependOnContext();
    if (!this.reportedExhaustion) {
      const limit =
        this.includes > LIMITS.includes
          ? `${formatLimit(LIMITS.includes)} #include directives`
          : `${formatLimit(LIMITS.tokensPerFile)} tokens from macros and headers`;
      const cost = 'From here on no macro is expanded and no header is read, so answers are incomplete.';
      this.report(spanOf(place), 'limit', `This file needs more than ${limit}. ${cost}`);
      this.reportedExhaustion = true;
    }
    return true;
  }

  find(header: HeaderName, from: Origin, next: boolean): FoundHeader | undefined {
    const certain = this.firstOf(this.search.certain.candidates(header, from, next, 'as spelt'));
    const mayBeOwn = certain?.file.system === true && !next && !from.file.system && mayBeProjects(header);
    if (certain && !mayBeOwn) return certain;
    this.guesses++;
    if (certain) return this.firstOf(this.search.ownCopies(header, from)) ?? certain;
    const candidates = this.search.candidates(header, from, next);
    const guessed = this.firstOf(candidates);
    if (guessed) return guessed;
    // Code from systems that ignore the case of letters.
    for (const { file, nextFolder } of candidates) {
      const path = file.system ? undefined : this.read(SPELLING_QUERY + file.path);
      const text = path === undefined ? undefined : this.read(path);
      if (path !== undefined && text !== undefined) return { file: { ...file, path }, nextFolder, text };
    }
    return undefined;
  }

  private firstOf(candidates: readonly Candidate[]): FoundHeader | undefined {
    for (const { file, nextFolder, text: builtInText } of candidates) {
      const text = builtInText ?? this.read(file.path);
      if (text !== undefined) return { file, nextFolder, text };
    }
    return undefined;
  }

  /** Repeats an earlier reading of `header` if nothing that it depended on differs; else records `read`. */
  reuseOrRead(header: Header, nextFolder: number, read: () => void): void {
    const { results } = header;
    for (let index = 0; index < results.length; index++) {
      const result = results[index];
      if (result.nextFolder !== nextFolder || !this.agreesWith(result.reading)) continue;
      results.splice(index--, 1);
      if (this.isCurrent(result.reading)) {
        header.remember(result);
        this.replay(result.reading);
        return;
      }
    }
    const reading = this.record(read);
    if (reading !== undefined) header.remember({ nextFolder, reading });
  }

  /** Whether the same text would be read in the same way here, if the files are the same. */
  agreesWith(reading: Reading): boolean {
    const { search, isCertain, effect } = reading;
    const findsTheSame = isCertain ? search.certain === this.search.certain : search === this.search;
    return findsTheSame && this.macros.agreesWith(effect.reads) && this.staysWithinLimits(reading);
  }

  isCurrent({ probes }: Reading): boolean {
    return probes.every(({ path, text }) => this.probe(path).text === text);
  }

  private staysWithinLimits({ work, includes, height }: Reading): boolean {
    return (
      this.runaways.size === 0 &&
      this.work + work <= LIMITS.tokensPerFile &&
      this.includes + includes <= LIMITS.includes &&
      this.includeStack.length + height <= LIMITS.includeDepth
    );
  }

  private read(path: string): string | undefined {
    const probe = this.probe(path);
    this.probes.push(probe);
    return probe.text;
  }

  private probe(path: string): Probe {
    let probe = this.probesByPath.get(path);
    if (probe === undefined) this.probesByPath.set(path, (probe = { path, text: this.files.read(path) }));
    return probe;
  }

  /** `shift` is how far the text has moved, if it is a piece of the source file. */
  replay(result: Reading, shift = 0): void {
    const moved = <CurrentFile extends Span>(span: CurrentFile): CurrentFile =>
      shift === 0 || span.file !== this.path ? span : { ...span, start: span.start + shift, end: span.end + shift };
    this.macros.replay(result.effect);
    for (const run of result.runs) this.runs.push(run);
    for (const finding of result.findings) this.findings.push({ ...finding, span: moved(finding.span) });
    for (const group of result.groups) this.groups.push(moved(group));
    for (const { path } of result.probes) this.probes.push(this.probe(path));
    this.guesses += Number(!result.isCertain);
    this.work += result.work;
    this.includes += result.includes;
    this.deepest = Math.max(this.deepest, this.includeStack.length + result.height);
  }

  /** Gives nothing if what `read` did cannot be repeated. */
  record(read: () => void): Reading | undefined {
    const { work, includes, contextUses, deepest, guesses } = this;
    const firstProbe = this.probes.length;
    const firstRun = this.runs.length;
    const firstFinding = this.findings.length;
    const firstGroup = this.groups.length;
    this.deepest = this.includeStack.length;
    this.macros.startRecording();
    read();
    const effect = this.macros.finishRecording();
    const height = this.deepest - this.includeStack.length;
    this.deepest = Math.max(this.deepest, deepest);
    if (this.contextUses !== contextUses) return undefined;
    return {
      search: this.search,
      isCertain: this.guesses === guesses,
      effect,
      probes: this.probes.length === firstProbe ? [] : [...new Set(this.probes.slice(firstProbe))],
      runs: this.runs.slice(firstRun),
      findings: this.findings.slice(firstFinding),
      groups: this.groups.slice(firstGroup),
      work: this.work - work,
      includes: this.includes - includes,
      height,
    };
  }
}
