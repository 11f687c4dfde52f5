export type { BackwardSearch, Step } from './asking/chains.js';
export type { Inconsistency } from './asking/inconsistencies.js';
export type { Grammar } from './asking/values.js';
export { contravariant, covariant, invariant, SortError } from './expressions/types.js';
export type {
  Application,
  Constraint,
  Constructor,
  Expr,
  Head,
  Origin,
  Parameter,
  RowTail,
  Scheme,
  Selector,
  SetExpr,
  SetVariable,
  Sort,
  Variable,
  Variance,
} from './expressions/types.js';
export { Universe, type UniverseOptions } from './expressions/universe.js';
/** @internal */
export { align } from './linking/alignment.js';
export type { Encoded } from './linking/encoding.js';
export type { SolveResult, Statistics, SystemOptions } from './options.js';
export { Instances } from './polymorphism/instances.js';
export {
  callStrings,
  monovariant,
  perArguments,
  perCallSite,
  type SchemaCall,
  type Strategy,
} from './polymorphism/strategies.js';
export { ConstraintSystem, type Mark, type SourceHook } from './system.js';
