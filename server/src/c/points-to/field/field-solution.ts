/** One program's field solution, asked in terms of its instructions. */
import type { SetExpr } from '../../../../../solver/src/index.js';
import type { CallInstruction, Value } from '../../ir/instructions.js';
import type { Shape } from '../../ir/shape.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import type { PointsToAnalysis, Questions } from '../analysis.js';
import type { Cell, Possible } from '../solution.js';
import { AccessCells } from './answers/access-cells.js';
import { FieldQuestions } from './answers/questions.js';
import { accepts } from './functions.js';
import { bodyKey } from './link/linked-file.js';
import type { FieldLinker, Links } from './link/linker.js';
import { instanceKey, namedCallee, siteOf, type Site } from './link/sites.js';
import { isMark, isMarkOfCode, Kind, type Name } from './name-table.js';
import { Role } from './names.js';

interface Circumstances {
  readonly times: Readonly<Record<string, number>>;
  /** Stands in for the solver, while that is at work. */
  readonly snapshot?: (set: SetExpr) => readonly SetExpr[] | undefined;
  readonly earlier?: FieldSolution;
}

interface Callees extends Possible<Entity> {
  readonly bound?: ReadonlySet<string>;
}

const NO_CALLEES: Callees = { items: [], complete: true };
const UNKNOWN_CALLEES: Callees = { items: [], complete: false };

export class FieldSolution implements PointsToAnalysis {
  readonly precision = 'fast';
  times: Circumstances['times'];
  readonly #snapshot: Circumstances['snapshot'];
  /** Many calls have equal sets, which the solver gives as one array. */
  readonly #callees = new Map<readonly SetExpr[], Map<string, Callees>>();
  #earlierCells: AccessCells | undefined;
  #cells: AccessCells | undefined;

  constructor(
    readonly program: LinkedProgram,
    readonly linker: FieldLinker,
    readonly links: Links,
    { times, snapshot, earlier }: Circumstances,
  ) {
    this.times = times;
    this.#snapshot = snapshot;
    this.#earlierCells = earlier && earlier.#cells;
  }

  /** The solver is at work on the next solution, so only what it had solved for can be asked. */
  get isInterim(): boolean {
    return this.#snapshot !== undefined;
  }

  /** The sources that are solved for: all but objects. Undefined for a set that is new since the last solution. */
  sourcesOf(set: SetExpr): readonly SetExpr[] | undefined {
    return this.#snapshot ? this.#snapshot(set) : this.linker.world.root.sharedLowerBounds(set);
  }

  namesIn(set: SetExpr): Name[] {
    return (this.sourcesOf(set) ?? []).flatMap((source) => this.linker.world.table.nameOf(source) ?? []);
  }

  callees(routine: Routine, value: Value): Possible<Entity> {
    const call = routine.body.instructions[value] as CallInstruction;
    const named = namedCallee(routine, call);
    if (named) return { items: [named], complete: true };
    const answer = this.#calleesAt(siteOf(bodyKey(routine.unit, routine.body.symbol), value, call));
    // Memory that nothing is seen to fill, not even with null, was filled in a way that is not followed.
    const isLost = answer === NO_CALLEES && routine.body.instructions[call.callee].op === 'load';
    return isLost ? UNKNOWN_CALLEES : answer;
  }

  /** The keys of all the program's functions that an indirect call can reach. Undefined if outside code may add some. */
  boundOf(routine: Routine, value: Value): ReadonlySet<string> | undefined {
    const call = routine.body.instructions[value] as CallInstruction;
    if (namedCallee(routine, call)) return undefined;
    return this.#calleesAt(siteOf(bodyKey(routine.unit, routine.body.symbol), value, call)).bound;
  }

