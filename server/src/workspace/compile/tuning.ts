import { setFlagsFromString } from 'node:v8';

/**
 * In a cold start, half of the processor's time goes to optimising the compilers' code, and most of that to inlining,
 * which gains them nothing. The solver needs it, so the function that is returned brings it back. It holds for every thread.
 */
export function suspendInlining(): () => void {
  setFlagsFromString('--no-turbo-inlining');
  return () => setFlagsFromString('--turbo-inlining');
}

/** How much bytecode a function runs between V8's looks at whether to optimise it. */
const [USUAL_BUDGET, LONG_BUDGET] = [67_584, 250_000];

/**
 * Standard ML's passes are many functions that each run briefly, and optimising them all costs more than it saves.
 * Only Node 20's V8 has this flag; later ones have a cheap compiler for such code.
 */
export function delayOptimising(): () => void {
  if (!process.versions.v8.startsWith('11.3.')) return () => undefined;
  setFlagsFromString(`--interrupt-budget=${LONG_BUDGET}`);
  return () => setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
}
