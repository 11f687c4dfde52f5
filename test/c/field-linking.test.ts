/** However the files' systems are simplified, ordered or replaced, they have one solution. */
import { expect, test } from 'vitest';
import type { CUnit } from '../../server/src/c/ir/unit.js';
import { cLanguage } from '../../server/src/c/language.js';
import { ProgramLinker } from '../../server/src/c/link/linker.js';
import { FieldSolution } from '../../server/src/c/points-to/field/field-solution.js';
import { systemsOf } from '../../server/src/c/points-to/field/file/system.js';
import { isOfInstruction, Kind, type Name, type NameTable } from '../../server/src/c/points-to/field/name-table.js';
import { generateProgram } from '../pointer-programs/generate.js';
import { MEMORY_ROUTES, ROUTES } from '../pointer-programs/templates.js';
import { onDemandBelow } from '../support/on-demand.js';
import { Random } from '../support/random.js';
import { NO_FLAGS } from './preprocess-support.js';

const SEEDS = Number(process.env.WHITHER_EDIT_SEEDS ?? 12);
const compiler = cLanguage.createCompiler();
const routes = [...ROUTES, ...MEMORY_ROUTES].filter(({ title }) => !title.includes('tail queue'));

function unitsOf(files: Record<string, string>) {
  const read = (path: string) => (path.endsWith('queue.h') ? '' : files[path.slice(1)]);
  const names = Object.keys(files).filter((name) => name.endsWith('.c'));
  const options = { ...NO_FLAGS, systemFolders: ['/system'] };
  return names.map((name) => compiler.compile({ path: `/${name}`, options }, { read }));
}

function solve(units: readonly CUnit[], earlier?: FieldSolution) {
  const solution = earlier ?? new FieldSolution(new ProgramLinker(units[0].pointerSize, false), { precision: 'fast' });
  solution.begin(solution.program.relink(units))();
  return solution;
}

const SHARED: readonly Kind[] = [Kind.MemberCell, Kind.UnnamedCell, Kind.Viewed, Kind.Stored, Kind.Callbacks];

/** With instructions in place of their tags, which depend on the edits so far. */
function spelled({ tags }: NameTable, { kind, id, index, type }: Name) {
  const isTag = isOfInstruction(kind) || kind === Kind.Stored;
  const body = id.replace(/^(.*\.c) (\d+) /, (_, key, tag) => `${key} ${tags.valueOf(key, Number(tag))} `);
  return `${kind} ${body} ${isTag ? tags.valueOf(id, index) : index} ${type?.key}`;
}

/** Each call's callees, and all that is in each cell that files share, solved for or found on demand. */
function everything(solution: FieldSolution) {
  const { root, table } = solution.linker.world;
  const cells = table
    .variables(({ kind }) => SHARED.includes(kind))
    .flatMap((variable) => {
      const sources = [...root.lowerBounds(variable), ...onDemandBelow(root, variable)];
      const names = sources.map((source) => spelled(table, table.nameOf(source) as Name)).sort();
      return names.length === 0 ? [] : [[spelled(table, table.nameOf(variable) as Name), names]];
    });
  const calls = solution.program.routines.flatMap((routine) =>
    routine.body.instructions.flatMap((call, value) => {
      if (call.op !== 'call' || !call.indirect) return [];
      const { items, complete } = solution.callees(routine, value);
      return [[`${routine.key} ${value}`, [complete, ...items.map(({ key }) => key)]]];
    }),
  );
  return Object.fromEntries([...cells, ...calls]);
}

const programOf = (seed: number) => generateProgram(seed, { journeys: 5, steps: 3, depth: 3, routes }).files;

test('simplified files, linked in any order, give the solution of the unsimplified whole', () => {
  let [before, after] = [0, 0];
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const units = unitsOf(programOf(seed));
    const unsimplified = units.map((unit) => ({ ...unit, systems: systemsOf(unit, { simplifies: false }) }));
    for (const { kept } of unsimplified.flatMap(({ systems }) => systems)) before += kept;
    const whole = everything(solve(unsimplified));
    expect(Object.keys(whole).length).toBeGreaterThan(20);

    // As another thread or the cache would deliver them.
    const unpacked = units.map((unit) => compiler.unpack?.(compiler.pack?.(unit) as Uint8Array) as CUnit);
    for (let turn = 0; turn < 3; turn++) {
      unpacked.push(...unpacked.splice(unpacked.indexOf(random.pick(unpacked.slice(0, -1))), 1));
      const solution = solve(unpacked);
      expect(everything(solution), `seed ${seed}`).toEqual(whole);
      after += solution.statistics()['constraints of files, after simplifying'] / 3;
    }
  }
  expect(after).toBeLessThan(0.9 * before);
});

test('replacing one file at a time gives what a fresh link does', () => {
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const random = new Random(seed);
    const files = programOf(seed);
    let units = unitsOf(files);
    let solution = solve(units);
    for (let turn = 0; turn < 6; turn++) {
      const index = units.indexOf(random.pick(units));
      const name = units[index].path.slice(1);
      const lines = files[name].split('\n');
      const assignments = [...lines.keys()].filter(
        (at) => /^[^{}]+ = [^{}]+;( \/\/.*)?$/.test(lines[at]) && !/^\w+ \*?\w+ =/.test(lines[at]),
      );
      const removed = turn % 3 === 2 || assignments.length === 0 ? -1 : random.pick(assignments);
      units = units.with(
        index,
        unitsOf({ ...files, [name]: lines.filter((_, at) => at !== removed).join('\n') })[index],
      );
      solution = solve(units, solution);
      expect(solution.times['files relinked']).toBeLessThanOrEqual(1);
      expect(everything(solution), `seed ${seed}, turn ${turn}`).toEqual(everything(solve(units)));
    }
  }
});

test('an edit costs the solver the same in a program of 10 files and in one of 300', () => {
  const file = (n: number, statement = '') => `struct s${n} { void (*run)(void); struct s${n} *next; } all${n};
    static void f(void) {} static void g(void) {}
    void step${n}(void) { all${n}.run = f; ${statement} all${n}.next->run(); }`;
  const workOf = (count: number) => {
    const files = Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.c`, file(n)]));
    let units = unitsOf({ ...files, 'main.c': 'int main(void) {}' });
    let solution = solve(units);
    const before = solution.statistics()['solver steps'];
    for (const statement of ['all0.run = g;', '']) {
      units = units.with(0, unitsOf({ '0.c': file(0, statement) })[0]);
      solution = solve(units, solution);
    }
    expect(solution.linker.world.root.statistics().restarts).toBe(0);
    return solution.statistics()['solver steps'] - before;
  };
  expect(workOf(300)).toBeLessThanOrEqual(2 * workOf(10));
});
