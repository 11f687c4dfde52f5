/** After an edit that moved text and changed no code, a program keeps its objects, and so all that is keyed on them. */
import type { Body, CSymbol, CUnit } from '../ir/unit.js';
import type { LinkedProgram } from './program.js';

/** What stands for each unit, body and symbol now. */
export class Moves {
  readonly units = new Map<CUnit, CUnit>();
  readonly bodies = new Map<Body, Body>();
  readonly symbols = new Map<CSymbol, CSymbol>();

  /** The two lists have the same code. */
  constructor(earlier: readonly CUnit[], later: readonly CUnit[]) {
    for (const [index, old] of earlier.entries()) {
      const unit = later[index];
      if (unit === old) continue;
      this.units.set(old, unit);
      old.bodies.forEach((body, at) => this.bodies.set(body, unit.bodies[at]));
      old.symbols.forEach((symbol, at) => this.symbols.set(symbol, unit.symbols[at]));
    }
  }
}

export function reposition(program: LinkedProgram, { units, bodies, symbols }: Moves): void {
  for (const routine of program.routines) {
    const unit = units.get(routine.unit);
    if (unit) Object.assign(routine, { unit, body: bodies.get(routine.body) });
  }
  for (const entity of program.entities) {
    const symbol = symbols.get(entity.symbol);
    if (symbol) Object.assign(entity, { symbol });
  }
  Object.assign(program, { units: program.units.map((unit) => units.get(unit) ?? unit) });
}
