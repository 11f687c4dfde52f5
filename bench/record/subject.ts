/** A traced build of a program, and where to run it. */
export interface Subject {
  readonly program: string;
  /** The folder of its sources. */
  readonly root: string;
  /** A scratch folder. */
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}
