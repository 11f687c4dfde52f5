/** Large regular systems. Each returns a variable that the one constant must reach. */
import type { ConstraintSystem, SetVariable } from '../../solver/src/index.js';

function build(system: ConstraintSystem, size: number, parentOf: (index: number) => number): SetVariable[] {
  const { universe } = system;
  const variables = Array.from({ length: size }, () => universe.variable('set'));
  system.include(universe.constant('seed'), variables[0], 0);
  for (let index = 1; index < size; index++) system.include(variables[parentOf(index)], variables[index], index);
  return variables;
}

export const SHAPES = {
  chain: (system: ConstraintSystem, size: number) => build(system, size, (index) => index - 1)[size - 1],
  ring: (system: ConstraintSystem, size: number) => {
    const variables = build(system, size, (index) => index - 1);
    system.include(variables[size - 1], variables[0], size);
    return variables[size - 1];
  },
  tree: (system: ConstraintSystem, size: number) => build(system, size, (index) => (index - 1) >> 1)[size - 1],
};
