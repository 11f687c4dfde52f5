import { isDeepStrictEqual } from 'node:util';
import type { Call, Finding } from '../analysis/findings.js';
import type { Answers, Linker, LinkSettings, Pause, UnitChooser } from '../analysis/language.js';
import type { Compiled } from './compile/compile-file.js';
import { tuneForPasses } from './compile/tuning.js';
import { exclusionOf, type Project } from './configuration/project.js';
import type { FileStore } from './files/file-store.js';
import { areCurrent, type Reads } from './files/reads.js';
import { Scans } from './files/scans.js';
import type { RegisteredLanguage } from './languages.js';
import type { Plan, Root } from './plan.js';
import { planContext } from './plan-context.js';
import { Spares } from './spares.js';
import { recall } from './stored-results.js';
import { Units } from './units.js';
import { stopwatch, type Update } from './update.js';
import { messageOf } from './wording.js';

/** What has been worked out from one set of answers. It lasts for as long as they do. */
interface Derived {
  warnings?: readonly Finding[];
  /** The cache has the warnings. */
  areStored?: boolean;
  calls?: readonly Call[];
  /** The linker has built its next answers out of these, which can no longer be asked. */
  isSuperseded?: boolean;
}

/** The reason is the end of a sentence about the file. */
type LeftOut = Compiled & { readonly reason: string };

export interface SolvedProgram {
  readonly project: Project;
  /** No edit has come before it. */
  readonly isFirst?: boolean;
  readonly languageId?: string;
  readonly plan: Plan<unknown>;
  readonly compiled: readonly Compiled[];
  /** Those that were compiled, and turned out to be no part of the build. */
  readonly leftOut?: readonly LeftOut[];
  /** The paths of the spares that it needs. */
  readonly borrowed?: readonly string[];
  /** Absent when there is nothing to link, or linking failed. */
  readonly answers: Answers | undefined;
  /** Its answers come from the cache. They have only findings and warnings, and its units are not loaded. */
  readonly isRecalled?: boolean;
  readonly results: Derived;
  readonly findings: readonly Finding[];
  /** Why the answers cannot be relied on at all. */
  readonly error: Finding | undefined;
}

interface ProgramUpdate extends Update {
  readonly project: Project;
  readonly untrusted: readonly string[];
}

type Publish = (answers: Answers) => void;

interface Planned {
  readonly plan: Plan<unknown>;
  readonly project: Project;
  readonly reads: Reads;
  readonly scans: Scans;
  readonly spares: Spares;
  /** The last that it was found to hold for. */
  files: FileStore;
}

interface Linked {
  readonly compiled: readonly Compiled[];
  readonly settings: LinkSettings;
  readonly answers?: Answers;
  readonly results: Derived;
  readonly failure?: Finding;
}

/** A program with fewer characters than this loads so soon that one file's answers are not worth giving first. */
const QUICKLY_LOADED = 400_000;

export function limitAt(file: string, message: string): Finding {
  return { span: { file, start: 0, end: 0 }, code: 'limit', message };
}

function unitsOf(compiled: readonly Compiled[]): unknown[] {
  return compiled.flatMap(({ outcome }) => ('unit' in outcome ? [outcome.unit] : []));
}

function faultsOf({ job, outcome }: Compiled): Finding[] {
  if ('unit' in outcome) return [];
  const cost = 'It is left out, and answers that it could change are marked incomplete';
  return [limitAt(job.path, `this file ${outcome.fault}. ${cost}`)];
}

function withoutExcluded(plan: Plan<unknown>, project: Project): Plan<unknown> {
  const isExcluded = exclusionOf(project);
  const excluded = plan.jobs.filter(({ path }) => isExcluded(path));
  return {
    ...plan,
    jobs: plan.jobs.filter(({ path }) => !isExcluded(path)),
    skipped: [...(plan.skipped ?? []), ...excluded.map(({ path }) => ({ file: path, reason: 'is excluded' }))],
  };
}

