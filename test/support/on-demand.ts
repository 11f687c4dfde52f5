import type { ConstraintSystem, SetExpr, SetVariable } from '../../solver/src/index.js';

/** The on-demand constants that reach a variable. */
export function onDemandBelow(system: ConstraintSystem, variable: SetVariable): SetExpr[] {
  const stepBack = system.searchBackwards();
  const found = new Set<SetExpr>([variable]);
  for (const expr of found) if (system.universe.isVariable(expr)) stepBack(expr, undefined, (from) => found.add(from));
  return [...found].filter((expr) => !system.universe.isVariable(expr));
}
