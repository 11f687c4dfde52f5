/** Chooses the C files of a root and their flags: by its compile database, else its flags file, else by guessing. */
import { dirname, join } from 'node:path';
import type { COptions } from '../../c/options.js';
import { foldersAbove } from '../files/paths.js';
import type { Plan, PlanContext } from '../plan.js';
import {
  commandIn,
  readCompileDatabase,
  readCompileFlags,
  readConfiguredDatabase,
  type Command,
  type DescribedBuild,
} from './build-description.js';
import { cOptions } from './c-options.js';
import { headerFolders, nearestFirst, translationUnits } from './guess.js';
import { findSystemCompiler } from './system-compiler.js';

type MakeOptions = (command: Command, guessedFolders: readonly string[]) => COptions;

/** Files with equal options share one object, which then crosses to another thread once. */
function optionsMaker({ untrusted, files, project }: PlanContext): MakeOptions {
  const describeCompiler = findSystemCompiler(untrusted);
  const { includePaths, defines } = project.configuration;
  const words = [...includePaths.flatMap((path) => ['-I', path]), ...defines.flatMap((macro) => ['-D', macro])];
  const added = commandIn(project.folder, words, files).flags;
  const made = new Map<string, COptions>();
  return ({ flags: own, resolve }, guessedFolders) => {
    const includeFolders = [...own.includeFolders, ...added.includeFolders];
    const flags = { ...own, includeFolders, macros: [...own.macros, ...added.macros] };
    const key = JSON.stringify([flags, resolve('.'), guessedFolders]);
    let options = made.get(key);
    if (!options)
      made.set(key, (options = cOptions({ flags, resolve }, describeCompiler(flags), guessedFolders, files)));
    return options;
  };
}

function remarksOf(build: DescribedBuild | undefined): Omit<Plan<COptions>, 'jobs'> {
  const { findings = [], error, partial = false, skipped, flagsFrom } = build ?? {};
  return { findings, error, partial, skipped, flagsFrom };
}

function planFolder(context: PlanContext): Plan<COptions> {
  const { root, files, project } = context;
  const makeOptions = optionsMaker(context);
  const build = project.configuration.compileCommands
    ? readConfiguredDatabase(project, files)
    : readCompileDatabase(root.path, files);
  if (build && build.commands.size > 0) {
    const jobs = [...build.commands].map(([path, command]) => ({ path, options: makeOptions(command, []) }));
    return { ...remarksOf(build), jobs };
  }

  const command = readCompileFlags(root.path, files) ?? commandIn(root.path, [], files);
  const folders = headerFolders(root.path, context.allFiles());
  const byFolder = new Map<string, COptions>();
  const jobs = translationUnits(context.allFiles(), files).map((path) => {
    const options = byFolder.get(dirname(path)) ?? makeOptions(command, nearestFirst(folders, dirname(path)));
    byFolder.set(dirname(path), options);
    return { path, options };
  });
  return { ...remarksOf(build), jobs, flagsFrom: command.file ?? 'guess' };
}

function nearestCommand(build: DescribedBuild | undefined, path: string): Command | undefined {
  return build?.commands.get(nearestFirst([...build.commands.keys()], path)[0]);
}

/** The file's own entry in a database above it, else that of its nearest neighbour, else a flags file above it. */
function commandAbove({ root, project, files }: PlanContext): Command | undefined {
  if (project.configuration.compileCommands) return nearestCommand(readConfiguredDatabase(project, files), root.path);
  for (const folder of foldersAbove(root.path)) {
    const command = nearestCommand(readCompileDatabase(folder, files), root.path) ?? readCompileFlags(folder, files);
    if (command) return command;
  }
  return undefined;
}

function planFile(context: PlanContext): Plan<COptions> {
  const { root, files } = context;
  if (!/\.[chi]$/.test(root.path)) return { jobs: [], findings: [], partial: false };
  const command = commandAbove(context) ?? commandIn(dirname(root.path), [], files);
  // The file may lie in a home folder, so its surroundings are not searched.
  const guessedFolders = foldersAbove(root.path)
    .slice(0, 2)
    .flatMap((folder) => [folder, join(folder, 'include')]);
  const options = optionsMaker(context)(command, guessedFolders);
  return { jobs: [{ path: root.path, options }], findings: [], partial: false, flagsFrom: command.file ?? 'guess' };
}

export function planC(context: PlanContext): Plan<COptions> {
  return context.root.kind === 'folder' ? planFolder(context) : planFile(context);
}
