/** What every question about one solution shares. Each part is made when first needed, and no answer depends on when. */
import type { LinkSettings } from '../../../../analysis/language.js';
import type { Shape } from '../../../ir/shape.js';
import type { Routine } from '../../../link/program.js';
import type { FieldSolution } from '../../field/field-solution.js';
import { bodyKey } from '../../field/link/linked-file.js';
import type { World } from '../../field/link/world.js';
import { Subobject } from '../subobjects.js';
import { Allocators } from './allocators.js';
import { Callers } from './callers.js';
import { Overlaps } from './overlaps.js';
import { Reachability } from './reachability.js';
import { Takers } from './takers.js';
import { Types } from './types.js';
import { Writes } from './writes.js';

export class ProgramIndex {
  readonly world: World;
  /** By routine and depth: how many call strings of that length lead to it. */
  readonly callStrings = new Map<Routine, number[]>();
  readonly #layouts = new Map<string, Subobject>();
  #callers: Callers | undefined;
  #writes: Writes | undefined;
  #allocators: Allocators | undefined;
  #reachability: Reachability | undefined;
  #takers: Takers | undefined;
  #types: Types | undefined;
  #overlaps: Overlaps | undefined;
  #routines: Map<string, Routine> | undefined;

  constructor(
    readonly solution: FieldSolution,
    private readonly settings: LinkSettings,
    /** How many variables one search of the field solution may visit. */
    readonly searchSteps: number,
  ) {
    this.world = solution.linker.world;
  }

  get types(): Types {
    return (this.#types ??= new Types(this.solution));
  }

  get overlaps(): Overlaps {
    return (this.#overlaps ??= new Overlaps(this.solution, this.types));
  }

  get takers(): Takers {
    return (this.#takers ??= new Takers(this.solution));
  }

  get callers(): Callers {
    return (this.#callers ??= new Callers(this.solution));
  }

  get writes(): Writes {
    return (this.#writes ??= new Writes(this.callers.routines, this.world.layouts));
  }

  get reachability(): Reachability {
    return (this.#reachability ??= new Reachability(this.solution, this.callers, this.writes));
  }

  get allocators(): Allocators {
    return (this.#allocators ??= new Allocators(this.callers, this.world.layouts, this.settings.functions));
  }

  /** `key` is a `bodyKey`. */
  routineAt(key: string): Routine | undefined {
    this.#routines ??= new Map(this.solution.program.routines.map((one) => [bodyKey(one.unit, one.body.symbol), one]));
    return this.#routines.get(key);
  }

  /** The whole of an object of that type, or of an array of them. */
  wholeOf(shape: Shape, isArray: boolean): Subobject {
    const key = `${isArray} ${shape.key}`;
    let whole = this.#layouts.get(key);
    if (!whole) this.#layouts.set(key, (whole = new Subobject(shape, isArray)));
    return whole;
  }
}
