/** What is decided about the whole program before any constraint is made. */
import type { LinkSettings, Pause } from '../../../analysis/language.js';
import type { FunctionShape, Shape } from '../../ir/shape.js';
import type { Entity, LinkedProgram, Routine } from '../../link/program.js';
import type { Effect, FlowCall } from '../flow/graph.js';
import type { Kinship } from '../memory/kinship.js';
import { calleesFirst, directCallee, graphOf } from './direct-calls.js';
import { disguisesOf, kinshipOf } from './relatives.js';
import { planAllocator, possibleOutlet, takesSize, type AllocatorPlan, type Outlet } from './allocators.js';
import { releasesIn } from './pools.js';
import { ALLOCATES, benefitOf, NO_BENEFIT, type Benefit } from './polyvariance.js';
import { surveyOf } from './survey.js';

/** From this many nodes on, about 5,000 lines, a program gets the tighter limits and shares its views. */
const LARGE_PROGRAM = 4000;
/** Limits on the nodes of one copy, with the copies inside it, and of all the copies of one function. */
const COPY_LIMITS = { small: { one: 300, all: 3000 }, large: { one: 40, all: 300 } };
/** A constructor's copies tell objects apart, which is worth more. */
const CONSTRUCTOR_ALLOWANCE = 2;
/** An indirect call can have hundreds of callees, so only the smallest are copied there. */
const INDIRECT_LIMITS = { small: 60, large: 8 };
/** In a large program, the most nodes that call strings may add for one function. */
const SPLIT_LIMIT = 2000;

const NO_EFFECTS: ReadonlySet<Effect> = new Set();

export interface RoutinePlan {
  readonly allocator: AllocatorPlan | undefined;
  /** Effects that the plan accounts for in other ways. */
  readonly omitted: ReadonlySet<Effect>;
  readonly copiedAtDirectCalls: boolean;
  readonly copiedAtIndirectCalls: boolean;
  /** It has one instance for all the calls that do not copy it. */
  readonly shared: boolean;
  /** The `deep` setting gives it an instance for each call that does not copy it. */
  readonly splitByCall: boolean;
  /** How many calls name it. */
  readonly callCount: number;
}

export interface Plan {
  readonly kinship: Kinship;
  readonly hasPools: boolean;
  readonly routines: ReadonlyMap<Routine, RoutinePlan>;
  /** All that the routines define or name, by key. */
  readonly entities: ReadonlyMap<string, Entity>;
  /** The types that the program casts each function to. */
  readonly disguises: ReadonlyMap<Entity, readonly FunctionShape[]>;
  /** The ids of the records that the program allocates itself. */
  readonly allocatedTypes: ReadonlySet<string>;
  /** Whether each call of it makes an object, whatever its body does. */
  isDeclaredAllocator(entity: Entity): boolean;
  /** Whether anything names it, or may call it from outside. */
  isUsed(entity: Entity): boolean;
}

interface Copy {
  readonly benefit: Benefit;
  /** In nodes, with the copies inside it. */
  readonly cost: number;
  /** A model, or a constructor whose caller decides what type it makes. */
  readonly isEssential: boolean;
}

interface PlanOptions {
  /** Applies the rules for large programs whatever the size. */
  readonly asLarge?: boolean;
  readonly pause?: Pause;
}

/** A function's own type, and those that the program casts it to. */
export function typesOf(plan: Plan, code: Entity): Shape[] {
  return [code.symbol.shape, ...(plan.disguises.get(code) ?? [])];
}

export function planProgram(program: LinkedProgram, settings: LinkSettings, options: PlanOptions = {}): Plan {
  return new Planner(program, settings, options);
}

class Planner implements Plan {
  readonly isLarge: boolean;
  readonly kinship: Kinship;
  hasPools = false;
  readonly routines = new Map<Routine, RoutinePlan>();
  readonly entities = new Map<string, Entity>();
  readonly disguises: ReadonlyMap<Entity, readonly FunctionShape[]>;
  readonly allocatedTypes = new Set<string>();
  readonly #settings: LinkSettings;
  readonly #callees = new Map<Routine, Routine[]>();
  /** For each call, the function that it names. */
  readonly #targets = new Map<Routine, readonly (Entity | undefined)[]>();
  readonly #callCounts = new Map<Entity, number>();
  readonly #addressTaken: Set<Entity>;
  readonly #freeLists = new Set<string>();
  readonly #recursive: ReadonlySet<Routine>;
  readonly #allocators = new Map<Routine, AllocatorPlan>();
  readonly #copies = new Map<Routine, Copy>();