function solved(project: Project, plan: Plan<unknown>, linked: Omit<Linked, 'settings'>): SolvedProgram {
  const { compiled, answers, results, failure } = linked;
  const errors = [plan.error, failure].filter((error) => error !== undefined);
  const found = [...compiled.flatMap(faultsOf), ...errors, ...(answers?.findings() ?? [])];
  const findings = [...project.findings, ...plan.findings, ...found];
  return { project, plan, compiled, answers, results, findings, error: project.error ?? errors.at(0) };
}

/** Only for questions. */
function interimProgram(
  project: Project,
  plan: Plan<unknown>,
  compiled: readonly Compiled[],
  answers: Answers,
): SolvedProgram {
  return { project, plan, compiled, answers, results: {}, findings: [], error: undefined };
}

/** One language's files in one root. It redoes only what a change has touched. */
export class Program {
  readonly #root: Root;
  readonly #registered: RegisteredLanguage;
  readonly #units: Units;
  readonly #chooser: UnitChooser<unknown> | undefined;
  #linker?: Linker<unknown>;
  #planned?: Planned;
  #linked?: Linked;
  /** What the cache last had results for. Half-typed code goes by that text. */
  #recalled?: { readonly plan: Plan<unknown>; readonly files: FileStore };

  constructor(root: Root, registered: RegisteredLanguage) {
    this.#root = root;
    this.#registered = registered;
    this.#units = new Units(registered.language);
    this.#chooser = registered.language.createChooser?.();
  }

