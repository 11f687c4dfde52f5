/** The rows of a hover's list, best first. A long list folds what is not of the pointer's type, and the rest by type and maker. String literals always fold. */
import type { Destination } from '../workspace/results.js';
import { MAX_SHOWN, type HoverLinks } from './hover-links.js';
import { code, prose } from './markdown.js';

const NAMES_IN_A_FOLD = 3;

export interface Rows {
  readonly rows: readonly string[];
  /** Some destinations have no row of their own. */
  readonly isCut: boolean;
}

export function rowsOf(destinations: readonly Destination[], links: HoverLinks): Rows {
  const own = destinations.filter(({ isCast }) => !isCast);
  const others = destinations.length - own.length;
  const isLong = destinations.filter(({ kind }) => kind !== 'string').length > MAX_SHOWN;
  if (!isLong || others < 2 || !own.some(({ kind, extent }) => kind !== 'string' && extent))
    return fold(destinations, isLong, links);
  const rest = `- ${links.all(`${others} of other types`)}, by way of casts`;
  return { rows: [...rowsOf(own, links).rows, rest], isCut: true };
}

function fold(destinations: readonly Destination[], isLong: boolean, links: HoverLinks): Rows {
  const hasData = destinations.some(({ kind }) => kind !== 'function');
  const groups = new Map<string | Destination, Destination[]>();
  for (const destination of destinations) {
    const { kind, label, type } = destination;
    const folds = kind === 'string' || (isLong && hasData);
    const key = folds ? `${kind} ${kind === 'heap' ? label : type}` : destination;
    const group = groups.get(key);
    if (group) group.push(destination);
    else groups.set(key, [destination]);
  }
  const all = [...groups.values()];
  const rows = all
    .slice(0, MAX_SHOWN)
    .map((group) => (group.length === 1 ? rowOf(group[0], links) : foldOf(group, links)));
  const left = all.slice(MAX_SHOWN).flat().length;
  if (left > 0) rows.push(`- ${links.all(`and ${left} more`)}`);
  return { rows, isCut: left > 0 || all.length < destinations.length };
}

function labelOf({ name, label }: Destination): string {
  return label === undefined ? code(name) : prose(label);
}

function rowOf(destination: Destination, links: HoverLinks): string {
  const { name, fullName, label, extent } = destination;
  const place = extent ? `${label === undefined ? '' : ' at'} ${links.place(extent)}` : '';
  return `- ${labelOf(destination)}${place}${links.why(fullName ?? name, label)}`;
}

function foldOf(group: readonly Destination[], links: HoverLinks): string {
  const [first] = group;
  const { kind, type } = first;
  if (kind === 'heap') return `- ${labelOf(first)} ${links.all(`in ${group.length} places`)}`;
  const names = [...new Set(group.map(({ name }) => name))];
  const some = names.slice(0, NAMES_IN_A_FOLD).map(code).join(', ') + (names.length > NAMES_IN_A_FOLD ? ', …' : '');
  const count = links.all(`${group.length} ${kind === 'string' ? 'string literal' : kind}s`);
  return `- ${count}${type === undefined ? '' : ` of type ${code(type)}`}: ${some}`;
}
