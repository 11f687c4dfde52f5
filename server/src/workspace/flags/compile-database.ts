/** Reads the entries of a `compile_commands.json`. */
import { parse, parseTree, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { looksLikeWindows, splitCommand } from './split-command.js';

export interface CommandEntry {
  readonly directory: string;
  readonly file: string;
  readonly words: readonly string[];
}

export interface Malformed {
  readonly offset: number;
  readonly reason: string;
}

export interface CompileDatabase {
  readonly entries: readonly CommandEntry[];
  /** The first fault. Entries that are whole are still given. */
  readonly malformed?: Malformed;
}

const LENIENT = { allowTrailingComma: true };

function parseJson(text: string): { value?: unknown; malformed?: Malformed } {
  try {
    return { value: JSON.parse(text) };
  } catch {
    // The slower parser knows where the fault is, and accepts comments and trailing commas, as clangd's does.
  }
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(text, errors, LENIENT);
    if (errors.length === 0) return { value };
  } catch {
    return { malformed: { offset: 0, reason: 'it nests too deeply' } };
  }
  const words = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  return { malformed: { offset: errors[0].offset, reason: words.toLowerCase() } };
}

function readEntry(value: unknown): CommandEntry | string {
  if (typeof value !== 'object' || value === null) return 'an entry must be an object';
  const { directory, file, command, arguments: words } = value as Record<string, unknown>;
  if (typeof file !== 'string') return 'an entry needs "file", a string';
  const folder = typeof directory === 'string' ? directory : '.';
  if (Array.isArray(words) && words.every((word) => typeof word === 'string'))
    return { directory: folder, file, words };
  if (typeof command !== 'string') return 'an entry needs "command", a string, or "arguments", an array of strings';
  return { directory: folder, file, words: splitCommand(command, looksLikeWindows(`${folder} ${command}`)) };
}

export function parseCompileDatabase(text: string): CompileDatabase {
  const { value, malformed } = parseJson(text);
  if (malformed) return { entries: [], malformed };
  if (!Array.isArray(value))
    return { entries: [], malformed: { offset: text.search(/\S/), reason: 'it must hold an array of commands' } };

  const read = value.map(readEntry);
  const entries = read.filter((entry) => typeof entry !== 'string');
  const reason = read.find((entry) => typeof entry === 'string');
  if (reason === undefined) return { entries };
  const offset = parseTree(text, [], LENIENT)?.children?.[read.indexOf(reason)].offset ?? 0;
  return { entries, malformed: { offset, reason } };
}
