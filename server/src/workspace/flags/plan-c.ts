/** Chooses the C files of a root and their flags: by its compile database, else its flags file, else by guessing. */
import { dirname, join } from 'node:path';
import type { FileReader } from '../../analysis/language.js';
import type { COptions } from '../../c/options.js';
import { foldersAbove } from '../files/paths.js';
import type { Plan, PlanContext } from '../plan.js';
import { commandIn, readCompileDatabase, readCompileFlags, type Command } from './build-description.js';
import { cOptions } from './c-options.js';
import { headerFolders, nearestFirst, translationUnits } from './guess.js';
import { findSystemCompiler } from './system-compiler.js';

type MakeOptions = (command: Command, guessedFolders: readonly string[]) => COptions;

/** Files with equal options share one object, which then crosses to another thread once. */
function optionsMaker({ untrusted, files }: PlanContext): MakeOptions {
  const describeCompiler = findSystemCompiler(untrusted);
  const made = new Map<string, COptions>();
  return (command, guessedFolders) => {
    const key = JSON.stringify([command.flags, command.resolve('.'), guessedFolders]);
    let options = made.get(key);
    if (!options) made.set(key, (options = cOptions(command, describeCompiler(command.flags), guessedFolders, files)));
    return options;
  };
}

function planFolder(context: PlanContext): Plan<COptions> {
  const { root, files } = context;
  const makeOptions = optionsMaker(context);
  const build = readCompileDatabase(root.path, files);
  if (build && build.commands.size > 0) {
    const jobs = [...build.commands].map(([path, command]) => ({ path, options: makeOptions(command, []) }));
    return { jobs, findings: build.findings, error: build.error, partial: build.partial };
  }

  const command = readCompileFlags(root.path, files) ?? commandIn(root.path, [], files);
  const folders = headerFolders(root.path, context.allFiles());
  const byFolder = new Map<string, COptions>();
  const jobs = translationUnits(context.allFiles(), files).map((path) => {
    const options = byFolder.get(dirname(path)) ?? makeOptions(command, nearestFirst(folders, dirname(path)));
    byFolder.set(dirname(path), options);
    return { path, options };
  });
  return { jobs, findings: build?.findings ?? [], error: build?.error, partial: build?.partial ?? false };
}

/** The file's own entry in a database above it, else that of its nearest neighbour, else a flags file above it. */
function commandAbove(path: string, files: FileReader): Command | undefined {
  for (const folder of foldersAbove(path)) {
    const commands = readCompileDatabase(folder, files)?.commands ?? new Map<string, Command>();
    const nearest = nearestFirst([...commands.keys()], path).at(0);
    const command = nearest === undefined ? readCompileFlags(folder, files) : commands.get(nearest);
    if (command) return command;
  }
  return undefined;
}

function planFile(context: PlanContext): Plan<COptions> {
  const { root, files } = context;
  if (!/\.[chi]$/.test(root.path)) return { jobs: [], findings: [], partial: false };
  const command = commandAbove(root.path, files) ?? commandIn(dirname(root.path), [], files);
  // The file may lie in a home folder, so its surroundings are not searched.
  const guessedFolders = foldersAbove(root.path)
    .slice(0, 2)
    .flatMap((folder) => [folder, join(folder, 'include')]);
  const options = optionsMaker(context)(command, guessedFolders);
  return { jobs: [{ path: root.path, options }], findings: [], partial: false };
}

export function planC(context: PlanContext): Plan<COptions> {
  return context.root.kind === 'folder' ? planFolder(context) : planFile(context);
}
