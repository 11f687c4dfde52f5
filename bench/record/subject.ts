/** A traced build of a program, and where to run it. */
export interface Subject {
  readonly program: string;
  /** The folder of its sources. */
  readonly root: string;
  /** A scratch folder. */
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface Workload {
  /** The linker's arguments for code that is not traced. It may build that code in the scratch folder. */
  readonly libraries?: (root: string, folder: string) => string[];
  readonly run: (subject: Subject) => void | Promise<void>;
}