  /** Undefined if the update was aborted before linking. */
  async update(update: ProgramUpdate): Promise<SolvedProgram | undefined> {
    const { project } = update;
    const lap = stopwatch(update);
    const { plan, spares } = this.#plan(update);
    lap('find files and flags');
    const { compilesInLink } = this.#registered;
    const recalled = update.mayRecall && !this.#linked ? recall({ project, plan }, update) : undefined;
    if (recalled) {
      this.#recalled = { plan, files: update.files };
      update.count('programs from the cache', 1);
      if (!compilesInLink) update.count('files from the cache', plan.jobs.length);
      if (!compilesInLink) update.count('files compiled', 0);
      return { ...solved(project, plan, { ...recalled, results: {} }), isRecalled: true };
    }
    // Such a unit is only its text, which is quicker to read than to get from a helper or the cache.
    const means = compilesInLink ? { ...update, cache: undefined, startHelper: undefined } : update;
    const before = this.#recalled;
    if (before && before.files !== update.files)
      await this.#units.update(before.plan.jobs, { ...means, files: before.files });
    if (update.signal.aborted) return undefined;
    this.#recalled = undefined;
    let compiled = await this.#units.update(spares.jobs, means);
    while (!update.signal.aborted && spares.revise(compiled)) compiled = await this.#units.update(spares.jobs, means);
    lap('compile');
    if (update.signal.aborted) return undefined;

    const leftOut = this.#leaveOut(compiled, plan);
    if (leftOut.length > 0) {
      const paths = new Set(leftOut.map(({ job }) => job.path));
      compiled = compiled.filter(({ job }) => !paths.has(job.path));
    }
    const isFirst = this.#linked === undefined && !this.#units.hasSeenEdit;
    const publish = (answers: Answers): void => update.publish(interimProgram(project, plan, compiled, answers));
    const isPartial = plan.partial || compiled.some(({ outcome }) => 'fault' in outcome);
    const program = {
      ...solved(project, plan, this.#link(compiled, { ...plan.linking, partial: isPartial }, update, publish)),
      leftOut,
      borrowed: spares.needed.map(({ path }) => path),
      isFirst,
      languageId: this.#registered.language.id,
    };
    lap('link');
    return program;
  }

  /** What one file says by itself, while a much larger program loads around it. */
  preview(path: string, files: FileStore): SolvedProgram | undefined {
    if (!this.#planned || !this.#registered.hasLocalAnswers) return undefined;
    const { plan, project } = this.#planned;
    const job = plan.jobs.find((candidate) => candidate.path === path);
    const sizeOf = (file: string): number => files.read(file)?.length ?? 0;
    const total = plan.jobs.reduce((sum, other) => sum + sizeOf(other.path), 0);
    if (!job || total < Math.max(QUICKLY_LOADED, 2 * sizeOf(path))) return undefined;

    const compiled = this.#units.compileApart(job, files);
    if (!('unit' in compiled.outcome)) return undefined;
    const settings = { precision: project.configuration.precision, partial: true };
    const answers = this.#registered.language.createLinker().link([compiled.outcome.unit], settings);
    return interimProgram(project, plan, [compiled], answers);
  }

  prime(path: string, files: FileStore, pause?: Pause): void {
    this.#units.prime(path, files, pause);
  }

  #leaveOut(compiled: readonly Compiled[], { guess }: Plan<unknown>): LeftOut[] {
    const reasons = guess && this.#chooser?.leaveOut(unitsOf(compiled), guess);
    if (!reasons?.size) return [];
    return compiled.flatMap((each) => {
      const reason = reasons.get(each.job.path);
      return reason === undefined ? [] : { ...each, reason };
    });
  }

  #plan({ files, untrusted, project }: ProgramUpdate): Planned {
    const last = this.#planned;
    const edited = files.changesSince(last?.files);
    const isSame = last && edited && isDeepStrictEqual(last.project, project) && areCurrent(last.reads, files);
    if (isSame && last.scans.areCurrent(files, edited)) {
      last.files = files;
      return last;
    }
    const scans = new Scans(last?.scans);
    const context = planContext(this.#root, project, files, untrusted, scans);
    const whole = this.#registered.plan(context);
    const plan = this.#root.kind === 'file' ? whole : withoutExcluded(whole, project);
    const spares = new Spares(plan, this.#registered.language.linkNamesOf, last?.spares);
    return (this.#planned = { plan, project, reads: context.files.reads, scans, spares, files });
  }

  #link(
    compiled: readonly Compiled[],
    build: Omit<LinkSettings, 'precision'>,
    update: ProgramUpdate,
    publish: Publish,
  ): Linked {
    const last = this.#linked;
    const { precision, doubtful, functions: described } = update.project.configuration;
    const functions = new Map(Object.entries(described));
    const known = last?.settings.functions;
    const settings = {
      ...build,
      precision,
      doubtful,
      functions: isDeepStrictEqual(known, functions) ? known : functions,
    };
    const sameUnits =
      last?.compiled.length === compiled.length && compiled.every((unit, i) => unit === last.compiled[i]);
    if (sameUnits && isDeepStrictEqual(last.settings, settings)) return last;

    const units = unitsOf(compiled);
    if (units.length === 0) return (this.#linked = { compiled, settings, results: {} });
    update.report({ phase: 'solving' });
    const resume = this.#registered.compilesInLink ? tuneForPasses() : undefined;
    try {
      const answers = this.#runLinker(units, settings, update, (interim) => {
        if (last) last.results.isSuperseded = true;
        if (last?.answers) publish(interim);
      });
      if (last?.answers) publish(answers);
      return (this.#linked = { compiled, settings, answers, results: {} });
    } catch (error) {
      this.#linker = undefined;
      const message = `Whither failed while solving this program (${messageOf(error)}), so it has no answers; please report this`;
      return (this.#linked = { compiled, settings, results: {}, failure: limitAt(compiled[0].job.path, message) });
    } finally {
      resume?.();
      if (last) last.results.isSuperseded = true;
    }
  }

  #runLinker(units: readonly unknown[], settings: LinkSettings, update: Update, publish: Publish): Answers {
    try {
      if (this.#linker) return this.#linker.link(units, settings, update.pause, publish);
    } catch {
      // The fault may lie in what the linker remembers, and then a cold start would not have it.
      update.count('links repeated after a fault', 1);
    }
    this.#linker = this.#registered.language.createLinker();
    return this.#linker.link(units, settings, update.pause, publish);
  }
}
