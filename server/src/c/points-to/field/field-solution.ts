/** One program's field solution, asked in terms of its instructions. */
import type { SetExpr } from '../../../../../solver/src/index.js';
import type { CallInstruction, Value } from '../../ir/instructions.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import type { Cell, Possible, Solution } from '../solution.js';
import { AccessCells } from './access-cells.js';
import { accepts } from './functions.js';
import { bodyKey } from './link/linked-file.js';
import type { FieldLinker, Links } from './link/linker.js';
import { instanceKey, namedCallee, siteOf, type Site } from './link/sites.js';
import { isMark, Kind, type Name } from './name-table.js';
import { Role } from './names.js';

interface Circumstances {
  readonly times: Readonly<Record<string, number>>;
  /** Stands in for the solver, while that is at work. */
  readonly snapshot?: (set: SetExpr) => readonly SetExpr[] | undefined;
  readonly earlier?: FieldSolution;
}

type Callees = Possible<Entity>;

const NO_CALLEES: Callees = { items: [], complete: true };
const UNKNOWN_CALLEES: Callees = { items: [], complete: false };

export class FieldSolution implements Omit<Solution, 'locations'> {
  readonly times: Circumstances['times'];
  readonly #snapshot: Circumstances['snapshot'];
  /** Many calls have equal sets, which the solver gives as one array. */
  readonly #callees = new Map<readonly SetExpr[], Map<string, Callees>>();
  readonly #kinds = new WeakMap<readonly SetExpr[], ReadonlySet<Kind>>();
  readonly #modelCallees = new Map<string, Callees>();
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

  /** Whether the set has a source of that kind. */
  holds(set: SetExpr, kind: Kind): boolean {
    const sources = this.sourcesOf(set) ?? [];
    let kinds = this.#kinds.get(sources);
    if (!kinds) this.#kinds.set(sources, (kinds = new Set(this.namesIn(set).map((name) => name.kind))));
    return kinds.has(kind);
  }

  /** A call in a model is answered for all the model's instances. */
  callees(routine: Routine, value: Value): Possible<Entity> {
    const call = routine.body.instructions[value] as CallInstruction;
    const named = namedCallee(routine, call);
    if (named) return { items: [named], complete: true };
    if (routine.entity.provider === 'model') return this.#calleesInModel(routine, value);
    const answer = this.#calleesAt(siteOf(bodyKey(routine.unit, routine.body.symbol), value, call));
    // Memory that nothing is seen to fill, not even with null, was filled in a way that is not followed.
    const isLost = answer === NO_CALLEES && routine.body.instructions[call.callee].op === 'load';
    return isLost ? UNKNOWN_CALLEES : answer;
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

  get revision(): object {
    return this.#accessCells.revision;
  }

  get escaped(): Possible<Cell> {
    return this.#accessCells.escaped;
  }

  isEscaped(cell: Cell): boolean {
    return this.#accessCells.isEscaped(cell);
  }

  isCalledFromOutside({ key }: Entity): boolean {
    return this.holds(this.linker.world.names.variable(Kind.Callers, key), Kind.Mark);
  }

  statistics(): Record<string, number> {
    const { constraints, variables, edges, collapsed, work } = this.linker.world.root.statistics();
    const summaries = [...this.links.files.values()].map(({ summary }) => summary);
    return {
      'constraints of files, before simplifying': summaries.reduce((sum, { generated }) => sum + generated, 0),
      'constraints of files, after simplifying': summaries.reduce((sum, { kept }) => sum + kept, 0),
      ...{ constraints, variables, edges, 'variables collapsed': collapsed, 'solver steps': work },
    };
  }

  get #accessCells(): AccessCells {
    this.#cells ??= new AccessCells(this, this.#earlierCells);
    this.#earlierCells = undefined;
    return this.#cells;
  }

  #calleesInModel({ entity }: Routine, value: Value): Callees {
    const key = `${value} ${entity.key}`;
    let callees = this.#modelCallees.get(key);
    if (callees) return callees;
    const answers = [...this.linker.sites.instances.values()]
      .flatMap(({ model, indirectCalls }) => (model === entity.key ? indirectCalls : []))
      .flatMap((site) => (site.value === value ? this.#calleesAt(site) : []));
    const items = [...new Set(answers.flatMap((answer) => answer.items))].sort((a, b) => (a.key < b.key ? -1 : 1));
    this.#modelCallees.set(key, (callees = { items, complete: answers.every(({ complete }) => complete) }));
    return callees;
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
    bySignature.set(key, (answer = { items, complete: isUnderstood && !all.some(isMark) }));
    return answer;
  }
}
