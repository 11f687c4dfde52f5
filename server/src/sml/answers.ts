import type { Call, Finding, Note, Raises, Span, TraceStep, Values } from '../analysis/findings.js';
import type { Answers, Pause } from '../analysis/language.js';
import type { DeclaredSymbol, Navigation } from '../analysis/navigation.js';
import { identityOf, spanOf, type Binding, type Exception, type Variable } from './core/terms.js';
import { termsOf } from './core/walk.js';
import type { Template } from './elaborate/context.js';
import { constructorEntry } from './elaborate/environment.js';
import type { Elaborated } from './elaborate/file.js';
import { exceptionEntry } from './elaborate/type-declarations.js';
import { evidenceOf } from './evidence.js';
import { deadArms } from './exceptions/dead-arms.js';
import type { ExceptionLinker } from './exceptions/linker.js';
import { explain, raisesOf } from './exceptions/questions.js';
import type { InferredProgram, ProgramInference } from './exceptions/program.js';
import { Solution } from './exceptions/solution.js';
import { uncaughtExceptions } from './exceptions/uncaught.js';
import { isTerm, Locator, type Subject, type Subjects } from './locate.js';
import { Names } from './names.js';
import type { Loaded } from './project/loader.js';
import { symbolsOf } from './symbols.js';
import { printType } from './types/print.js';
import type { Constructor, Named, Type } from './types/type.js';
import type { Program, ValueAnalysis } from './values/analysis.js';
import { resolveCalls, writtenCalls, type WrittenCall } from './values/calls.js';
import type { KeptValues } from './values/clusters.js';
import { ClusterValues } from './values/demand.js';
import { describeValues } from './values/description.js';

function holds(span: Span, file: string, offset: number): boolean {
  return span.start <= offset && offset < span.end && span.file === file;
}

function lengthOf({ start, end }: Span): number {
  return end - start;
}

function fileOf(subject: Subject): string {
  return isTerm(subject) ? subject.file : subject.span.file;
}

function copiesOf({ span: { start, end } }: { span: Span }, calls: readonly WrittenCall[]): WrittenCall[] {
  return calls.filter(({ span }) => span.start === start && span.end === end);
}

function typeOfConstructor(named: Named | Constructor | Exception): Type | undefined {
  if ('owner' in named) return constructorEntry(named).type;
  return 'isGenerative' in named ? exceptionEntry(named).type : undefined;
}

function unappliedIn(parts: readonly Elaborated[]): Template[] {
  const applied = new Set(parts.flatMap(({ expansions }) => expansions.map(({ source }) => source.binding)));
  return parts.flatMap(({ output }) => output.templates.filter(({ source }) => !applied.has(source.binding)));
}

function codeOf(parts: readonly Elaborated[]): (readonly Binding[])[] {
  return [...parts.map(({ bindings }) => bindings), ...unappliedIn(parts).map((template) => template.expanded())];
}

/** A loaded program. Each analysis runs when it is first needed. */
export class SmlAnswers implements Answers, Navigation {
  readonly #names: Names;
  readonly #statistics: Record<string, number>;
  #inferred?: InferredProgram;
  #detailed?: Solution;
  #warnings?: readonly Finding[];
  #clusters?: ReadonlyMap<string, readonly Elaborated[]>;
  readonly #values = new Map<readonly Elaborated[], ClusterValues>();
  #locator?: Locator;

  constructor(
    readonly loaded: Loaded,
    readonly keptValues: KeptValues,
    readonly inference: ProgramInference,
    readonly exceptionLinker: ExceptionLinker,
  ) {
    this.#names = new Names(loaded.parts);
    this.#statistics = { 'Standard ML files elaborated': loaded.elaborated };
  }

  findings(): readonly Finding[] {
    return this.loaded.findings;
  }

