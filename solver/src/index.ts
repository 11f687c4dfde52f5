export type { Step } from './asking/chains';
export type { Inconsistency } from './asking/inconsistencies';
export type { Grammar } from './asking/values';
export { contravariant, covariant, invariant, SortError } from './expressions/types';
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
} from './expressions/types';
export { Universe, type UniverseOptions } from './expressions/universe';
export type { SolveResult, Statistics, SystemOptions } from './options';
export { callStrings, monovariant, perCallSite, type SchemaCall, type Strategy } from './polymorphism/strategies';
export { ConstraintSystem, type Mark, type SourceHook } from './system';
