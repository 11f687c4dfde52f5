/** A file's own constraint system. It depends on no other file, so the thread that compiles the file makes it. */
import { ConstraintSystem, Universe, type SetVariable } from '../../../../../../solver/src/index.js';
import type { Shape, TypeId } from '../../../ir/shape.js';
import { symbolsOf, type CUnit } from '../../../ir/unit.js';
import { Emitter } from '../emitter.js';
import { elementOf, Layouts } from '../memory/parts.js';
import { isOfBody, isOfSymbol, Kind, NameTable, type Name } from '../name-table.js';
import { Names, Role, traitsOfSelector } from '../names.js';
import { BodyConstraints } from './body.js';
import { isUntypedPointer } from './calls.js';
import { BodyContext } from './context.js';

/** Plain data, which is cached with its unit. */
export interface FileSystem {
  /** The simplified constraints as the solver encodes them, and the names of their parts. */
  readonly code: Int32Array;
  readonly names: readonly Name[];
  /** The types whose rules it needs. */
  readonly types: readonly Shape[];
  /** The ids of the unions that it makes objects of, or walks arrays of. */
  readonly unions: readonly TypeId[];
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

const systems = new WeakMap<CUnit, FileSystem>();

export function systemOf(unit: CUnit): FileSystem {
  return systems.get(unit) ?? keepSystem(unit, makeSystem(unit));
}

/** For one that was made on another thread, or comes from the cache. */
export function keepSystem(unit: CUnit, system: FileSystem): FileSystem {
  systems.set(unit, system);
  return system;
}

export function makeSystem(unit: CUnit, { simplifies = true } = {}): FileSystem {
  const universe = new Universe();
  const table = new NameTable(universe, (name) => {
    const { variance, transparent } = traitsOfSelector(name);
    return universe.selector(name.id, variance, () => undefined, { transparent });
  });
  const emit = new Emitter(new ConstraintSystem(universe), new Names(table), layoutsFor(unit.pointerSize));
  const symbols = symbolsOf(unit);
  // Origins are not kept. A chain gets them from the file's original constraints, which are made again for it.
  const bodies = unit.bodies.map((body) => new BodyConstraints(new BodyContext(emit, body, symbols, undefined)));
  const { system } = emit;
  const simple = simplifies
    ? system.simplify([...sharedVariables(unit, table), ...bodies.flatMap(variablesOf)])
    : system;
  const { code, parts } = simple.encode();
  const names = parts.map((part) => (typeof part === 'number' ? table.nameOf(part) : table.nameOfSelector(part)));
  if (!names.every((name) => name !== undefined)) throw new Error('simplifying left a variable with no name');
  return {
    code,
    names,
    types: [...emit.types.values()],
    unions: unionsMadeIn(unit),
    sites: Int32Array.from(bodies.flatMap(({ sites }, index) => sites.flatMap((value) => [index, value]))),
    generated: system.size,
    kept: simple.size,
  };
}

function unionsMadeIn({ symbols, bodies }: CUnit): TypeId[] {
  const ids = new Set<TypeId>();
  const add = (shape: Shape | undefined): void => {
    const type = shape && elementOf(shape);
    if (type?.kind === 'record' && type.union) ids.add(type.id);
  };
  for (const { shape } of symbols) add(shape);
  for (const { slots, instructions } of bodies) {
    for (const { shape } of slots) add(shape);
    for (const step of instructions) {
      if (step.op === 'call') add(step.measured);
      else if (step.op === 'element' || step.op === 'copy') add(step.op === 'copy' ? step.shape : step.element);
    }
  }
  return [...ids];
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

/** Those that the linker joins to callees, and those that a search for objects starts from or stops at. */
function variablesOf({ cx, sites, unnamedLoads }: BodyConstraints): SetVariable[] {
  const variables = unnamedLoads.map((value) => cx.local(value));
  for (const value of sites) {
    const call = cx.code[value];
    const given = call.op === 'call' ? call.arguments.map((_, index) => Role.Argument + index) : [];
    for (const role of [Role.Value, Role.Callee, ...given]) variables.push(cx.local(value, role));
  }
  const { symbol, signature } = cx.body;
  if (signature && isUntypedPointer(signature.result)) {
    variables.push(cx.names.variable(Kind.Result, symbol));
    signature.parameters.forEach((_, index) => variables.push(cx.names.variable(Kind.Parameter, symbol, index)));
  }
  return variables;
}
