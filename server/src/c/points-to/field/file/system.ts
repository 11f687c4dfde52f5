/** A file's own constraint systems. They depend on no other file, so the thread that compiles the file makes them. */
import { ConstraintSystem, Universe, type SetVariable } from '../../../../../../solver/src/index.js';
import type { LayoutType, TypeId } from '../../../ir/layout-type.js';
import { symbolsOf, type Body, type CUnit } from '../../../ir/unit.js';
import type { LinkedUnit } from '../../../link/program.js';
import { Emitter } from '../emitter.js';
import { elementOf, Layouts } from '../memory/parts.js';
import { isOfBody, isOfSymbol, Kind, NameTable, type Name } from '../name-table.js';
import { Names, Role, traitsOfSelector } from '../names.js';
import { BodyConstraints } from './body.js';
import { isUntypedPointer } from './calls.js';
import { BodyContext } from './context.js';

/** Of one section of a file. It is plain data, which is cached with its unit. */
export interface FileSystem {
  /** The simplified constraints as the solver encodes them, and the names of their parts. */
  readonly code: Int32Array;
  readonly names: readonly Name[];
  /** The types whose rules it needs. */
  readonly types: readonly LayoutType[];
  /** The ids of the unions that it makes objects of, or walks arrays of. */
  readonly unions: readonly TypeId[];
  /** The calls that the linker joins to their callees: pairs of an index into the section's bodies, and a value. */
  readonly sites: Int32Array;
  /** The calls that may hand a callback and its data to outside code, in the same form. */
  readonly handovers: Int32Array;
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

/** A section has about so many bodies. */
const SECTION = 256;

/**
 * An edit replaces the system of its section alone. A section ends where a name's hash says, so a new function moves no
 * other boundary.
 */
export function sectionsOf({ bodies }: CUnit): Body[][] {
  const sections: Body[][] = [[]];
  for (const body of bodies) {
    let hash = 0;
    for (let at = 0; at < body.symbol.length; at++) hash = Math.imul(hash ^ body.symbol.charCodeAt(at), 0x9e3779b1);
    if (sections[sections.length - 1].push(body) >= SECTION / 2 && (hash >>> 16) % (SECTION / 2) === 0)
      sections.push([]);
  }
  return sections;
}

export function systemsOf(unit: CUnit, options?: { simplifies: boolean }): FileSystem[] {
  const [symbols, sections] = [symbolsOf(unit), sectionsOf(unit)];
  return sections.map((section) => systemOf({ unit, symbols }, section, sections.length === 1, options));
}

type Home = Pick<LinkedUnit, 'unit' | 'symbols'>;

/** Unless the section `isWhole`, others can name the file's static symbols too. */
export function systemOf(
  home: Home,
  section: readonly Body[],
  isWhole: boolean,
  { simplifies = true } = {},
): FileSystem {
  const { unit, symbols } = home;
  const universe = new Universe();
  const table = new NameTable(universe, (name) => {
    const { variance, transparent } = traitsOfSelector(name);
    return universe.selector(name.id, variance, () => undefined, { transparent });
  });
  const emit = new Emitter(new ConstraintSystem(universe), new Names(table), layoutsFor(unit.pointerSize));
  // Origins are not kept. A chain gets them from the file's original constraints, which are made again for it.
  const bodies = section.map((body) => new BodyConstraints(new BodyContext(emit, body, symbols, undefined)));
  const { system } = emit;
  const shared = isWhole ? sharedVariables(unit, table) : table.variables(({ kind }) => !isOfBody(kind));
  const simple = simplifies ? system.simplify([...shared, ...bodies.flatMap(variablesOf)]) : system;
  const { code, parts } = simple.encode();
  const names = parts.map((part) => (typeof part === 'number' ? table.nameOf(part) : table.nameOfSelector(part)));
  if (!names.every((name) => name !== undefined)) throw new Error('simplifying left a variable with no name');
  return {
    code,
    names,
    types: [...emit.types.values()],
    unions: unionsMadeIn(section, symbols),
    sites: Int32Array.from(bodies.flatMap(({ sites }, index) => sites.flatMap((value) => [index, value]))),
    handovers: Int32Array.from(bodies.flatMap(({ cx }, index) => cx.handovers.flatMap((value) => [index, value]))),
    generated: system.size,
    kept: simple.size,
  };
}

function unionsMadeIn(bodies: readonly Body[], symbols: Home['symbols']): TypeId[] {
  const ids = new Set<TypeId>();
  const add = (layout: LayoutType | undefined): void => {
    const type = layout && elementOf(layout);
    if (type?.kind === 'record' && type.union) ids.add(type.id);
  };
  for (const { slots, instructions } of bodies) {
    for (const { layout } of slots) add(layout);
    instructions.forEachOf('symbol', ({ symbol }) => add(symbols.get(symbol)?.layout));
    instructions.forEachOf('call', ({ measured }) => add(measured));
    instructions.forEachOf('element', ({ element }) => add(element));
    instructions.forEachOf('copy', ({ layout }) => add(layout));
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
  for (const value of [...sites, ...cx.handovers]) {
    const call = cx.code.at(value);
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