  callbacks(routine: Routine, value: Value): readonly Entity[] {
    const site = siteOf(
      bodyKey(routine.unit, routine.body.symbol),
      value,
      routine.body.instructions[value] as CallInstruction,
    );
    const callbacks = new Set<Entity>();
    const models = new Set(
      this.callees(routine, value).items.flatMap(({ key, provider }) => (provider === 'model' ? key : [])),
    );
    for (const key of models) {
      const instance = this.linker.sites.instances.get(instanceKey(site, key));
      for (const model of instance?.models ?? []) models.add(model);
      for (const inner of instance?.indirectCalls ?? [])
        for (const callee of this.#calleesAt(inner).items) callbacks.add(callee);
    }
    return [...callbacks];
  }

  cells(routine: Routine, address: Value): Possible<Cell> {
    return this.#accessCells.of(routine, address, false);
  }

  objectCells(routine: Routine, address: Value): Possible<Cell> {
    return this.#accessCells.of(routine, address, true);
  }

  revisionOf(): object {
    return this.#accessCells.revision;
  }

  get escaped(): Possible<Cell> {
    return this.#accessCells.escaped;
  }

  isEscaped(cell: Cell): boolean {
    return this.#accessCells.isEscaped(cell);
  }

  isCalledFromOutside({ key }: Entity): boolean {
    return this.hasMark(this.linker.world.names.variable(Kind.Callers, key));
  }

  hasMark(set: SetExpr): boolean {
    const { table } = this.linker.world;
    return (this.sourcesOf(set) ?? []).some((source) => isMark(table.nameOf(source) as Name));
  }

  /** The type with its members, if it has any cell. Undefined for raw memory. */
  layoutOf(type: Shape): Shape | undefined {
    if (type.kind !== 'opaque')
      return this.linker.world.layouts.carries(type) || type.kind === 'record' ? type : undefined;
    const types = [...this.links.files.values()].flatMap(({ summary }) => (type.isRecord ? summary.types : []));
    return type.isRecord ? (types.find(({ id }) => id === type.id) ?? type) : undefined;
  }

  questions(): Questions {
    return new FieldQuestions(this);
  }

  statistics(): Record<string, number> {
    const { constraints, variables, edges, collapsed, work } = this.linker.world.root.statistics();
    const sizes = { constraints, variables, edges, 'variables collapsed': collapsed, 'solver steps': work };
    return { ...this.sizesOfFiles(), ...sizes, ...this.times };
  }

  sizesOfFiles(): Record<string, number> {
    const summaries = [...this.links.files.values()].map(({ summary }) => summary);
    return {
      'constraints of files, before simplifying': summaries.reduce((sum, { generated }) => sum + generated, 0),
      'constraints of files, after simplifying': summaries.reduce((sum, { kept }) => sum + kept, 0),
    };
  }

  get #accessCells(): AccessCells {
    this.#cells ??= new AccessCells(this, this.#earlierCells);
    this.#earlierCells = undefined;
    return this.#cells;
  }

  #calleesAt({ body, value, signature, count }: Site): Callees {
    const { names, table } = this.linker.world;
    const sources = this.sourcesOf(names.local(body, value, Role.Callee));
    if (!sources) return UNKNOWN_CALLEES;
    if (sources.length === 0) return NO_CALLEES;
    const bySignature = this.#callees.get(sources) ?? new Map<string, Callees>();
    this.#callees.set(sources, bySignature);
    const key = `${signature.key} ${count}`;
    let answer = bySignature.get(key);
    if (answer) return answer;
    const all = sources.map((source) => table.nameOf(source) as Name);
    const functions = all.filter(({ kind }) => kind === Kind.Function);
    const keys = new Set(functions.filter((name) => accepts(signature, count, name)).map(({ id }) => id));
    const items = [...keys].sort().flatMap((id) => this.links.entities.get(id) ?? []);
    // If only functions of the wrong type get here, or only what is no function, the call is not understood.
    const isUnderstood = items.length > 0 || all.every(({ kind }) => kind === Kind.Null);
    const bound = isUnderstood && !all.some(isMarkOfCode) ? keys : undefined;
    bySignature.set(key, (answer = { items, complete: isUnderstood && !all.some(isMark), bound }));
    return answer;
  }
}
