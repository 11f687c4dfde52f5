/** Each analyser's null findings in a tree, in one form. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { corpusFolder, type CompileCommand } from '../corpus.js';
import { compileCommandsOf } from '../measure.js';
import { runTool } from '../tools.js';
import { clangVersion } from './clang.js';
import { flagsOf } from './mutants.js';

export interface Line {
  /** Relative to its tree. */
  readonly file: string;
  readonly line: number;
}

export interface Finding extends Line {
  readonly code: string;
  readonly severity: string;
  readonly message: string;
  readonly trace: readonly Line[];
}

const NULL_CODES = ['null-dereference', 'unchecked-result'];
const CLANG_OPTIONS = ['--analyze', '--analyzer-output', 'text', '-fno-caret-diagnostics'];
const CLANG_LINE = /^(.+?):(\d+):\d+: (warning|note): (.*?)(?: \[([\w.]+)\])?$/gm;

export function whitherFindings(whither: string, root: string): Finding[] {
  const args = [whither, 'check', '.', '--format', 'json', '--no-cache', '--doubtful'];
  const options = { cwd: root, encoding: 'utf8', maxBuffer: Infinity } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  if ((status !== 0 && status !== 1) || stdout === '') throw new Error(`Whither failed in ${root}:\n${stderr}`);
  const { diagnostics } = JSON.parse(stdout) as { diagnostics: Finding[] };
  return diagnostics.filter(({ code }) => NULL_CODES.includes(code));
}

/** It takes long and does not depend on Whither, so it is kept, by the text that clang reads. */
function clangReport(command: CompileCommand): string {
  const args = [...flagsOf(command), relative(command.directory, command.file)];
  const text = runTool('clang', ['-E', '-w', ...args], command.directory);
  const key = createHash('sha256').update([clangVersion(), ...CLANG_OPTIONS, ...args, text].join('\0'));
  const kept = corpusFolder(join('clang', key.digest('hex')));
  if (!existsSync(kept)) {
    const options = { cwd: command.directory, encoding: 'utf8', maxBuffer: Infinity } as const;
    const { status, stderr } = spawnSync('clang', [...CLANG_OPTIONS, '-o', devNull, ...args], options);
    if (status !== 0) throw new Error(`clang failed on ${command.file}:\n${stderr}`);
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(kept, stderr);
  }
  return readFileSync(kept, 'utf8');
}

/** The commands that compile the files, or else a file that includes one, which clang must be told to look into. */
export function commandsFor(root: string, files: readonly string[]): CompileCommand[] {
  return compileCommandsOf(root).flatMap((command) => {
    if (files.includes(relative(root, command.file))) return [command];
    const text = readFileSync(command.file, 'latin1');
    if (!files.some((file) => text.includes(`include "${basename(file)}"`))) return [];
    return [{ ...command, arguments: [...command.arguments, '-Xclang', '-analyzer-opt-analyze-headers'] }];
  });
}

export function clangFindings(root: string, files: readonly string[]): Finding[] {
  const commands = commandsFor(root, files);
  const findings: (Finding & { trace: Line[] })[] = [];
  for (const [, path, line, severity, message, code = ''] of commands.map(clangReport).join('').matchAll(CLANG_LINE)) {
    const place = { file: relative(root, resolve(root, path)), line: Number(line) };
    if (severity === 'warning') findings.push({ ...place, code, severity, message, trace: [] });
    else findings.at(-1)?.trace.push(place);
  }
  return findings.filter(({ code, message }) => /^(core|unix)\./.test(code) && /\bnull\b/i.test(message));
}