  warnings(pause?: Pause): readonly Finding[] {
    if (this.#warnings) return this.#warnings;
    const solution = this.#solution(pause);
    const count = (label: string, amount: number): void => this.#count(label, amount);
    const evidence = evidenceOf(this.loaded, (file) => this.#clusterOf(file), this.keptValues, count, pause);
    const uncaught = this.#timed('uncaught exceptions', () => uncaughtExceptions(solution, evidence, pause));
    return (this.#warnings = [...uncaught, ...deadArms(solution)]);
  }

  prepare(): boolean {
    return this.exceptionLinker.prepare();
  }

  statistics(): Readonly<Record<string, number>> {
    return this.#statistics;
  }

  calls(): readonly Call[] {
    return [...new Set(this.#allClusters().values())].flatMap((cluster) => {
      const values = this.#valuesOf(cluster);
      const written = writtenCalls(values.bindings);
      if (written.every(({ named }) => named)) return this.#resolve(written, undefined);
      const calls: Call[][] = [];
      for (const { files, analysis } of values.batches())
        calls.push(
          this.#resolve(
            written.filter(({ span }) => files.has(span.file)),
            analysis,
          ),
        );
      return calls.flat();
    });
  }

  indirectCallsIn(file: string): readonly Call[] {
    const seeds = this.#located().bindingsIn(file);
    return this.#callsAmong(file, seeds, writtenCalls(seeds)).filter(({ indirect }) => indirect);
  }

  callsAt(file: string, offset: number): readonly Call[] {
    const here = this.#writtenAt(file, offset);
    if (here.length === 0) return [];
    const [innermost] = here;
    // In `!hook ()` the Basis function has no text to go to: what matters is the call of its result.
    const isInBasis = innermost.named && !innermost.named.span;
    const outer = isInBasis && here.find(({ span, named }) => !named && span.start === innermost.span.start);
    return this.#callsAmong(file, this.#bindingsAt(file, offset), copiesOf(outer || innermost, here));
  }

  raises(file: string, offset: number): Raises | undefined {
    const subjects = this.#subjectsAt(file, offset);
    return subjects && raisesOf(this.#detail(), subjects);
  }

  values(file: string, offset: number): Values | undefined {
    const subjects = this.#subjectsAt(file, offset);
    if (!subjects) return undefined;
    const values = this.#valuesOf(this.#clusterOf(fileOf(subjects.copies[0])));
    const named = subjects.copies.flatMap((copy) =>
      isTerm(copy) ? [] : (values.slicer.declarationOf(identityOf(copy)) ?? []),
    );
    return values.answer(
      [...new Set([...this.#bindingsAt(file, offset), ...named])],
      (analysis) => describeValues(analysis, subjects),
      ({ complete }) => complete,
    );
  }

  why(file: string, offset: number, target: string): readonly TraceStep[] | undefined {
    const subjects = this.#subjectsAt(file, offset);
    return (subjects && explain(this.#detail(), subjects, target)) ?? this.#whyCallee(file, offset, target);
  }

  definitionAt(file: string, offset: number): Span | undefined {
    const reference = this.#names.at(file, offset);
    return reference && this.#names.current(reference.target).span;
  }

  noteAt(file: string, offset: number): Note | undefined {
    const reference = this.#names.at(file, offset);
    const type = reference && typeOfConstructor(reference.target);
    if (!type) return undefined;
    const { start, end, target } = reference;
    return { span: { file, start, end }, title: `${target.name} : ${printType(type)}`, lines: [] };
  }

  referencesAt(file: string, offset: number, withDeclaration: boolean): readonly Span[] {
    const reference = this.#names.at(file, offset);
    return reference ? this.#names.usesOf(reference.target, withDeclaration) : [];
  }

  symbolsIn(file: string): readonly DeclaredSymbol[] {
    return symbolsOf(this.loaded.parts.filter(({ part }) => part.path === file));
  }

  #whyCallee(file: string, offset: number, target: string): TraceStep[] | undefined {
    const written = this.#writtenAt(file, offset);
    const explain = (analysis: ValueAnalysis | undefined): TraceStep[] | undefined => {
      for (const call of this.#resolve(written, analysis)) {
        const callee = call.callees.find(({ name }) => name === target || name.endsWith(`.${target}`));
        if (!callee) continue;
        const terms = copiesOf(call, written).flatMap(({ applications }) => applications.map((each) => each.callee));
        return [
          ...(callee.span ? [{ span: callee.span, message: `\`${callee.name}\` is defined here` }] : []),
          ...((call.indirect && analysis?.journeyOf(callee, terms)) || []),
          { span: spanOf(call.span), message: 'it is called here' },
        ];
      }
      return undefined;
    };
    if (written.every(({ named }) => named)) return explain(undefined);
    return this.#valuesOf(this.#clusterOf(file)).answer(this.#bindingsAt(file, offset), explain, Boolean);
  }

  #callsAmong(file: string, seeds: readonly Binding[], written: readonly WrittenCall[]): Call[] {
    if (written.every(({ named }) => named)) return this.#resolve(written, undefined);
    return this.#valuesOf(this.#clusterOf(file)).answer(
      seeds,
      (analysis) => this.#resolve(written, analysis),
      (calls) => calls.every(({ complete }) => complete),
    );
  }

  #resolve(written: readonly WrittenCall[], analysis: ValueAnalysis | undefined): Call[] {
    return resolveCalls(written, analysis, (callee) => this.#names.current(callee));
  }

  #bindings(): Binding[] {
    return codeOf(this.loaded.parts).flat();
  }

  #subjectsAt(file: string, offset: number): Subjects | undefined {
    return this.#located().subjectsAt(file, offset) ?? this.#implementationsAt(file, offset);
  }

  /** A `val` in a signature stands for that value in each structure that has been matched against it. */
  #implementationsAt(file: string, offset: number): Subjects | undefined {
    const reference = this.#names.at(file, offset);
    const key = reference?.target.key;
    if (!reference || key === undefined) return undefined;
    const found = this.loaded.parts.flatMap(({ output }) => output.implementations.get(key) ?? []);
    const copies = new Set(found.map(({ variable }) => this.#names.current(variable) as Variable));
    const span = { file, start: reference.start, end: reference.end };
    return found.length > 0 ? { span, copies: [...copies], type: found[0].specified, boundTo: [] } : undefined;
  }

  /** Innermost first. */
  #writtenAt(file: string, offset: number): WrittenCall[] {
    const calls = writtenCalls(this.#bindingsAt(file, offset));
    return calls.filter(({ span }) => holds(span, file, offset)).sort((a, b) => lengthOf(a.span) - lengthOf(b.span));
  }

  /** The top-level declarations around the place: one for each expansion. */
  #bindingsAt(file: string, offset: number): Binding[] {
    const isAround = (binding: Binding): boolean =>
      [...termsOf(binding), ...(binding.kind === 'value' ? [binding.pattern] : [])].some(
        ({ start, end }) => start <= offset && offset <= end,
      );
    return this.#located().bindingsIn(file).filter(isAround);
  }

  #located(): Locator {
    return (this.#locator ??= new Locator(
      this.#bindings(),
      this.loaded.parts.flatMap(({ output }) => output.templates.flatMap(({ bindings }) => bindings)),
    ));
  }

  #timed<Result>(label: string, run: () => Result): Result {
    const start = performance.now();
    const result = run();
    this.#count(`${label} (ms)`, performance.now() - start);
    return result;
  }

