/** The hover: where a pointer or an indirect call can go. On anything else it is silent, to leave room for other extensions. */
import { basename } from 'node:path';
import { MarkupKind, type Hover } from 'vscode-languageserver/node';
import type { Destination, Extent, Inspection, Reach } from '../workspace/results.js';
import { counted } from '../workspace/wording.js';
import { fileUri, rangeOf } from './convert.js';
import { code, link, plain } from './markdown.js';

const MAX_SHOWN = 10;

const HEADINGS: Record<Destination['kind'], string> = {
  function: 'Functions',
  variable: 'Variables',
  heap: 'Heap objects',
  string: 'Strings',
};

function itemOf({ name, extent }: Destination): string {
  if (!extent) return `- ${code(name)}`;
  const place = link(
    plain(`${basename(extent.file)}:${extent.line}`),
    `${fileUri(extent.file)}#L${extent.line},${extent.column}`,
  );
  return `- ${code(name)} ${place}`;
}

/** The first ten, taken from each kind in turn, so that a crowd of one kind hides no other. */
function listOf(destinations: readonly Destination[]): string[] {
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
    const items = members.slice(0, shown).map(itemOf);
    if (shown < members.length) items.push(`- and ${members.length - shown} more`);
    return groups.length > 1 ? [`**${heading}**`, items.join('\n')] : [items.join('\n')];
  });
}

function verdictOf({ destinations, complete, mayBeNull }: Reach, isCall: boolean): string {
  const count = destinations.length;
  if (count > 0 && isCall) return `may call ${counted(count, 'function')}`;
  if (count > 0) return `may point to ${counted(count, 'target')}`;
  if (!complete) return isCall ? 'has no known callee' : 'has no known target';
  if (mayBeNull) return 'is null here';
  return isCall ? 'calls nothing: no function reaches it' : 'points to nothing: no address reaches it';
}

function describe(reach: Reach, isCall: boolean): string[] {
  const { expression, destinations, complete, mayBeNull } = reach;
  const paragraphs = [`${code(expression)} ${verdictOf(reach, isCall)}`, ...listOf(destinations)];
  if (mayBeNull && (destinations.length > 0 || !complete)) paragraphs.push('It may be null.');
  if (!complete) paragraphs.push('It may also come from outside the analysed code.');
  return paragraphs;
}

function sameExtent(a: Extent, b: Extent): boolean {
  return a.line === b.line && a.column === b.column && a.endLine === b.endLine && a.endColumn === b.endColumn;
}

function contentOf({
  pointer,
  call,
  note,
  coverage,
}: Inspection): { paragraphs: string[]; extent?: Extent } | undefined {
  if (note) return { paragraphs: [`**${plain(note.title)}**`, ...note.lines.map(code)], extent: note.extent };
  // In `device->read(…)`, `device` is a pointer of its own inside the callee expression.
  const isOnCallee = call && (!pointer || sameExtent(pointer.extent, call.extent));
  if (isOnCallee && call.indirect)
    return { paragraphs: describe({ ...call, mayBeNull: pointer?.mayBeNull ?? false }, true), extent: call.extent };
  if (pointer) {
    const isFunctionsOwnName = pointer.destinations.some(
      ({ kind, name }) => kind === 'function' && name === pointer.expression,
    );
    if (isFunctionsOwnName && pointer.destinations.length === 1) return undefined;
    return { paragraphs: describe(pointer, false), extent: pointer.extent };
  }
  if (coverage === 'skipped') return { paragraphs: ['Not analysed: conditional compilation leaves this code out.'] };
  return undefined;
}

export function hoverOf(inspection: Inspection): Hover | null {
  const content = contentOf(inspection);
  if (!content) return null;
  const paragraphs = inspection.updating ? [...content.paragraphs, '*Updating…*'] : content.paragraphs;
  return {
    contents: { kind: MarkupKind.Markdown, value: paragraphs.join('\n\n') },
    range: content.extent && rangeOf(content.extent),
  };
}
