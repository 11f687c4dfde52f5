/** A folder can hold several programs that share files. This finds the units of each. */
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
  readonly units: readonly CUnit[];
  /** It has files that no `main` needs, so unseen code may use what it exports. */
  readonly isLibrary: boolean;
}

export function splitPrograms(units: readonly CUnit[]): ProgramUnits[] {
  const asOne = [{ units, isLibrary: false }];
  const mains = units.filter((unit) => unit.symbols.some(isMain));
  const strongNames = units.flatMap((unit) => unit.symbols.filter(isStrong).map(({ name }) => name));
  if (mains.length === 0 || new Set(strongNames).size === strongNames.length) return asOne;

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
    (program) => ({ units: units.filter((unit) => program.has(unit)), isLibrary: program === library }),
  );
  const cost = bodyCount(lists.flatMap((program) => program.units));
  return cost <= Math.max(FEW_BODIES, MOST_REPEATS * bodyCount(units)) ? lists : asOne;
}

function bodyCount(units: readonly CUnit[]): number {
  return units.reduce((sum, unit) => sum + unit.bodies.length, 0);
}

function definersByName(units: readonly CUnit[]): Map<string, CUnit[]> {
  const definers = new Map<string, CUnit[]>();
  for (const unit of units) {
    for (const { name, external, defined, attributes } of unit.symbols) {
      if (external && (defined || attributes.alias)) definers.set(name, [...(definers.get(name) ?? []), unit]);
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
      const nearest = Math.max(...rivals.map((rival) => sharedFolders(rival.path, starts[0].path)));
      for (const rival of rivals) {
        if (program.has(rival) || sharedFolders(rival.path, starts[0].path) < nearest) continue;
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

function sharedFolders(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.split(/[\\/]/).slice(0, -1));
  const differing = first.findIndex((folder, index) => folder !== second[index]);
  return differing < 0 ? first.length : differing;
}
