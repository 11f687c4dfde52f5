/** Which units make each program, as a linker would take them from an archive. */
import { addTo } from '../../analysis/collections.js';
import type { ProgramFiles } from '../../analysis/language.js';
import type { CSymbol, CUnit } from '../ir/unit.js';
import { libraryNameOf } from '../library/models.js';

/** A definition that no other unit of the same program may repeat. */
export function isStrong(symbol: CSymbol): boolean {
  return symbol.external && symbol.defined && !symbol.repeatable && !symbol.attributes.weak;
}

export function isMain(symbol: CSymbol): boolean {
  return symbol.name === 'main' && symbol.external && symbol.defined && symbol.layout.kind === 'function';
}

/** It takes effect though nothing names it: a constructor, or an entry of a table that the linker gathers. */
export function registersItself({ attributes }: CSymbol): boolean {
  return attributes.runsUncalled === true || attributes.section !== undefined;
}

export function strongNamesOf(unit: CUnit): string[] {
  return unit.symbols.filter(isStrong).map(({ name }) => name);
}

export function definedNamesOf({ symbols }: CUnit): string[] {
  return symbols.flatMap(({ name, external, defined, attributes }) =>
    external && (defined || attributes.alias) ? name : [],
  );
}

/** Those that some other unit must define, since the system does not. */
export function neededNamesOf({ symbols }: CUnit): string[] {
  const isNeeded = (symbol: CSymbol): boolean =>
    symbol.external && !symbol.defined && !symbol.system && !symbol.attributes.weak && !symbol.attributes.alias;
  return symbols.filter((symbol) => isNeeded(symbol) && !libraryNameOf(symbol)).map(({ name }) => name);
}

/** Those in the innermost folder around `path` that has any. */
export function nearestOf<Unit extends { readonly path: string }>(
  units: readonly Unit[],
  path: string,
): readonly Unit[] {
  for (let end = path.length - 1; end >= 0 && units.length > 1; end--) {
    const folder = '/\\'.includes(path[end]) ? path.slice(0, end + 1) : undefined;
    const inside = folder === undefined ? [] : units.filter((unit) => unit.path.startsWith(folder));
    if (inside.length > 0) return inside;
  }
  return units;
}

type Definers = ReadonlyMap<string, readonly CUnit[]>;

export class LinkSet {
  readonly units = new Set<CUnit>();
  readonly #strong = new Set<string>();
  readonly #defined = new Set<string>();
  /** It loads code at run time. */
  isHost = false;

  /** `name` is the user's, or the file of its `main`. One that `isLibrary` may be used by unseen code. */
  constructor(
    readonly name: string,
    readonly isLibrary: boolean,
  ) {}

  /** With the units that define what `starts` use. Of rival definitions it takes the nearest; of equally near ones, all. */
  add(starts: readonly CUnit[], definers: Definers): this {
    const pending = starts.filter((unit) => this.#take(unit));
    for (const unit of pending) {
      for (const { name, external } of unit.symbols) {
        if (!external || this.#strong.has(name)) continue;
        for (const rival of nearestOf(definers.get(name) ?? [], starts[0].path))
          if (this.#take(rival)) pending.push(rival);
      }
    }
    return this;
  }

  serves(unit: CUnit): boolean {
    return unit.symbols.some((symbol) => symbol.external && !isStrong(symbol) && this.#defined.has(symbol.name));
  }

  clashesWith(unit: CUnit): boolean {
    return strongNamesOf(unit).some((name) => this.#strong.has(name));
  }

  #take(unit: CUnit): boolean {
    if (this.units.size === this.units.add(unit).size) return false;
    for (const name of strongNamesOf(unit)) this.#strong.add(name);
    for (const name of definedNamesOf(unit)) this.#defined.add(name);
    this.isHost ||= unit.symbols.some(({ name }) => name === 'dlsym' || name === 'GetProcAddress');
    return true;
  }
}

/** The programs that a unit which none of them needs is linked into all the same. */
function adoptersOf(unit: CUnit, programs: readonly LinkSet[]): LinkSet[] {
  const free = programs.filter((program) => !program.clashesWith(unit));
  const serving = free.filter((program) => program.serves(unit));
  if (programs.length === 1) return free;
  // `#if` has left nothing of it.
  if (unit.symbols.length === 0) return free.sort((a, b) => b.units.size - a.units.size).slice(0, 1);
  if (unit.symbols.some(registersItself)) return programs.some((program) => program.serves(unit)) ? serving : free;
  // What several use alike is a library. What calls into a program that loads code may be a plug-in.
  const [largest, next] = serving.sort((a, b) => b.units.size - a.units.size);
  return largest && largest.units.size !== next?.units.size && !largest.isHost ? [largest] : [];
}

/** The stated programs, then one for each other `main`, then what is left over. */
export function programsOf(units: readonly CUnit[], stated: readonly ProgramFiles[]): LinkSet[] {
  const hasMain = (unit: CUnit): boolean => unit.symbols.some(isMain);
  const none: Definers = new Map();
  const given = stated.flatMap(({ name, files }) => {
    const paths = new Set(files);
    const own = units.filter(({ path }) => paths.has(path));
    return own.length > 0 ? new LinkSet(name, !own.some(hasMain)).add(own, none) : [];
  });
  const definers = new Map<string, CUnit[]>();
  for (const unit of units) for (const name of hasMain(unit) ? [] : definedNamesOf(unit)) addTo(definers, name, unit);
  const isIn = (sets: readonly LinkSet[], unit: CUnit): boolean => sets.some((set) => set.units.has(unit));
  const mains = units.filter((unit) => hasMain(unit) && !isIn(given, unit));
  const programs = mains.map((main) => new LinkSet(main.path, false).add([main], definers));

  let rest = units.filter((unit) => !isIn(given, unit) && !isIn(programs, unit));
  for (let before = Infinity; rest.length < before;) {
    before = rest.length;
    for (const unit of rest)
      for (const program of isIn(programs, unit) ? [] : adoptersOf(unit, programs)) program.add([unit], definers);
    rest = rest.filter((unit) => !isIn(programs, unit));
  }
  // Another version of what a program has, or a file that the user has left out of it, is analysed apart from it.
  const isApart = (unit: CUnit): boolean =>
    given.some((program) => program.serves(unit)) || programs.some((program) => program.clashesWith(unit));
  const library = new LinkSet('', true).add(
    rest.filter((unit) => !isApart(unit)),
    definers,
  );
  const others = new LinkSet('other versions', true).add(
    rest.filter((unit) => !library.units.has(unit)),
    none,
  );
  return [...given, ...programs, library, others].filter((set) => set.units.size > 0);
}
