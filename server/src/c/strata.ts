/** A query reads those of its own stratum, and the indexes that lower ones make. */
export const Stratum = {
  /** What a routine's code and the field solution say. */
  Code: 0,
  /** Which library models are in use. */
  Models: 1,
  /** Allocators, overlaps, refined callees, and the call graph. */
  Refined: 2,
  /** What each function writes, and whether it returns. */
  Effects: 3,
  Verdicts: 4,
  /** Faults, and the jumps that escape. */
  Faults: 5,
  Findings: 6,
} as const;
