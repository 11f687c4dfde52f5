/** The Basis functions that only take one value apart. Their types say far less than that. */
import type { SetExpr } from '../../../../solver/src/index.js';
import type { Flows } from './flows.js';

/** For each constructor of the argument, what the function gives. Undefined means that it raises. */
interface Cases {
  readonly subject: SetExpr;
  readonly results: Readonly<Record<string, SetExpr | undefined>>;
}

export type Selector = (flows: Flows, argument: SetExpr) => Cases;

function test(passes: string, fails: string): Selector {
  return (flows, subject) => ({
    subject,
    results: { [passes]: flows.construct('true', 'true'), [fails]: flows.construct('false', 'false') },
  });
}

function partOfList(label: string): Selector {
  return (flows, subject) => ({
    subject,
    results: { '::': flows.field(flows.payload(subject, '::'), label), nil: undefined },
  });
}

function optional(flows: Flows, subject: SetExpr, otherwise?: SetExpr): Cases {
  return { subject, results: { SOME: flows.payload(subject, 'SOME'), NONE: otherwise } };
}

const SELECTORS: ReadonlyMap<string, Selector> = new Map([
  ['not', test('false', 'true')],
  ['null', test('nil', '::')],
  ['isSome', test('SOME', 'NONE')],
  ['hd', partOfList('1')],
  ['tl', partOfList('2')],
  ['valOf', optional],
  ['getOpt', (flows, pair) => optional(flows, flows.field(pair, '1'), flows.field(pair, '2'))],
]);

export function selectorNamed(name: string): Selector | undefined {
  return SELECTORS.get(name.replace(/^(?:Bool|List|Option)\./, ''));
}
