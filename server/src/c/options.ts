/** What a C compiler's command line and its built-in configuration say about one file. Paths are absolute. */
export interface COptions {
  /** `-iquote`: searched for `"name"` only, after the including file's own folder. */
  readonly quoteFolders: readonly string[];
  /** `-I`. */
  readonly includeFolders: readonly string[];
  /** `-isystem`, then the compiler's own folders, then `-idirafter`. */
  readonly systemFolders: readonly string[];
  /** Guesses, tried last, for a project that came with no flags: its folders that hold headers, nearest first. */
  readonly guessedFolders: readonly string[];
  /** `-include`. */
  readonly forcedIncludes: readonly string[];
  /** The compiler's predefined macros as `#define` lines. Absent: Whither's own, for 64-bit Linux. */
  readonly predefined?: string;
  /** `-D` and `-U`, in order. `name` may hold parameters; a `value` of null undefines. */
  readonly macros: readonly { readonly name: string; readonly value: string | null }[];
  /** The value of `-std`. */
  readonly standard?: string;
}

export const NO_FLAGS: COptions = {
  quoteFolders: [],
  includeFolders: [],
  systemFolders: [],
  guessedFolders: [],
  forcedIncludes: [],
  macros: [],
};
