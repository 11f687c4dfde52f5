/** Elaborates a project's files in order. A file is redone only if its text, or what it imports, has changed. */
import { isDeepStrictEqual } from 'node:util';
import type { Finding, Span } from '../../analysis/findings.js';
import type { Pause } from '../../analysis/language.js';
import { silencedLines } from '../../analysis/silencing.js';
import { basis, EITHER_BASIS } from '../basis/basis.js';
import { library } from '../basis/libraries.js';
import { wantsRemark, type Compiler, type Dialect } from '../dialect.js';
import { Block, Capture, Env, type Scope } from '../elaborate/environment.js';
import { refresh, segmentsOf } from '../elaborate/expansions.js';
import { elaboratePart, type Elaborated, type Part } from '../elaborate/file.js';
import { succeed } from '../elaborate/succession.js';
import type { Range } from '../problem.js';
import type { Declaration } from '../syntax/ast.js';
import { parse } from '../syntax/parse.js';
import { isGenerated, LIBRARIES, type Group, type Project, type SmlUnit, type Step } from './description.js';
import { ImportChecker } from './fingerprint.js';
import { orderFiles, type Standing } from './order.js';
import { cutAtApplications, cutAtUses, type Piece } from './pieces.js';
import { excuseUnbuilt, stepsIn } from './unbuilt.js';
import { undeclaredModules } from './undeclared.js';

/** Of groups that include groups, and files that use files. */
const MAX_NESTING = 500;

interface Cut {
  /** Its parts, and between them the names that it gives to `use`. */
  readonly stretches: readonly (Part | string)[];
  /** Each of those parts, cut further. */
  readonly pieces: ReadonlyMap<Part, readonly Piece[]>;
}

/** What a file means where it is listed. */
interface Reading {
  readonly imports: Capture;
  readonly exports: Env;
}

interface Source {
  readonly text: string;
  readonly dialect: Dialect;
  readonly findings: readonly Finding[];
  /** The lines whose comment silences `uncaught-exception`. */
  readonly silenced: readonly Range[];
  readonly path: string;
  readonly declarations: readonly Declaration[];
  /** One for each reading. */
  readonly cuts: Cut[];
  /** By id, the last elaboration of each part, and the last with no other source file in scope. It may be of an earlier text. */
  readonly results: Map<string, Elaborated>;
  readonly drafts: Map<string, Elaborated>;
}

export interface Loaded {
  /** In the order in which they run, each cut at the functors that it applies. */
  readonly parts: readonly Elaborated[];
  readonly findings: readonly Finding[];
  /** How many parts had to be elaborated. */
  readonly elaborated: number;
  isSilenced(span: Span): boolean;
}

function readSource({ path, text, dialect }: SmlUnit, earlier?: Source): Source {
  const { declarations, findings } = parse(path, text, dialect);
  const silenced = silencedLines(text, 'uncaught-exception');
  return {
    text,
    dialect,
    findings,
    silenced,
    path,
    declarations,
    cuts: [],
    results: earlier?.results ?? new Map(),
    drafts: earlier?.drafts ?? new Map(),
  };
}

/** Each reading has parts of its own, so that what they declare has other keys. */
function cutOf({ path, declarations, cuts }: Source, reading: number): Cut {
  if (reading < cuts.length) return cuts[reading];
  const stretches = cutAtUses(path, declarations, reading);
  const parts = stretches.filter((each) => typeof each !== 'string');
  return (cuts[reading] = { stretches, pieces: new Map(parts.map((part) => [part, cutAtApplications(part)])) });
}

/** One pass over a project. */
class Load {
  readonly parts: Elaborated[] = [];
  /** The parts that an `.mlb` or `.cm` file brought in. */
  readonly described = new Set<Elaborated>();
  readonly groupExports: Env[] = [];
  elaborated = 0;
  /** What each file and group that has been reached declares: for a file, as it was last listed. */
  readonly #exports = new Map<string, Env>();
  /** For each file that is listed more than once, the meanings that it has had. */
  readonly #readings = new Map<string, Reading[]>();
  readonly #bases = new Map<string, Env>();
  readonly #checker = new ImportChecker();
  #depth = 0;
  /** Of the group at hand. */
  #compiler: Compiler;

