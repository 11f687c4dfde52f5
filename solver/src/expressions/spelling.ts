/** Checks the words that a client passes, which no compiler has seen if it is written in JavaScript. */
import { SORTS } from './store.js';
import { type Parameter, SortError } from './types.js';

function shown(value: unknown): string {
  return typeof value === 'string' ? `'${value}'` : String(value);
}

export function checkChoice(
  given: unknown,
  choices: readonly string[],
  role: string,
  Refusal: new (message: string) => Error = SortError,
): void {
  if (choices.includes(given as string)) return;
  const listed = `${choices.slice(0, -1).map(shown).join(', ')} or ${shown(choices.at(-1))}`;
  throw new Refusal(`${role} must be ${listed}, but is ${shown(given)}`);
}

export function checkSignature(name: string, parameters: readonly Parameter[]): void {
  const example = "such as covariant('set')";
  if (!Array.isArray(parameters as unknown)) throw new SortError(`${name} needs a list of parameters, ${example}`);
  parameters.forEach((parameter, at) => {
    const role = `argument ${at + 1} of ${name}`;
    if (typeof parameter !== 'object' || parameter === null) {
      throw new SortError(`${role} needs a variance and a sort, ${example}, but is ${shown(parameter)}`);
    }
    checkChoice(parameter.sort, SORTS, `the sort of ${role}`);
    checkChoice(parameter.variance, ['covariant', 'contravariant', 'invariant'], `the variance of ${role}`);
  });
}
