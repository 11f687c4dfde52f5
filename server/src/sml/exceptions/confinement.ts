/**
 * An exception declared in a function is new at each call, and a handler catches only that of its own call.
 * It is still safe to subtract if it is confined: nothing that can raise it, or holds it, leaves the `let` that declares
 * it. That is found by inferring the `let` apart, and simplifying its constraints to what can be seen from outside.
 */
import type { Term } from '../core/terms.js';
import { Inference } from './state.js';
import { infer } from './terms.js';

/** Decides for each exception that the `let` declares. */
export function decideConfinement(state: Inference, scope: Term & { kind: 'let' }): void {
  const { words, confined } = state;
  const exceptions = scope.bindings.flatMap((binding) =>
    binding.kind === 'exception' && binding.exception.isGenerative ? binding.exception : [],
  );
  if (exceptions.every((exception) => confined.has(exception))) return;

  const trial = new Inference(words, state.earlier, state);
  for (const exception of exceptions) {
    confined.set(exception, true);
    trial.witnesses.set(exception, words.set());
  }
  const mark = trial.system.mark();
  const effect = words.set();
  const result = infer(trial, scope, {
    effect,
    body: { file: trial.result, sites: [] },
    guard: undefined,
    handling: undefined,
  });
  const { free } = trial.system.quantify(mark, words.record([result ?? words.type(), words.exn(effect)]));
  for (const [exception, witness] of trial.witnesses) confined.set(exception, !free.includes(witness));
}
