/** The paragraphs of a hover on a pointer or an indirect call. */
import type { Destination, Reach } from '../workspace/results.js';
import { counted } from '../workspace/wording.js';
import { MAX_SHOWN, type HoverLinks } from './hover-links.js';
import { code, prose } from './markdown.js';

const HEADINGS: Record<Destination['kind'], string> = {
  function: 'Functions',
  variable: 'Variables',
  heap: 'Heap objects',
  string: 'Strings',
};

/** An editor scrolls a hover with more rows than this, and would hide the remarks that follow them. */
const ROWS_IN_VIEW = 6;

function labelOf({ name, type }: Destination): string {
  if (type === undefined || name.includes(type)) return code(name);
  const [, call = name, field] = /^(.*\(\))\.(.+)$/.exec(name) ?? [];
  return `${field ? `${code(field)} in ` : ''}${code(type)} from ${code(call)}`;
}

function itemOf(destination: Destination, links: HoverLinks): string {
  const { name, fullName, extent } = destination;
  return `- ${labelOf(destination)}${extent ? ` ${links.place(extent)}` : ''}${links.why(fullName ?? name)}`;
}

/** The first ten, taken from each kind in turn, so that a crowd of one kind hides no other. */
function listOf(destinations: readonly Destination[], links: HoverLinks): string[] {
  const groups = Object.entries(HEADINGS)
    .map(([kind, heading]) => ({ heading, shown: 0, members: destinations.filter((member) => member.kind === kind) }))
    .filter(({ members }) => members.length > 0);
  let room = Math.min(MAX_SHOWN, destinations.length);
  for (let turn = 0; room > 0; turn++) {
    const group = groups[turn % groups.length];
    if (group.shown === group.members.length) continue;
    group.shown++;
    room--;
  }
  return groups.flatMap(({ heading, shown, members }) => {
    const items = members.slice(0, shown).map((member) => itemOf(member, links));
    if (shown < members.length) items.push(`- ${links.all(`and ${members.length - shown} more`)}`);
    return groups.length > 1 ? [`**${heading}**`, items.join('\n')] : [items.join('\n')];
  });
}

export function verdictOf({ destinations, complete, mayBeNull }: Reach, isCall: boolean): string {
  const count = destinations.length;
  if (count > 0 && isCall) return `may call ${counted(count, 'function')}`;
  if (count > 0) return `may point to ${counted(count, 'target')}`;
  if (!complete) return isCall ? 'has no known callee' : 'has no known target';
  if (mayBeNull) return 'is null here';
  return isCall ? 'calls nothing: no function reaches it' : 'points to nothing: no address reaches it';
}

function remarksOn({ destinations, complete, mayBeNull, nullReason }: Reach, links: HoverLinks): string[] {
  const remarks: string[] = [];
  const reason = nullReason && `${prose(nullReason.message.replace(/\.$/, ''))} (${links.place(nullReason)})`;
  if (mayBeNull && (destinations.length > 0 || !complete))
    remarks.push(`It may be null${reason ? `: ${reason}` : ''}.`);
  else if (mayBeNull && reason) remarks.push(reason);
  if (!complete) remarks.push('It may also come from outside the analysed code.');
  return remarks;
}

export function describeReach(reach: Reach, isCall: boolean, links: HoverLinks): string[] {
  const { expression, destinations } = reach;
  const verdict = `${code(expression)} ${verdictOf(reach, isCall)}`;
  const [list, remarks] = [listOf(destinations, links), remarksOn(reach, links)];
  return destinations.length > ROWS_IN_VIEW ? [verdict, ...remarks, ...list] : [verdict, ...list, ...remarks];
}
