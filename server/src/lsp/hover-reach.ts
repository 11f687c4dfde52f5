/** The paragraphs of a hover on a pointer or an indirect call. */
import { OUTSIDE } from '../analysis/findings.js';
import { describeBoundary } from '../workspace/reports/boundaries.js';
import type { PlacedBoundary, Reach } from '../workspace/results.js';
import { counted } from '../workspace/wording.js';
import type { HoverLinks } from './hover-links.js';
import { rowsOf } from './hover-rows.js';
import { code, prose } from './markdown.js';

/** An editor scrolls a hover with more rows than this, and would hide the remarks that follow them. */
const ROWS_IN_VIEW = 6;
const BOUNDARIES_SHOWN = 2;

export function verdictOf({ destinations, complete, mayBeNull, uncalled }: Reach, isCall: boolean): string {
  const count = destinations.length;
  if (count > 0 && isCall) return `may call ${counted(count, 'function')}`;
  if (count > 0) return `may point to ${counted(count, 'target')}`;
  if (!complete || uncalled !== undefined) return isCall ? 'has no known callee' : 'has no known target';
  if (mayBeNull) return 'is null here';
  return isCall ? 'calls nothing: no function reaches it' : 'points to nothing: no address reaches it';
}

function outsideOf(boundaries: readonly PlacedBoundary[], links: HoverLinks): string {
  if (boundaries.length === 0) return 'It may also come from outside the analysed code.';
  const shown = boundaries
    .slice(0, BOUNDARIES_SHOWN)
    .map(
      (boundary) =>
        `${prose(describeBoundary(boundary))}${boundary.extent ? ` (${links.place(boundary.extent)})` : ''}`,
    );
  const others = boundaries.length > BOUNDARIES_SHOWN ? ', among others' : '';
  return `It may also come from outside the analysed code: ${shown.join('; ')}${others}${links.why(OUTSIDE, 'an unknown value') || '.'}`;
}

function remarksOn(reach: Reach, links: HoverLinks): string[] {
  const { destinations, complete, nullReason, uncalled, boundaries = [] } = reach;
  const remarks: string[] = [];
  if (uncalled !== undefined)
    remarks.push(`Nothing calls ${code(uncalled)}, so this goes by what has the right type and place.`);
  const reason = nullReason && `${prose(nullReason.message.replace(/\.$/, ''))} (${links.place(nullReason)})`;
  const isOnlyNull = destinations.length === 0 && complete && uncalled === undefined;
  if (reason) remarks.push(isOnlyNull ? reason : `It may be null: ${reason}.`);
  const outside = boundaries.filter(({ kind }) => kind !== 'limit');
  if (outside.length < boundaries.length) remarks.push('These are only the nearest. Precision `deep` lists all.');
  if (outside.length > 0 || (!complete && boundaries.length === 0)) remarks.push(outsideOf(outside, links));
  return remarks;
}

export function describeReach(reach: Reach, isCall: boolean, links: HoverLinks): string[] {
  const { rows, isCut } = rowsOf(reach.destinations, links);
  const verdict = `${code(reach.expression)} ${verdictOf(reach, isCall)}${isCut ? links.beside('Show all') : ''}`;
  const [list, remarks] = [rows.length > 0 ? [rows.join('\n')] : [], remarksOn(reach, links)];
  return rows.length > ROWS_IN_VIEW ? [verdict, ...remarks, ...list] : [verdict, ...list, ...remarks];
}