  #count(label: string, amount: number): void {
    this.#statistics[label] = (this.#statistics[label] ?? 0) + amount;
  }

  #program(pause?: Pause): InferredProgram {
    this.#inferred ??= this.#timed('exception inference', () => this.inference.infer(this.loaded.parts, pause));
    this.#statistics['Standard ML files inferred'] = this.#inferred.inferredCount;
    return this.#inferred;
  }

  #solution(pause?: Pause): Solution {
    const program = this.#program(pause);
    const solution = this.#timed('exception solving', () => this.exceptionLinker.link(program, pause));
    this.#statistics['exception constraints'] = solution.system.statistics().constraints;
    this.#statistics['exception solving (steps)'] = solution.linked.steps;
    return solution;
  }

  #detail(): Solution {
    return (this.#detailed ??= Solution.inDetail(
      this.inference.words,
      this.#program(),
      unappliedIn(this.loaded.parts),
    ));
  }

  #allClusters(): ReadonlyMap<string, readonly Elaborated[]> {
    return (this.#clusters ??= this.keptValues.clustersOf(this.loaded.parts));
  }

  #clusterOf(file: string): readonly Elaborated[] {
    return this.#allClusters().get(file) ?? this.loaded.parts;
  }

  #valuesOf(cluster: readonly Elaborated[]): ClusterValues {
    const count = ({ program, flows }: ValueAnalysis): void => {
      const files = new Set(program.bindings.flatMap(termsOf).map(({ file }) => file));
      this.#count('Standard ML files solved for values', files.size);
      this.#count('value solving (steps)', flows.system.statistics().work);
    };
    const analyse = (program: Program): ValueAnalysis =>
      this.#timed('value analysis', () => this.keptValues.analyses.of(program, count));
    const values = this.#values.get(cluster) ?? new ClusterValues(codeOf(cluster).flat(), analyse);
    this.#values.set(cluster, values);
    return values;
  }
}
