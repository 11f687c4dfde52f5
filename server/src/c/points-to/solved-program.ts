/** One program's points-to solution, asked in terms of its instructions. */
import type { Precision } from '../../analysis/language.js';
import type { Value } from '../ir/instructions.js';
import type { Entity, LinkedProgram, Routine } from '../link/program.js';
import type { Questions } from './analysis.js';
import { ObjectQuestions } from './answers/object-questions.js';
import { accepts } from './constraints/calls.js';
import type { Generator } from './constraints/generator.js';
import type { CallSite, Instance } from './constraints/instance.js';
import { Evaluator, type Input, type LowerBounds } from './evaluate.js';
import { flowOfRoutine } from './flow/build.js';
import { isFixedAddress, isMadeFromNumber } from './flow/operands.js';
import type { Locations } from './location-sets.js';
import { directCallee } from './plan/direct-calls.js';
import { Revisions } from './revisions.js';
import type { Cell, Possible, Solution } from './solution.js';

interface Circumstances {
  /** What the generator had generated before any edit. */
  readonly freshSize: number;
  readonly times: Readonly<Record<string, number>>;
  /** Stands in for the solver, while that is at work. */
  readonly lowerBounds?: LowerBounds;
  /** The generator's last solution. */
  readonly earlier?: SolvedProgram;
}

const cellSets = new WeakMap<Possible<Cell>, ReadonlySet<Cell>>();

export class SolvedProgram implements Solution {
  readonly evaluator: Evaluator;
  readonly freshSize: number;
  readonly times: Circumstances['times'];
  readonly #revisions: Revisions;
  #escaped?: ReadonlySet<Cell>;
  #calledFromOutside?: Set<Entity>;

  constructor(
    readonly program: LinkedProgram,
    readonly generator: Generator,
    { freshSize, times, lowerBounds, earlier }: Circumstances,
  ) {
    [this.freshSize, this.times] = [freshSize, times];
    const { world, system, instances } = generator;
    this.evaluator = new Evaluator(world, lowerBounds ?? system.sharedLowerBounds.bind(system));
    this.#revisions = new Revisions(instances);
    const changed = earlier && this.evaluator.takeOver(earlier.evaluator);
    if (changed) this.#revisions.takeOver(earlier.#revisions, changed);
  }

  get precision(): Precision {
    return this.generator.world.precision;
  }

  /** Over all the calls of the routine. */
  locationsOf(routine: Routine, value: Value): Locations {
    return this.#read(routine, value, this.#revisions.of(routine).inputs);
  }

  /** Whether the pointer may be an address that came in a way that is not followed, such as text or a bare number. */
  isUnfollowed(routine: Routine, pointer: Value): boolean {
    const code = routine.body.instructions;
    // A static integer starts as 0, which says nothing of the numbers that are stored in it later.
    const holdsNoAddress = (integer: Value): boolean =>
      this.#read(routine, integer).every(({ object }) => object.birth.kind === 'null');
    if (isFixedAddress(code, pointer) || isMadeFromNumber(code, pointer, holdsNoAddress)) return true;
    const isPassed = code[pointer].op === 'parameter' || code[pointer].op === 'call';
    return isPassed && this.generator.world.plan.isUsed(routine.entity) && this.#read(routine, pointer).length === 0;
  }

  revisionOf(routine: Routine): object {
    return this.#revisions.of(routine);
  }

  callees(routine: Routine, call: Value): Possible<Entity> {
    const instruction = routine.body.instructions[call];
    const callee = instruction.op === 'call' ? routine.body.instructions[instruction.callee] : undefined;
    const named = callee?.op === 'symbol' ? routine.entities.get(callee.symbol) : undefined;
    if (named?.symbol.shape.kind === 'function') return { items: [named], complete: true };

    const answers = this.#sitesOf(routine, call).map((site) => this.calleesAt(site));
    const items = [...new Set(answers.flatMap((answer) => answer.items))];
    // If the only functions that get here are of the wrong type, the call is not understood.
    const isUnderstood = items.length > 0 || !answers.some((answer) => answer.hasMisfits);
    const isFollowed = instruction.op !== 'call' || !this.isUnfollowed(routine, instruction.callee);
    return {
      items,
      complete: isUnderstood && isFollowed && answers.every((answer) => answer.complete),
    };
  }

