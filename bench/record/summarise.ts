/** Turns the addresses in a trace into lines and names. */
import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import type { ObservedSite } from '../observed.js';
import { runTool } from '../tools.js';
import type { Build } from './build.js';

interface SymbolLocation {
  /** Of the function. */
  readonly name: string;
  readonly file: string;
  /** Zero or NaN outside the corpus's files. */
  readonly line: number;
}

function describe(program: string, addresses: readonly string[]): SymbolLocation[] {
  const options = { input: addresses.join('\n'), encoding: 'utf8', maxBuffer: Infinity } as const;
  const lines = execFileSync('addr2line', ['--functions', '--exe', program], options).split('\n');
  return addresses.map((_, index) => {
    const [file, line] = lines[2 * index + 1].split(':');
    return { name: lines[2 * index], file, line: parseInt(line) };
  });
}

/** The symbols defined elsewhere whose addresses the objects take. Only calls are relocated through the PLT. */
function importedAddresses(objects: readonly string[]): Set<string> {
  return new Set(
    objects.flatMap((object) => {
      const imported = new Set(runTool('nm', ['--undefined-only', '--just-symbols', object]).split('\n'));
      const relocations = runTool('objdump', ['--reloc', object]).matchAll(/ R_(?!\w*(?:PLT|CALL))\w+ +(\w+)/g);
      return [...relocations].map(([, name]) => name).filter((name) => imported.has(name));
    }),
  );
}

export function summarise({ program, objects }: Build, root: string, trace: string): ObservedSite[] {
  const calls = [...new Set(trace.trimEnd().split('\n'))].map((line) => line.split(' '));
  const column = (index: number): string[] => calls.map((call) => call[index]);
  const functions = describe(program, column(1));
  const imported = importedAddresses(objects);

  const sites = new Map<string, { file: string; line: number; callees: Set<string>; outside?: true }>();
  describe(program, column(0)).forEach(({ file: path, line }, index) => {
    if (!line) throw new Error(`Cannot tell where the call ${calls[index].join(' ')} is.`);
    const file = relative(realpathSync(root), realpathSync(path));
    if (file.startsWith('../')) return;
    if (!/\.[ch]$/.test(file)) throw new Error(`A #line directive has moved a call to ${file}:${line}.`);
    const site = sites.get(`${file}:${line}`) ?? { file, line, callees: new Set() };
    sites.set(`${file}:${line}`, site);

    const callee = functions[index];
    const symbol = calls[index][2] || callee.name;
    if (callee.line) site.callees.add(callee.name);
    else if (imported.has(symbol)) site.callees.add(symbol);
    else site.outside = true;
  });
  return [...sites.values()]
    .sort((a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line)
    .map((site) => ({ ...site, callees: [...site.callees].sort() }));
}
