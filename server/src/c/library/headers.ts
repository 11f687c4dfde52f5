/** Where built-in headers appear to be. No file has such a path. */
export const BUILT_IN_FOLDER = '/<built-in>';

/** Whither's own headers, by the name that a program includes. They stand in for those that a system lacks. */
export const BUILT_IN_HEADERS: ReadonlyMap<string, string> = new Map();
