/** Lends the jump check what the null check has learned of the program. */
import { addressKey } from '../nulls/callees.js';
import type { Verdicts } from '../nulls/checker.js';
import type { Surroundings } from './walk.js';

export const UNKNOWN_SURROUNDINGS: Surroundings = {
  stops: () => false,
  mayJump: () => true,
  constantAt: () => undefined,
};

export function surroundingsIn({ program, byRoutine }: Verdicts): Surroundings {
  const { graph, callees, statics, effects, accesses } = program;
  return {
    stops(routine, call) {
      const targets = graph.callsIn(routine).get(call)?.callees ?? [];
      return targets.length > 0 && targets.every((entity) => callees.of(entity).neverReturns);
    },
    mayJump: (routine, call) => byRoutine.get(graph.keyOf(routine))?.jumpingCalls.includes(call) ?? true,
    constantAt(routine, address, variable, offset) {
      const first = statics.firstValue(addressKey(graph, variable), offset);
      if (first === undefined) return undefined;
      if (!variable.symbol.readOnly && !effects.isNeverWritten(accesses.of(graph.keyOf(routine), address, 'cell')))
        return undefined;
      return typeof first === 'number' ? first : statics.named(first);
    },
  };
}
