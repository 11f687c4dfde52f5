/** The line of a hover on a function's name: who calls it, and where it is registered. */
import type { Inspection } from '../workspace/results.js';
import { counted } from '../workspace/wording.js';
import type { HoverLinks } from './hover-links.js';
import { code } from './markdown.js';

type Summary = NonNullable<Inspection['function']>;

function callsOf({ callers, standing, isReachable }: Summary, links: HoverLinks): string {
  const calls = callers.filter(({ handedTo }) => handedTo === undefined);
  const takers = [...new Set(callers.flatMap(({ handedTo }) => handedTo ?? []))];
  const indirect = calls.filter((call) => call.indirect).length;
  const how = indirect === 0 ? '' : indirect < calls.length ? `, ${indirect} through a pointer` : ' through a pointer';
  const where =
    calls.length === 1
      ? `by ${code(calls[0].name)} (${links.place(calls[0])})`
      : `from ${counted(calls.length, 'place')}`;
  const ways = [
    ...(standing === 'entry' ? ['is an entry'] : []),
    ...(calls.length > 0 ? [`${indirect === calls.length ? 'may be' : 'is'} called ${where}${how}`] : []),
    ...(takers.length > 0 ? [`is handed to ${code(takers[0])}${takers.length > 1 ? ' and others' : ''}`] : []),
    ...(standing === 'open' ? ['may be called by code that was not analysed'] : []),
  ];
  if (ways.length === 0) return 'is never called: nothing can reach it';
  return ways.join(', and ') + (isReachable ? '' : ', but nothing can reach it from an entry');
}

export function describeFunction(summary: Summary, links: HoverLinks): string {
  const [first, ...others] = summary.registrations;
  const more = others.length > 0 ? ` and in ${counted(others.length, 'other place')}` : '';
  const registered = first ? `. It is registered at ${links.place(first)}${more}` : '';
  const hasList = summary.callers.length > 0 || first !== undefined;
  const hasPath = summary.callers.length > 0 && summary.isReachable;
  const questions =
    (hasList ? links.ask('Callers', 'whither.showCallers') : '') +
    (hasPath ? links.ask('Path', 'whither.showPath') : '');
  return `${code(summary.function.name)} ${callsOf(summary, links)}${registered}${questions || '.'}`;
}
