/** What all the questions about a program share. Each part is made when first needed, and no answer depends on when. */
import type { LinkSettings } from '../../../../analysis/language.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { FieldSolution } from '../../field/field-solution.js';
import type { World } from '../../field/link/world.js';
import { Subobject } from '../subobjects.js';
import { Allocators } from './allocators.js';
import { Callers, type Point } from './callers.js';
import { Overlaps } from './overlaps.js';
import { Reachability } from './reachability.js';
import { Takers } from './takers.js';
import { Types } from './types.js';
import { Writes } from './writes.js';

export class ProgramIndex {
  readonly world: World;
  readonly types: Types;
  readonly overlaps: Overlaps;
  readonly callers: Callers;
  readonly writes: Writes;
  readonly allocators: Allocators;
  readonly #layouts = new Map<string, Subobject>();
  #reachability: Reachability | undefined;
  #takers: Takers | undefined;

  constructor(
    readonly solution: FieldSolution,
    settings: LinkSettings,
    /** How many variables one search of the field solution may visit. */
    readonly searchSteps: number,
  ) {
    const { program } = solution;
    const { layouts } = (this.world = solution.linker.world);
    this.types = new Types(solution);
    this.overlaps = new Overlaps(solution, this.types);
    this.callers = new Callers(solution);
    this.writes = new Writes(program, this.callers, layouts);
    this.allocators = new Allocators(program.engine, this.callers, layouts, settings.functions);
  }

  /** These two serve only the user's questions, and no query may read them. */
  get reachability(): Reachability {
    return (this.#reachability ??= new Reachability(this.solution, this.callers, this.writes));
  }

  get takers(): Takers {
    return (this.#takers ??= new Takers(this.solution));
  }

  forgetSearches(): void {
    this.#reachability = this.#takers = undefined;
    this.types.forgetPointees();
  }

  /** The instruction that a name's id and index stand for. For one in a model, it is the call that the model serves. */
  pointOf(body: string, tag: number): Point | undefined {
    const site = this.solution.linker.sites.instances.get(body)?.served ?? { body, tag };
    const routine = this.solution.program.routine(site.body);
    return routine && { routine, value: this.world.table.tags.valueOf(site.body, site.tag) };
  }

  /** The whole of an object of that type, or of an array of them. */
  wholeOf(layout: LayoutType, isArray: boolean): Subobject {
    const key = `${isArray} ${layout.key}`;
    let whole = this.#layouts.get(key);
    if (!whole) this.#layouts.set(key, (whole = new Subobject(layout, isArray)));
    return whole;
  }
}
