/** A file's own constraint system. It depends on no other file, so the thread that compiles the file makes it. */
import { ConstraintSystem, Universe, type SetVariable } from '../../../../../../solver/src/index.js';
import type { Shape } from '../../../ir/shape.js';
import type { CSymbol, CUnit } from '../../../ir/unit.js';
import { Emitter } from '../emitter.js';
import { Layouts } from '../memory/parts.js';
import { isOfBody, isOfSymbol, Kind, NameTable, type Name } from '../name-table.js';
import { Names, Role, traitsOfSelector } from '../names.js';
import { BodyConstraints } from './body.js';
import { BodyContext, originCount } from './context.js';

/** Plain data, which is cached with its unit. */
export interface FileSystem {
  /** The simplified constraints as the solver encodes them, and the names of their parts. */
  readonly code: Int32Array;
  readonly names: readonly Name[];
  /** The types whose rules it needs. */
  readonly types: readonly Shape[];
  /** The calls that the linker joins to their callees: pairs of an index into the unit's bodies, and a value. */
  readonly sites: Int32Array;
  /** How many constraints it had before it was simplified, and after. */
  readonly generated: number;
  readonly kept: number;
}

const layoutsBySize = new Map<number, Layouts>();

export function layoutsFor(pointerSize: number): Layouts {
  const layouts = layoutsBySize.get(pointerSize) ?? new Layouts(pointerSize);
  layoutsBySize.set(pointerSize, layouts);
  return layouts;
}

export function symbolsOf(unit: CUnit): Map<string, CSymbol> {
  return new Map(unit.symbols.map((symbol) => [symbol.id, symbol]));
}

/** All the constraints of a unit, as its code gives them. The origins of its bodies follow each other from `origin` on. */
export function readUnit(unit: CUnit, emit: Emitter, origin: number): BodyConstraints[] {
  const symbols = symbolsOf(unit);
  let next = origin;
  return unit.bodies.map((body) => {
    const cx = new BodyContext(emit, body, symbols, next);
    next += originCount(body);
    return new BodyConstraints(cx);
  });
}

export function fileSystemOf(unit: CUnit): FileSystem {
  const universe = new Universe();
  const table = new NameTable(universe, (name) => {
    const { variance, transparent } = traitsOfSelector(name);
    return universe.selector(name.id, variance, () => undefined, { transparent });
  });
  const emit = new Emitter(new ConstraintSystem(universe), new Names(table), layoutsFor(unit.pointerSize));
  const bodies = readUnit(unit, emit, 1);
  const simple = emit.system.simplify([...sharedVariables(unit, table), ...siteVariables(bodies)]);
  const { code, parts } = simple.encode();
  const names = parts.map((part) => (typeof part === 'number' ? table.nameOf(part) : table.nameOfSelector(part)));
  if (!names.every((name) => name !== undefined)) throw new Error('simplifying left a variable with no name');
  return {
    code,
    names,
    types: [...emit.types.values()],
    sites: Int32Array.from(bodies.flatMap(({ sites }, index) => sites.flatMap((value) => [index, value]))),
    generated: emit.system.size,
    kept: simple.size,
  };
}

/** Those of types, and of the symbols that other files can name or be handed. */
function sharedVariables(unit: CUnit, table: NameTable): SetVariable[] {
  const shared = new Set(unit.exposed);
  for (const { id, external, defined, attributes } of unit.symbols) {
    if (external || !defined || attributes.runsUncalled) shared.add(id);
    if (attributes.alias !== undefined) shared.add(attributes.alias);
  }
  for (const address of table.variables(({ kind }) => kind === Kind.Address))
    shared.add(table.nameOf(address)?.id ?? '');
  return table.variables(({ kind, id }) =>
    isOfSymbol(kind) ? kind === Kind.Extras || shared.has(id) : !isOfBody(kind),
  );
}

function siteVariables(bodies: readonly BodyConstraints[]): SetVariable[] {
  return bodies.flatMap(({ cx, sites }) =>
    sites.flatMap((value) => {
      const call = cx.code[value];
      const given = call.op === 'call' ? call.arguments.map((_, index) => Role.Argument + index) : [];
      return [Role.Value, Role.Callee, ...given].map((role) => cx.local(value, role));
    }),
  );
}
