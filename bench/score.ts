/** Holds a call graph against the indirect calls that a real run of the program made. */
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { CallSite } from '../server/src/workspace/results.js';

interface ObservedSite {
  readonly file: string;
  readonly line: number;
  readonly callees: readonly string[];
}

export interface Score {
  readonly observed: number;
  /** `FILE:LINE CALLEE` for each observed call that was not reported. */
  readonly missed: readonly string[];
  /** The mean number of callees reported at the observed sites. */
  readonly calleesPerSite: number;
}

/** A compiler places a call inside a macro's arguments on the line of the macro's name. */
const MACRO_LINES = 4;

function calleesAt({ file, line }: ObservedSite, calls: readonly CallSite[]): Set<string> {
  const inFile = calls.filter((call) => basename(call.file) === basename(file));
  const exact = inFile.filter((call) => call.line === line);
  const near = exact.length > 0 ? exact : inFile.filter((call) => Math.abs(call.line - line) <= MACRO_LINES);
  return new Set(near.flatMap((call) => call.callees.map((callee) => callee.name)));
}

/** Undefined if no run of the program has been recorded. */
export function score(program: string, calls: readonly CallSite[]): Score | undefined {
  const record = new URL(`observed-calls/${program}.json`, import.meta.url);
  if (!existsSync(record)) return undefined;
  const sites: ObservedSite[] = JSON.parse(readFileSync(record, 'utf8'));
  const indirect = calls.filter((call) => call.indirect);

  const missed: string[] = [];
  let observed = 0;
  let reported = 0;
  for (const site of sites) {
    const callees = calleesAt(site, indirect);
    for (const name of site.callees) if (!callees.has(name)) missed.push(`${site.file}:${site.line} ${name}`);
    observed += site.callees.length;
    reported += callees.size;
  }
  return { observed, missed, calleesPerSite: reported / sites.length };
}
