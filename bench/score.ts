/** Holds a call graph against the indirect calls that a real run of the program made. */
import { basename, normalize } from 'node:path';
import { countCalls, readObserved, type ObservedSite } from './observed.js';

/** As little of a reported call as scoring needs: a large program's calls have millions of callees. */
export interface IndirectCall {
  readonly file: string;
  readonly line: number;
  readonly complete: boolean;
  readonly callees: readonly string[];
}

export interface Score {
  readonly observed: number;
  /** `FILE:LINE CALLEE` for each observed call that was not reported. */
  readonly missed: readonly string[];
  /** Of the number of callees reported at the observed sites. */
  readonly meanCallees: number;
  readonly medianCallees: number;
}

/** A compiler places a call inside a macro's arguments on the line of the macro's name. */
const MACRO_LINES = 4;

function byBasename(calls: readonly IndirectCall[]): Map<string, IndirectCall[]> {
  const groups = new Map<string, IndirectCall[]>();
  for (const call of calls) {
    const group = groups.get(basename(call.file)) ?? [];
    groups.set(basename(call.file), group);
    group.push(call);
  }
  return groups;
}

function callsAt({ file, line }: ObservedSite, calls: readonly IndirectCall[]): IndirectCall[] {
  const inFile = calls.filter((call) => normalize(`/${call.file}`).endsWith(`/${file}`));
  const exact = inFile.filter((call) => call.line === line);
  return exact.length > 0 ? exact : inFile.filter((call) => Math.abs(call.line - line) <= MACRO_LINES);
}

/** Undefined if no run of the program has been recorded. */
export function score(program: string, calls: readonly IndirectCall[]): Score | undefined {
  const sites = readObserved(program);
  if (!sites) return undefined;
  const groups = byBasename(calls);

  const missed: string[] = [];
  const sizes: number[] = [];
  for (const site of sites) {
    const reported = callsAt(site, groups.get(basename(site.file)) ?? []);
    const callees = new Set(reported.flatMap((call) => call.callees));
    const place = `${site.file}:${site.line}`;
    for (const name of site.callees) if (!callees.has(name)) missed.push(`${place} ${name}`);
    if (site.outside && reported.every((call) => call.complete)) missed.push(`${place} (outside)`);
    sizes.push(callees.size);
  }
  sizes.sort((a, b) => a - b);
  return {
    observed: countCalls(sites),
    missed,
    meanCallees: sizes.reduce((sum, size) => sum + size, 0) / sizes.length,
    medianCallees: (sizes[(sizes.length - 1) >> 1] + sizes[sizes.length >> 1]) / 2,
  };
}
