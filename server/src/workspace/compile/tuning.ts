import { setFlagsFromString } from 'node:v8';

/** Later versions have a cheap compiler for code that runs briefly, and not all of this one's flags. */
const IS_NODE_20 = process.versions.v8.startsWith('11.3.');

const COSTLY_PASSES = [
  'inlining',
  ...(IS_NODE_20
    ? ['inline-array-builtins', 'escape', 'load-elimination', 'store-elimination', 'loop-peeling', 'loop-variable']
    : []),
];

/**
 * In a cold start, half of the processor's time goes to optimising the compilers' code, and most of that to passes that
 * gain them nothing. The solver needs those, so the function that is returned brings them back. It holds for every thread.
 */
export function optimiseLightly(): () => void {
  for (const pass of COSTLY_PASSES) setFlagsFromString(`--no-turbo-${pass}`);
  return () => COSTLY_PASSES.forEach((pass) => setFlagsFromString(`--turbo-${pass}`));
}

/** How much bytecode a function runs between V8's looks at whether to optimise it. */
const [USUAL_BUDGET, LONG_BUDGET] = [67_584, 250_000];

/**
 * Standard ML's passes are many functions that each run briefly, and optimising them all costs more than it saves.
 */
export function delayOptimising(): () => void {
  if (!IS_NODE_20) return () => undefined;
  setFlagsFromString(`--interrupt-budget=${LONG_BUDGET}`);
  return () => setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
}
