/** A folder can hold several programs that share files. This finds the units of each. */
import { addTo, Counts } from '../../analysis/collections.js';
import type { CSymbol, CUnit } from '../ir/unit.js';

/** Past this many times the cost of solving each unit once, the programs are solved as one, which only adds targets. */
const MOST_REPEATS = 4;
/** No folder with fewer bodies than this in all its programs is slow to solve. */
const FEW_BODIES = 4000;

/** A definition that no other unit of the same program may repeat. */
export function isStrong(symbol: CSymbol): boolean {
  return symbol.external && symbol.defined && !symbol.repeatable && !symbol.attributes.weak;
}

export function isMain(symbol: CSymbol): boolean {
  return symbol.name === 'main' && symbol.external && symbol.defined && symbol.shape.kind === 'function';
}

export interface ProgramUnits {
  /** The file of its `main`, or empty. */
  readonly name: string;
  readonly units: readonly CUnit[];
  /** It has no `main`, or files that none needs, so unseen code may use what it exports. */
  readonly isLibrary: boolean;
}

/** All that the split depends on, of one unit. */
function outlineOf({ symbols, bodies }: CUnit): string {
  const shared = symbols.filter(({ external, attributes }) => external || attributes.runsUncalled);
  const roleOf = (symbol: CSymbol): unknown[] => [
    ...[symbol.name, symbol.defined, symbol.attributes.alias, symbol.attributes.runsUncalled],
    ...[isStrong(symbol), isMain(symbol)],
  ];
  return `${bodies.length} ${shared.flatMap(roleOf).join()}`;
}

/** Splits again only after an edit to what a unit defines or names, and only if two define one name. */
export class Splitter {
  #units = new Map<string, CUnit>();
  readonly #definers = new Counts<string>();
  #clashes = 0;
  readonly #mains = new Set<string>();
  #last: readonly ProgramUnits[] | undefined;

  split(units: readonly CUnit[]): readonly ProgramUnits[] {
    const [before, after] = [this.#units, new Map(units.map((unit) => [unit.path, unit]))];
    for (const path of new Set([...before.keys(), ...after.keys()])) {
      const [old, unit] = [before.get(path), after.get(path)];
      if (old === unit) continue;
      if (old) this.#count(old, -1);
      if (unit) this.#count(unit, 1);
      if (this.#last && !(old && unit && outlineOf(old) === outlineOf(unit))) this.#last = undefined;
    }
    this.#units = after;
    const mains = units.filter(({ path }) => this.#mains.has(path));
    const asOne = [{ name: mains.at(0)?.path ?? '', units, isLibrary: mains.length === 0 }];
    if (mains.length === 0 || this.#clashes === 0) return asOne;
    const latest = (program: ProgramUnits): ProgramUnits => ({
      ...program,
      units: program.units.map(({ path }) => after.get(path) as CUnit),
    });
    return (this.#last = this.#last?.map(latest) ?? splitPrograms(units, mains) ?? asOne);
  }

  #count(unit: CUnit, by: 1 | -1): void {
    for (const name of strongNamesOf(unit)) if (this.#definers.change(name, by) > Math.max(by, 0)) this.#clashes += by;
    if (by === 1 && unit.symbols.some(isMain)) this.#mains.add(unit.path);
    else this.#mains.delete(unit.path);
  }
}

/** Undefined if they are best solved as one. */
function splitPrograms(units: readonly CUnit[], mains: readonly CUnit[]): ProgramUnits[] | undefined {
  const libraries = units.filter((unit) => !mains.includes(unit));
  const definers = definersByName(libraries);
  const programs = mains.map((main) => closure([main], definers));
  const unused = libraries.filter((unit) => !programs.some((program) => program.has(unit)));
  for (const program of programs) {
    // Nothing names a unit that registers itself from a constructor, but it is linked all the same.
    const extras = unused.filter((unit) => mains.length === 1 || unit.symbols.some((s) => s.attributes.runsUncalled));
    for (const extra of extras) if (!clashes(extra, program)) closure([extra], definers, program);
  }
  const rest = unused.filter((unit) => !programs.some((program) => program.has(unit)));
  const library = closure(rest, definers);
  // Plug-ins need nearly all of their host. Solving the two as one only adds targets, and halves the cost.
  const isHost = (program: ReadonlySet<CUnit>): boolean => {
    const shared = bodyCount([...program].filter((unit) => library.has(unit)));
    return shared > FEW_BODIES && 2 * shared > bodyCount([...program]);
  };
  const hosts = programs.filter(isHost);
  for (const unit of hosts.flatMap((host) => [...host])) library.add(unit);

  const lists = [...programs.filter((program) => !hosts.includes(program)), ...(rest.length > 0 ? [library] : [])].map(
    (program) => ({
      name: program === library ? '' : mains[programs.indexOf(program)].path,
      units: units.filter((unit) => program.has(unit)),
      isLibrary: program === library,
    }),
  );
  const cost = bodyCount(lists.flatMap((program) => program.units));
  return cost <= Math.max(FEW_BODIES, MOST_REPEATS * bodyCount(units)) ? lists : undefined;
}

function bodyCount(units: readonly CUnit[]): number {
  return units.reduce((sum, unit) => sum + unit.bodies.length, 0);
}

function definersByName(units: readonly CUnit[]): Map<string, CUnit[]> {
  const definers = new Map<string, CUnit[]>();
  for (const unit of units) {
    for (const { name, external, defined, attributes } of unit.symbols) {
      if (external && (defined || attributes.alias)) addTo(definers, name, unit);
    }
  }
  return definers;
}

/** Adds the units that define what `starts` use. Of rival definitions it takes the nearest; of equally near ones, all. */
function closure(starts: readonly CUnit[], definers: Map<string, CUnit[]>, program = new Set<CUnit>()): Set<CUnit> {
  const settled = new Set([...program, ...starts].flatMap(strongNamesOf));
  const pending = [...starts];
  starts.forEach((start) => program.add(start));
  for (const unit of pending) {
    for (const symbol of unit.symbols) {
      if (!symbol.external || settled.has(symbol.name)) continue;
      const rivals = definers.get(symbol.name) ?? [];
      for (const rival of nearestOf(rivals, starts[0].path)) {
        if (program.has(rival)) continue;
        program.add(rival);
        pending.push(rival);
        strongNamesOf(rival).forEach((name) => settled.add(name));
      }
    }
  }
  return program;
}

function strongNamesOf(unit: CUnit): string[] {
  return unit.symbols.filter(isStrong).map(({ name }) => name);
}

function clashes(unit: CUnit, program: ReadonlySet<CUnit>): boolean {
  const own = new Set(strongNamesOf(unit));
  return [...program].some((other) => other !== unit && strongNamesOf(other).some((name) => own.has(name)));
}

/** Those in the innermost folder around `path` that has any. */
function nearestOf(units: readonly CUnit[], path: string): readonly CUnit[] {
  for (let end = path.length - 1; end >= 0 && units.length > 1; end--) {
    const folder = '/\\'.includes(path[end]) ? path.slice(0, end + 1) : undefined;
    const inside = folder === undefined ? [] : units.filter((unit) => unit.path.startsWith(folder));
    if (inside.length > 0) return inside;
  }
  return units;
}