  calleesAt({ instance, call }: CallSite): Possible<Entity> & { readonly hasMisfits: boolean } {
    const { plan, memory } = this.generator.world;
    const flowCall = instance.graph.calls[call];
    const locations = this.evaluator.locationsOf(instance, flowCall.callee);
    const functions = locations.flatMap(({ object: { birth } }) => (birth.kind === 'function' ? birth.entity : []));
    const items = functions.filter((entity) => accepts(plan, flowCall, entity));
    const source = instance.graph.nodes[flowCall.callee];
    // Memory that nothing is seen to fill, not even with null, was filled in a way that is not followed.
    const isLost =
      locations.length === 0 &&
      source?.op === 'load' &&
      this.#isLinked(instance) &&
      this.evaluator.locationsOf(instance, source.address).some(({ object }) => object.hasCells);
    const complete = !isLost && !locations.includes(memory.unknown);
    return { items, complete, hasMisfits: items.length < functions.length };
  }

  callbacks(routine: Routine, call: Value): readonly Entity[] {
    const callbacks = new Set<Entity>();
    if (!this.callees(routine, call).items.some(({ provider }) => provider === 'model')) return [];
    const sites = this.#sitesOf(routine, call);
    for (const site of sites) {
      for (const instance of site.instance.stateOf(site.call).copies) {
        if (instance.routine.entity.provider !== 'model') continue;
        for (const [index, inner] of instance.graph.calls.entries()) {
          if (directCallee(instance.routine, instance.graph, inner)) sites.push({ instance, call: index });
          else this.calleesAt({ instance, call: index }).items.forEach((callee) => callbacks.add(callee));
        }
      }
    }
    return [...callbacks];
  }

  cells(routine: Routine, address: Value): Possible<Cell> {
    return this.evaluator.memo.cells(this.locationsOf(routine, address), 'scalar');
  }

  objectCells(routine: Routine, address: Value): Possible<Cell> {
    return this.evaluator.memo.cells(this.locationsOf(routine, address), 'object');
  }

  get escaped(): Possible<Cell> {
    return this.evaluator.memo.cells(this.evaluator.locationsIn(this.generator.world.escaped), 'object');
  }

  isEscaped(cell: Cell): boolean {
    if (!this.#escaped) {
      const { escaped } = this;
      cellSets.set(escaped, (this.#escaped = cellSets.get(escaped) ?? new Set(escaped.items)));
    }
    return this.#escaped.has(cell);
  }

  isCalledFromOutside(entity: Entity): boolean {
    this.#calledFromOutside ??= new Set(
      this.evaluator
        .locationsIn(this.generator.calls.outside.visible)
        .flatMap(({ object: { birth } }) => (birth.kind === 'function' ? birth.entity : [])),
    );
    return this.#calledFromOutside.has(entity);
  }

  questions(): Questions {
    return new ObjectQuestions(this);
  }

  sizes(): Record<string, number> {
    const { system, world, instances } = this.generator;
    const { constraints, variables, edges, collapsed, work } = system.statistics();
    return {
      'function instances': [...instances.byRoutine.values()].reduce((sum, { size }) => sum + size, 0),
      locations: world.memory.size,
      constraints,
      variables,
      edges,
      'variables collapsed': collapsed,
      'solver steps': work,
    };
  }

  #isLinked({ signOfLife }: Instance): boolean {
    return signOfLife === undefined || this.evaluator.locationsIn(signOfLife).length > 0;
  }

  /** What the answer rests on is added to `inputs`. */
  #read(routine: Routine, value: Value, inputs?: Set<Input>): Locations {
    const { evaluator } = this;
    const node = flowOfRoutine(routine).nodeOfValue[value];
    const { instances } = this.#revisions.of(routine);
    return evaluator.memo.sets.union(instances.map((instance) => evaluator.locationsOf(instance, node, inputs)));
  }

  #sitesOf(routine: Routine, value: Value): CallSite[] {
    const call = flowOfRoutine(routine).valueOfCall.indexOf(value);
    return call < 0 ? [] : this.#revisions.of(routine).instances.map((instance) => ({ instance, call }));
  }
}
