/** What a top-level declaration names. It is worked out once, since each edit asks again of the whole program. */
import type { Binding, Identity, Mentions, Primitive } from './terms.js';
import { termsOf, walk } from './walk.js';

export function mentionsOf(binding: Binding): Mentions {
  if (binding.mentions) return binding.mentions;
  const [names, primitives] = [new Set<Identity>(), new Set<Primitive>()];
  let size = 0;
  walk(termsOf(binding), (term) => {
    size++;
    if (term.kind === 'primitive') primitives.add(term.primitive);
    if (term.kind === 'variable' && term.variable.key) names.add(term.variable.key);
    if (term.kind === 'unknown') for (const { key } of term.reaches ?? []) if (key) names.add(key);
  });
  return (binding.mentions = { names: [...names], primitives: [...primitives], size });
}

export function sizeOf(bindings: readonly Binding[]): number {
  return bindings.reduce((sum, binding) => sum + mentionsOf(binding).size, 0);
}