  constructor(
    readonly project: Project,
    readonly units: ReadonlyMap<string, SmlUnit>,
    readonly sources: ReadonlyMap<string, Source>,
    readonly pause?: Pause,
  ) {
    this.#compiler = project.compiler;
    const listed = new Set<string>();
    for (const step of stepsIn(project))
      for (const path of step.kind === 'file' ? [step.path] : step.kind === 'unordered' ? step.paths : [])
        if (listed.size === listed.add(path).size) this.#readings.set(path, []);
  }

  run(): void {
    const top = new Block(basis(this.#compiler));
    // SML/NJ's top level loads its libraries as they are named.
    if (
      this.#compiler === 'smlnj' &&
      (this.project.loose.length > 0 || this.project.programs.some(({ kind }) => kind === 'file'))
    )
      for (const name of LIBRARIES) top.env.absorb(library(name, this.#compiler));
    for (const program of this.project.programs) {
      const first = this.parts.length;
      this.#steps([program], top);
      if (program.kind === 'group') for (const part of this.parts.slice(first)) this.described.add(part);
    }
    const described = [...this.#exports].filter(([path]) => this.units.has(path));
    this.#unordered(this.project.loose, top, new Map(described), 'loose');
  }

  #steps(steps: readonly Step[], scope: Scope): Env {
    const block = new Block(scope);
    for (const step of steps) block.env.absorb(this.#step(step, block));
    return block.env;
  }

  #step(step: Step, scope: Scope): Env {
    switch (step.kind) {
      case 'file':
        return this.#listed(step.path, scope);
      case 'unordered':
        return this.#unordered(step.paths, scope, new Map(), 'listed');
      case 'group':
        return this.#once(step.path, () => this.#group(this.project.groups[step.path]));
      case 'library':
        return library(step.name, this.#compiler);
      case 'local':
        return this.#steps(step.body, new Block(scope, this.#steps(step.hidden, scope)));
      case 'basis':
        this.#bases.set(step.name, this.#steps(step.body, scope));
        return new Env();
      case 'open':
        return this.#bases.get(step.name) ?? Env.unknown();
      case 'unread':
        return Env.unknown();
      case 'rename': {
        const env = new Env();
        const entry = scope.find(step.space, step.from);
        if (entry) env.set(step.space, step.name, entry);
        return env;
      }
    }
  }

  #group({ compiler, isForEither, steps }: Group): Env {
    const outer = this.#compiler;
    this.#compiler = compiler;
    const env = this.#steps(steps, isForEither ? EITHER_BASIS : basis(compiler));
    this.groupExports.push(env);
    this.#compiler = outer;
    return env;
  }

  /** Something that includes itself declares nothing the second time. */
  #once(path: string, load: () => Env): Env {
    const known = this.#exports.get(path);
    if (known || this.#depth >= MAX_NESTING) return known ?? Env.unknown();
    this.#exports.set(path, new Env());
    this.#depth++;
    const env = load();
    this.#depth--;
    this.#exports.set(path, env);
    return env;
  }

  /** A file that is listed again is read again only if its imports are others there. */
  #listed(path: string, scope: Scope): Env {
    const readings = this.#readings.get(path);
    // One that a `use` has loaded stays as it was read there.
    if (!readings || (readings.length === 0 && this.#exports.has(path))) return this.#file(path, scope);
    let reading = readings.find(({ imports }) => this.#checker.givesSameAnswers(scope, imports));
    if (!reading) {
      const imports = new Capture(scope);
      this.#exports.delete(path);
      readings.push((reading = { imports, exports: this.#file(path, imports, readings.length) }));
    }
    this.#exports.set(path, reading.exports);
    return reading.exports;
  }

  #file(path: string, scope: Scope, reading = 0): Env {
    const source = this.sources.get(path);
    const uses = this.units.get(path)?.uses;
    if (!source || !uses) return Env.unknown();
    return this.#once(path, () => {
      const block = new Block(scope);
      const { stretches, pieces } = cutOf(source, reading);
      for (const stretch of stretches) {
        if (typeof stretch !== 'string')
          block.env.absorb(this.#stretch(stretch, pieces.get(stretch) ?? [], block, source));
        else block.env.absorb(Object.hasOwn(uses, stretch) ? this.#file(uses[stretch], block) : Env.unknown());
      }
      return block.env;
    });
  }

  #stretch(whole: Part, pieces: readonly Piece[], scope: Scope, { results, drafts }: Source): Env {
    const draft = drafts.get(whole.id);
    if (draft?.part !== whole || !this.#checker.givesSameAnswers(scope, draft.imports))
      return this.#pieces(pieces, scope, results);
    segmentsOf(draft, this.parts);
    return draft.exports;
  }

  #pieces(pieces: readonly Piece[], scope: Scope, results: Source['results']): Env {
    const block = new Block(scope);
    for (const piece of pieces) {
      if ('hidden' in piece) {
        block.env.absorb(
          this.#pieces(piece.body, new Block(block, this.#pieces(piece.hidden, block, results)), results),
        );
      } else {
        const result = this.#elaborate(piece, block, results);
        segmentsOf(result, this.parts);
        block.env.absorb(result.exports);
      }
    }
    return block.env;
  }

  #elaborate(part: Part, scope: Scope, cache: Source['results']): Elaborated {
    const cached = cache.get(part.id);
    const before = cached && this.#checker.givesSameAnswers(scope, cached.imports) ? cached : undefined;
    const kept = before?.part === part ? refresh(before, this.pause) : undefined;
    const result = kept ?? elaboratePart(part, scope, this.pause);
    if (result !== cached) this.elaborated++;
    if (before && !kept && result.output.functors.length > 0) succeed(before, result);
    cache.set(part.id, result);
    return result;
  }

  #draft(path: string, declared: Env): Elaborated[] {
    const source = this.sources.get(path);
    const parts = source ? [...cutOf(source, 0).pieces.keys()] : [];
    const drafts = source ? parts.map((part) => this.#elaborate(part, basis(this.#compiler), source.drafts)) : [];
    for (const { exports } of drafts) declared.absorb(exports);
    return drafts;
  }

  /** Each file sees only those that it needs, so unrelated programs may share a folder. */
  #unordered(paths: readonly string[], scope: Scope, declared: Map<string, Env>, standing: Standing): Env {
    const drafts = new Map<string, Elaborated[]>();
    for (const path of paths) {
      const env = new Env();
      drafts.set(path, this.#draft(path, env));
      declared.set(path, env);
    }
    const all = new Env();
    for (const [path, needed] of orderFiles(drafts, declared, standing)) {
      const visible = new Block(scope);
      for (const env of needed.flatMap((other) => this.#exports.get(other) ?? [])) visible.env.absorb(env);
      all.absorb(this.#listed(path, visible));
    }
    return all;
  }
}

export class Loader {
  #sources = new Map<string, Source>();

  load(units: readonly SmlUnit[], pause?: Pause): Loaded {
    const previous = this.#sources;
    const sourceOf = (unit: SmlUnit): Source => {
      const known = previous.get(unit.path);
      pause?.();
      return known?.text === unit.text && isDeepStrictEqual(known.dialect, unit.dialect)
        ? known
        : readSource(unit, known);
    };
    const sources = (this.#sources = new Map(units.map((unit) => [unit.path, sourceOf(unit)])));
    const { project } = units[0];
    const load = new Load(project, new Map(units.map((unit) => [unit.path, unit])), sources, pause);
    load.run();
    const { parts, elaborated } = load;
    const findings = [
      ...[...sources.values()].flatMap((source) => source.findings),
      ...parts.flatMap(({ output }) => output.findings),
      ...parts.flatMap(({ part, output }) => {
        const dialect = isGenerated(part.path) ? undefined : sources.get(part.path)?.dialect;
        return output.remarks.filter(({ code }) => dialect && wantsRemark(dialect, code));
      }),
      ...(project.lacksLibrary ? [] : undeclaredModules(parts, load.described)),
    ];
    const isSilenced = ({ file, start: offset }: Span): boolean =>
      sources.get(file)?.silenced.some(({ start, end }) => start <= offset && offset <= end) === true;
    return { parts, findings: excuseUnbuilt(findings, project, parts, load.groupExports), elaborated, isSilenced };
  }
}
