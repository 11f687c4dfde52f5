/** The paragraphs of a hover in Standard ML: type, exceptions and values. */
import type { Raising, ValuesResult } from '../workspace/results.js';
import { MAX_SHOWN, type HoverLinks } from './hover-links.js';
import { code, codeBlock } from './markdown.js';

const MAX_SITES = 3;
const MAX_RULES = 8;

export function describeRaising({ name, type, exceptions, complete, passesOn }: Raising, links: HoverLinks): string[] {
  const items = exceptions.slice(0, MAX_SHOWN).map(({ name: exception, sites }) => {
    const places = sites.slice(0, MAX_SITES).map(links.place).join(', ');
    const more = sites.length > MAX_SITES ? ` and ${sites.length - MAX_SITES} more` : '';
    return `- ${code(exception)} ${places}${more}${links.why(exception)}`;
  });
  if (exceptions.length > MAX_SHOWN) items.push(`- ${links.all(`and ${exceptions.length - MAX_SHOWN} more`)}`);

  const paragraphs = [codeBlock('sml', [`${name} : ${type}`])];
  if (items.length > 0) paragraphs.push('**May raise**', items.join('\n'));
  else if (complete && !passesOn && type.includes('->')) paragraphs.push('Raises nothing.');
  if (passesOn) paragraphs.push('It passes on what its arguments raise.');
  if (!complete) paragraphs.push('Exceptions may also come from outside the analysed code.');
  return paragraphs;
}

export function describeValues({ expression, grammar, samples, finite, complete }: ValuesResult): string[] {
  const rules = grammar.split('\n').filter((rule) => rule !== '');
  // A literal, or a function's own name, says it already.
  const isItself = finite && complete && samples.length === 1 && samples[0] === expression;
  if (isItself || (samples.length === 0 && rules.length === 0)) return [];
  const isWhole = finite && samples.length > 0 && samples.length <= MAX_SHOWN;
  const paragraphs = isWhole
    ? [`**Values** ${samples.map(code).join(', ')}`]
    : ['**Values**', codeBlock('sml', rules.length > MAX_RULES ? [...rules.slice(0, MAX_RULES), '…'] : rules)];
  if (!complete) paragraphs.push('Values may also come from outside the analysed code.');
  return paragraphs;
}
