/** What to compile for one root, and with which options. */
import type { Finding } from '../analysis/findings.js';
import type { CompileJob, FileReader } from '../analysis/language.js';
import type { Project } from './configuration/project.js';

/** A folder that is analysed as a whole, or one file by itself. */
export interface Root {
  readonly path: string;
  readonly kind: 'folder' | 'file';
}

export interface PlanContext {
  readonly root: Root;
  readonly project: Project;
  readonly files: FileReader;
  /** Folders that the user has opened. No program in them is ever run. */
  readonly untrusted: readonly string[];
  /** Every file under the root, sorted; or the root itself. */
  allFiles(): readonly string[];
}

export interface Plan<Options> {
  readonly jobs: readonly CompileJob<Options>[];
  /** Remarks on the files that describe the build. */
  readonly findings: readonly Finding[];
  /** A fault in such a file. The jobs then rest on guesses. */
  readonly error?: Finding;
  /** The program has files that are not among the jobs. */
  readonly partial: boolean;
  /** Such files. Each reason is the end of a sentence about the file. */
  readonly skipped?: readonly { readonly file: string; readonly reason: string }[];
  /** The file that gave the jobs their flags, or `guess`. */
  readonly flagsFrom?: string;
}
