import { setFlagsFromString } from 'node:v8';

/**
 * In a cold start, half of the processor's time goes to optimising the compilers' code, and most of that to inlining,
 * which gains them nothing. The solver needs it, so the function that is returned brings it back. It holds for every thread.
 */
export function suspendInlining(): () => void {
  setFlagsFromString('--no-turbo-inlining');
  return () => setFlagsFromString('--turbo-inlining');
}
