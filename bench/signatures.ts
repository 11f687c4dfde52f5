/**
 * The baseline for precision: a call may reach every address-taken function of exactly its type.
 * The types are those that clang computes for `-fsanitize=kcfi`, read from its IR.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import type { CompileCommand } from './corpus.js';
import type { IndirectCall } from './score.js';

const CLANGS = ['clang-19', 'clang'];
const FLAGS = ['-fsanitize=kcfi', '-S', '-emit-llvm', '-gline-tables-only', '-w', '-o', '-'];

interface TypedCall {
  readonly file: string;
  readonly line: number;
  readonly type: string;
}

interface Module {
  /** The name and type of each function whose address it takes. */
  readonly taken: readonly { readonly name: string; readonly type: string }[];
  readonly calls: readonly TypedCall[];
}

function readModule(ir: string): Module {
  const metadata = new Map([...ir.matchAll(/^(!\d+) = (.*)$/gm)].map(([, id, text]) => [id, text]));
  const field = (id: string | undefined, pattern: RegExp): string | undefined =>
    pattern.exec(metadata.get(id ?? '') ?? '')?.[1];

  const types = new Map<string, string>();
  const used = new Set<string>();
  const calls: TypedCall[] = [];
  for (const line of ir.split('\n')) {
    if (/^(define|declare) /.test(line)) {
      const type = field(/!kcfi_type (!\d+)/.exec(line)?.[1], /i32 (-?\d+)/);
      if (type) types.set(/@([\w.$]+)\(/.exec(line)?.[1] ?? '', type);
      continue;
    }
    if (/^(!|module asm|@llvm\.)/.test(line)) continue;
    // A name before a bracket is called, and one in a block address is not the function's own.
    for (const [, name] of line.matchAll(/(?<!blockaddress\()@([\w.$]+)(?![\w.$(])/g)) used.add(name);
    const [, type, location] = /"kcfi"\(i32 (-?\d+)\).*!dbg (!\d+)/.exec(line) ?? [];
    if (!type) continue;
    const file = field(field(field(location, /scope: (!\d+)/), /file: (!\d+)/), /filename: "(.*?)"/) ?? '';
    calls.push({ file, line: Number(field(location, /line: (\d+)/)), type });
  }
  return { taken: [...types].flatMap(([name, type]) => (used.has(name) ? [{ name, type }] : [])), calls };
}

/** Undefined if no clang of version 16 or later is installed. */
export function callsBySignature(commands: readonly CompileCommand[]): IndirectCall[] | undefined {
  const clang = CLANGS.find((name) => spawnSync(name, [...FLAGS, '-x', 'c', '-'], { input: '' }).status === 0);
  if (!clang) return undefined;
  const modules = commands.map(({ arguments: words, directory }) =>
    readModule(
      execFileSync(clang, [...words.slice(1), ...FLAGS], { cwd: directory, encoding: 'latin1', maxBuffer: Infinity }),
    ),
  );
  const taken = modules.flatMap((module) => module.taken);
  return modules
    .flatMap((module) => module.calls)
    .map(({ file, line, type }) => {
      const callees = taken.filter((candidate) => candidate.type === type).map(({ name }) => name);
      return { file, line, complete: true, callees };
    });
}
