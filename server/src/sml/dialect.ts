/** Which compiler's Standard ML a file is written in. It is plain data. */

export type Compiler = 'standard' | 'smlnj' | 'mlton';

export interface Dialect {
  readonly compiler: Compiler;
  /** MLton's annotations, each with its value. */
  readonly annotations: Readonly<Record<string, string>>;
}

export const STANDARD: Dialect = { compiler: 'standard', annotations: {} };

const SUCCESSOR_ML = [
  'allowDoDecls',
  'allowExtendedNumConsts',
  'allowLineComments',
  'allowOptBar',
  'allowOptSemicolon',
  'allowOrPats',
  'allowRecordPunExps',
] as const;

/** The syntax that an annotation allows. */
export type Extension = (typeof SUCCESSOR_ML)[number] | 'allowFFI';

/** The annotations that stand for others. */
const PROXIES = new Map<string, readonly Extension[]>([
  ['allowSuccessorML', SUCCESSOR_ML],
  ['allowExtendedConsts', ['allowExtendedNumConsts']],
]);

/** `annotation` is as an `.mlb` file writes it: `allowFFI true`. */
export function annotate({ compiler, annotations }: Dialect, annotation: string): Dialect {
  const [name, value = 'true'] = annotation
    .trim()
    .replace(/^mlton\s*:\s*/, '')
    .split(/\s+/);
  const added = (PROXIES.get(name) ?? [name]).map((each): [string, string] => [each, value]);
  return { compiler, annotations: { ...annotations, ...Object.fromEntries(added) } };
}

export function wantsRemark({ annotations }: Dialect, code: string): boolean {
  return annotations[code === 'redundant-match' ? 'redundantMatch' : 'nonexhaustiveMatch'] !== 'ignore';
}

export function allows({ annotations }: Dialect, extension: Extension): boolean {
  return annotations[extension] === 'true';
}
