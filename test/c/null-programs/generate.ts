/** Crosses the ways of carrying a null with guards and control flow, as a faulty program and its repaired twin. */
import { Random } from '../../support/random.js';
import { CARRIERS, FLOWS, GUARDS, ORIGINS } from './parts.js';

export type Program = Record<string, string>;

interface Twins {
  readonly name: string;
  /** Crashes when given an argument. */
  readonly faulty: Program;
  readonly repaired: Program;
}

export const HEADERS = ['assert', 'signal', 'stdio', 'stdlib', 'string']
  .map((name) => `#include <${name}.h>`)
  .join('\n');

const fill = (outer: string, inner: string) => outer.replace('$', () => `\n${inner}\n`);

function build(origin: string, carrier: string, flow: string, guard: string, form: 'faulty' | 'repaired'): Program {
  const use = fill(FLOWS[flow].code, GUARDS[guard][form]);
  const { top = '', code, other } = CARRIERS[carrier];
  const main = `${HEADERS}
static int target = 1, spare = 2;
int sum, rounds;
${ORIGINS[origin].top ?? ''}
${GUARDS[guard].top ?? ''}
${fill(top, use)}
int main(int argc, char **argv) {
rounds = atoi("2");
${fill(ORIGINS[origin].code, fill(code, use))}
return 0;
}
`;
  return other === undefined ? { 'main.c': main } : { 'main.c': main, 'other.c': `${other}\n` };
}

/** Every carrier with every guard: under each kind of control flow, or under one that the seed picks. */
export function* generateTwins(seed: number, flows: 'all' | 'one'): Generator<Twins> {
  const random = new Random(seed);
  for (const carrier of Object.keys(CARRIERS)) {
    for (const guard of Object.keys(GUARDS)) {
      for (const flow of flows === 'all' ? Object.keys(FLOWS) : [random.pick(Object.keys(FLOWS))]) {
        const origin = random.pick(Object.keys(ORIGINS));
        yield {
          name: [origin, carrier, flow, guard].join(' / '),
          faulty: build(origin, carrier, flow, guard, 'faulty'),
          repaired: build(origin, carrier, flow, guard, 'repaired'),
        };
      }
    }
  }
}
