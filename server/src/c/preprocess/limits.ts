/** Bounds on the work that one file can cause. Each is far above what real code needs. */
export const LIMITS = {
  /** Characters in a file. */
  fileSize: 64_000_000,
  includeDepth: 200,
  /** `#include`s carried out for one source file. */
  includes: 100_000,
  /** Tokens handled while expanding one use of a macro. */
  tokensPerUse: 2_000_000,
  /** Tokens handled in all macro expansions and headers of one source file. */
  tokensPerFile: 10_000_000,
  /** Macro uses within arguments of macro uses, and brackets in an `#if`. */
  nesting: 256,
} as const;

export function formatLimit(limit: number): string {
  return String(limit).replace(/\B(?=(\d{3})+$)/g, ',');
}
