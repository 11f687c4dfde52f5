import type { Preprocessed, Token } from '../preprocess/token.js';
import { DEFAULT_PACKING } from './packing.js';
import { Section, type FileScope } from './section.js';
import type { TopLevel } from './top-level.js';

type Run = readonly Token[];

interface RunFacts {
  /** How many more braces it opens than it closes. */
  readonly opened: number;
  /** Its last token could end a declaration; undefined if it has only pragmas. */
  readonly ends: boolean | undefined;
  /** Its readings, for each set of declarations that was seen before it; the newest first. */
  readonly sections: Section[];
}

const MAX_READINGS = 4;
const factsByRun = new WeakMap<Run, RunFacts>();

/** Cuts a file into its top-level declarations. A reused header gives the same objects wherever its words mean the same. */
export function readDeclarations(source: Preprocessed): readonly TopLevel[] {
  const scope: FileScope = { roles: new Map(), packing: DEFAULT_PACKING };
  const declarations: TopLevel[] = [];
  for (const runs of wholeDeclarations(source.runs)) {
    const section = runs.length === 1 ? sharedSection(runs[0], scope) : new Section(runs, scope);
    section.applyTo(scope);
    for (const declaration of section.declarations) declarations.push(declaration);
  }
  return declarations;
}

function sharedSection(run: Run, scope: FileScope): Section {
  const { sections } = factsOf(run);
  let section = sections.find((known) => known.fits(scope));
  if (!section) {
    section = new Section([run], scope);
    if (sections.unshift(section) > MAX_READINGS) sections.pop();
  }
  return section;
}

/** Groups the runs, since a declaration may have an `#include` inside it. */
function wholeDeclarations(runs: readonly Run[]): Run[][] {
  const groups: Run[][] = [];
  let group: Run[] = [];
  let depth = 0;
  for (const run of runs) {
    const { opened, ends } = factsOf(run);
    group.push(run);
    depth = Math.max(0, depth + opened);
    if (depth > 0 || !(ends ?? group.length === 1)) continue;
    groups.push(group);
    group = [];
  }
  return group.length > 0 ? [...groups, group] : groups;
}

function factsOf(run: Run): RunFacts {
  let facts = factsByRun.get(run);
  if (!facts) {
    let opened = 0;
    for (const { text } of run) {
      if (text === '{') opened++;
      else if (text === '}') opened--;
    }
    facts = { opened, ends: endsDeclaration(run), sections: [] };
    factsByRun.set(run, facts);
  }
  return facts;
}

function endsDeclaration(run: Run): boolean | undefined {
  let at = run.findLastIndex(({ kind }) => kind !== 'pragma');
  if (at < 0) return undefined;
  if (run[at].text !== '}') return run[at].text === ';';
  // Only the brace of a function's body ends a declaration.
  for (let depth = 0; at > 0; at--) {
    if (run[at].text === '}') depth++;
    else if (run[at].text === '{' && --depth === 0) return run[at - 1].text === ')' || run[at - 1].text === ';';
  }
  return false;
}