  constructor(program: LinkedProgram, settings: LinkSettings, { asLarge = false, pause }: PlanOptions) {
    this.#settings = settings;
    this.#addressTaken = new Set([...program.exposed, ...program.entries]);
    const all = new Set(program.routines);
    let size = 0;
    for (const routine of all) {
      pause?.();
      size += graphOf(routine).nodes.length;
      this.#survey(routine, all);
    }
    this.isLarge = asLarge || size > LARGE_PROGRAM;
    this.kinship = kinshipOf([...all].map(graphOf), this.isLarge);
    this.disguises = disguisesOf(all, this.#addressTaken);
    const { order, recursive } = calleesFirst(this.#callees);
    this.#recursive = recursive;
    this.#findAllocators(order);
    for (const routine of order) {
      pause?.();
      this.routines.set(routine, this.#planRoutine(routine));
    }
    this.#limitNestedCopies(order.toReversed());
  }

  isDeclaredAllocator({ name, provider, symbol }: Entity): boolean {
    if (this.#settings.functions?.get(name)?.allocator) return true;
    return provider === 'unknown' && (symbol.attributes.malloc === true || name.startsWith('__whither_allocate'));
  }

  isUsed(entity: Entity): boolean {
    return this.#callCounts.has(entity) || this.#addressTaken.has(entity);
  }

  /** Counts the calls that `routine` makes, and adds the models that it names to `all`. */
  #survey(routine: Routine, all: Set<Routine>): void {
    const survey = surveyOf(graphOf(routine));
    this.entities.set(routine.entity.key, routine.entity);
    const named = survey.symbols.map((symbol, index) => {
      const entity = routine.entities.get(symbol);
      if (!entity) return undefined;
      this.entities.set(entity.key, entity);
      const isFunction = entity.symbol.shape.kind === 'function';
      if (!isFunction || survey.isTaken[index]) this.#addressTaken.add(entity);
      if (entity.provider === 'model') entity.routines.forEach((model) => all.add(model));
      return isFunction ? entity : undefined;
    });
    const targets = survey.callees.map((index) => (index < 0 ? undefined : named[index]));
    const callees: Routine[] = [];
    for (const entity of targets) {
      if (!entity) continue;
      for (const callee of entity.routines) callees.push(callee);
      this.#callCounts.set(entity, (this.#callCounts.get(entity) ?? 0) + 1);
    }
    this.#targets.set(routine, targets);
    this.#callees.set(routine, callees);
  }

  /** An allocator that collects garbage when memory is short is on a cycle of calls, so one pass is not enough. */
  #findAllocators(order: readonly Routine[]): void {
    const candidates = order.filter(
      ({ body, entity }) => body.signature && possibleOutlet(body.signature) !== undefined && this.isUsed(entity),
    );
    for (let found = -1; found < this.#allocators.size;) {
      found = this.#allocators.size;
      for (const routine of candidates) {
        const { signature } = routine.body;
        const graph = graphOf(routine);
        const outletOf = (call: FlowCall): Outlet | undefined =>
          this.#outletOf(directCallee(routine, graph, call), call);
        const plan = signature && planAllocator(graph, signature, outletOf);
        if (plan) this.#allocators.set(routine, plan);
        else this.#allocators.delete(routine);
      }
    }
    for (const { freeLists } of this.#allocators.values())
      freeLists.forEach((head) => head && this.#freeLists.add(head));
    this.hasPools = [...this.#allocators.values()].some(({ carved }) => carved.length > 0);
  }

  #outletOf(entity: Entity | undefined, call: FlowCall): Outlet | undefined {
    if (entity ? this.isDeclaredAllocator(entity) : takesSize(call.signature)) return 'result';
    for (const callee of entity?.routines ?? []) {
      const outlet = this.#allocators.get(callee)?.outlet;
      if (outlet !== undefined) return outlet;
    }
    return undefined;
  }

  #planRoutine(routine: Routine): RoutinePlan {
    const { entity, body } = routine;
    const allocator = this.#allocators.get(routine);
    const graph = graphOf(routine);
    const released = this.#freeLists.size > 0 ? releasesIn(graph, this.#freeLists) : [];
    const omitted =
      allocator || released.length > 0 ? new Set([...(allocator?.absorbed ?? []), ...released]) : NO_EFFECTS;
    const isModel = entity.provider === 'model';
    const targets = this.#targets.get(routine) ?? [];
    const mayAllocate = (call: FlowCall, index: number): boolean => this.#outletOf(targets[index], call) !== undefined;
    const copies = targets.map((callee) => callee && this.#copies.get(callee.routines[0]));
    let cost = graph.nodes.length + graph.effects.length;
    graph.calls.forEach((call, index) => {
      cost += 1 + (copies[index]?.cost ?? 0);
      if (call.usedAs && mayAllocate(call, index)) this.allocatedTypes.add(call.usedAs.id);
    });
    const calls = this.#callCounts.get(entity) ?? 0;
    const isDeep = this.#settings.precision === 'deep';
    const splitByCall = isDeep && !allocator && calls > 1 && (!this.isLarge || cost * calls <= SPLIT_LIMIT);
    const isTooLarge = !isModel && cost > this.#limits(ALLOCATES).one;
    if (!body.signature || allocator || isTooLarge || this.#recursive.has(routine)) {
      return {
        allocator,
        omitted,
        copiedAtDirectCalls: false,
        copiedAtIndirectCalls: false,
        shared: true,
        splitByCall,
        callCount: calls,
      };
    }

    const ofCalls = graph.calls.map((call, index) =>
      mayAllocate(call, index) ? ALLOCATES : (copies[index]?.benefit ?? NO_BENEFIT),
    );
    const benefit = benefitOf(graph, body.signature, ofCalls);
    const scale = this.isLarge ? 'large' : 'small';
    const limits = this.#limits(benefit);
    const isCheap = cost <= limits.one && cost * calls <= limits.all;
    const copied = isModel || (isCheap && (benefit.passes || benefit.constructs || benefit.connects));
    const makesAnySize =
      benefit.constructs && graph.calls.some((call, index) => mayAllocate(call, index) && !call.measured);
    if (copied) this.#copies.set(routine, { benefit, cost, isEssential: isModel || makesAnySize });
    return {
      allocator,
      omitted,
      copiedAtDirectCalls: copied,
      copiedAtIndirectCalls: copied && (isModel || cost <= INDIRECT_LIMITS[scale]),
      shared: !copied || (!isModel && (calls === 0 || this.#addressTaken.has(entity))),
      splitByCall,
      callCount: calls,
    };
  }

  /** A function is copied again in each copy of its callers. Where that is too often, it is not copied at all. */
  #limitNestedCopies(callersFirst: readonly Routine[]): void {
    const calls = new Map<Routine, number>();
    for (const routine of callersFirst) {
      const plan = this.routines.get(routine);
      const copy = this.#copies.get(routine);
      const count = calls.get(routine) ?? 0;
      let instances = 1;
      if (plan && copy && (copy.isEssential || copy.cost * count <= this.#limits(copy.benefit).all)) {
        instances = count + Number(plan.shared);
      } else if (plan && copy) {
        this.routines.set(routine, { ...plan, copiedAtDirectCalls: false, copiedAtIndirectCalls: false, shared: true });
      }
      for (const callee of this.#callees.get(routine) ?? []) calls.set(callee, (calls.get(callee) ?? 0) + instances);
    }
  }

  #limits({ constructs }: Benefit): { one: number; all: number } {
    const { one, all } = COPY_LIMITS[this.isLarge ? 'large' : 'small'];
    const allowance = constructs ? CONSTRUCTOR_ALLOWANCE : 1;
    return { one: allowance * one, all: allowance * all };
  }
}
