/** The files in bench/observed-calls: the indirect calls that real runs made, one site a line. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

export interface ObservedSite {
  /** Its path in the program's folder, or the end of that. */
  readonly file: string;
  readonly line: number;
  readonly callees: readonly string[];
  /** It also reached a function that the program neither defines nor takes the address of. */
  readonly outside?: true;
}

function fileOf(program: string): URL {
  return new URL(`observed-calls/${program}.json`, import.meta.url);
}

/** Undefined if no run of the program has been recorded. */
export function readObserved(program: string): ObservedSite[] | undefined {
  return existsSync(fileOf(program)) ? JSON.parse(readFileSync(fileOf(program), 'utf8')) : undefined;
}

export function writeObserved(program: string, sites: readonly ObservedSite[]): void {
  writeFileSync(fileOf(program), `[\n${sites.map((site) => JSON.stringify(site)).join(',\n')}\n]\n`);
}

/** However many outside functions a site reached, they count as one call. */
export function countCalls(sites: readonly ObservedSite[]): number {
  return sites.reduce((sum, { callees, outside }) => sum + callees.length + (outside ? 1 : 0), 0);
}
