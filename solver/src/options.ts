import { checkChoice } from './expressions/spelling.js';
import { monovariant, type Strategy } from './polymorphism/strategies.js';

export interface SystemOptions {
  /** Makes a term that contains itself an inconsistency. Off by default. */
  readonly occursCheck?: boolean;
  /** When schemas are instantiated. `monovariant` by default. */
  readonly strategy?: Strategy;
  /**
   * Which way an edge between variables is stored. In `forward` form, the default, sources travel along every edge. In
   * `inductive` form, upper bounds travel back along some, and lower bounds are gathered on demand.
   */
  readonly form?: 'forward' | 'inductive';
  /** Solving stops once it has done this many steps since it was last complete. A step is about one visit to an edge. */
  readonly maxWork?: number;
  /** Solving stops once the solver's tables hold this many bytes. */
  readonly maxBytes?: number;
  /** Collapse cycles of variables. On by default. */
  readonly cycleElimination?: boolean;
  /** Share the work of projections and selections that meet the same sources. On by default. */
  readonly projectionMerging?: boolean;
}

export type Settings = Required<SystemOptions>;

export function settingsOf(options: SystemOptions = {}): Settings {
  return {
    occursCheck: options.occursCheck ?? false,
    strategy: options.strategy ?? monovariant,
    form: options.form ?? 'forward',
    maxWork: options.maxWork ?? Infinity,
    maxBytes: options.maxBytes ?? Infinity,
    cycleElimination: options.cycleElimination ?? true,
    projectionMerging: options.projectionMerging ?? true,
  };
}

export function checkOptions({ form, strategy }: SystemOptions): void {
  if (form !== undefined) checkChoice(form, ['forward', 'inductive'], 'the option form', RangeError);
  if (strategy !== undefined && typeof strategy !== 'function') {
    throw new TypeError(
      `the option strategy must be a function, such as perCallSite, but is of type ${typeof strategy}`,
    );
  }
}

export interface SolveResult {
  /** False if a limit stopped the solver. Lower bounds may then be missing. */
  readonly complete: boolean;
  /** The limit that stopped it. */
  readonly exceeded?: 'work' | 'memory';
}

export interface Statistics {
  /** Constraints given by the client, in this system and all that it links. */
  readonly constraints: number;
  readonly variables: number;
  /** Edges between variables now, and all that were ever added. */
  readonly edges: number;
  readonly edgesAdded: number;
  /** Variables merged into others because they lay on a cycle. */
  readonly collapsed: number;
  /** Variables made for merged projections. */
  readonly mergedProjections: number;
  /** Instances of schemas. */
  readonly instances: number;
  readonly waves: number;
  readonly work: number;
  readonly bytes: number;
  /** How often retraction found it best to solve again from the start. */
  readonly restarts: number;
}
