export { contravariant, covariant, invariant, SortError } from './expressions/types';
export type {
  Constructor,
  Expr,
  Origin,
  Parameter,
  Selector,
  SetExpr,
  SetVariable,
  Sort,
  Variable,
  Variance,
} from './expressions/types';
export { Universe, type UniverseOptions } from './expressions/universe';
export type { SolveResult, Statistics, SystemOptions } from './options';
export { ConstraintSystem, type SourceHook } from './system';
