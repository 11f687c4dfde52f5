/** The hover: where a pointer, a call or an exception can go, and who calls a function. On anything else it is silent, to leave room for other extensions. */
import { MarkupKind, type Hover } from 'vscode-languageserver/node';
import type { Extent, Inspection, Reach } from '../workspace/results.js';
import { rangeOf } from './convert.js';
import { describeFunction } from './hover-function.js';
import type { HoverLinks } from './hover-links.js';
import { describeReach, verdictOf } from './hover-reach.js';
import { describeRaising, describeValues } from './hover-values.js';
import { code, plain, withoutMarkup } from './markdown.js';
import type { Listing } from './protocol.js';

/** More than for targets, since no link leads to the rest. */
const MAX_NOTE_LINES = 30;

/** `f`, `*f` and `(*f)` are the same callee. */
function isWholeCallee(pointer: Reach, call: Reach): boolean {
  const bare = ({ expression }: Reach): string => expression.replace(/^[\s(*]+|[\s)]+$/g, '');
  return bare(pointer) === bare(call);
}

function subjectOf({ pointer, call }: Inspection): { reach: Reach; isCall: boolean } | undefined {
  // In `device->read(…)`, `device` is a pointer of its own inside the callee expression.
  if (call?.indirect && (!pointer || isWholeCallee(pointer, call)))
    return {
      reach: {
        ...call,
        mayBeNull: pointer?.mayBeNull ?? false,
        nullReason: pointer?.nullReason,
        uncalled: pointer?.uncalled,
      },
      isCall: true,
    };
  if (!pointer) return undefined;
  const [first, ...others] = pointer.destinations;
  const isFunctionsOwnName = first?.kind === 'function' && first.name === pointer.expression;
  const isLiteral = first?.kind === 'string' && /^\w*"[^]*"$/.test(pointer.expression);
  return (isFunctionsOwnName || isLiteral) && others.length === 0 ? undefined : { reach: pointer, isCall: false };
}

function describeNote({ title, lines }: NonNullable<Inspection['note']>): string[] {
  const items = lines.slice(0, MAX_NOTE_LINES).map((line) => `- ${code(line)}`);
  if (lines.length > MAX_NOTE_LINES) items.push(`- and ${lines.length - MAX_NOTE_LINES} more`);
  return [`**${plain(title)}**`, ...(items.length > 0 ? [items.join('\n')] : [])];
}

function contentOf(inspection: Inspection, links: HoverLinks): { paragraphs: string[]; extent?: Extent } | undefined {
  const { raises, values, note, coverage } = inspection;
  const subject = subjectOf(inspection);
  const paragraphs = [
    ...(raises ? describeRaising(raises, links) : []),
    ...(subject ? describeReach(subject.reach, subject.isCall, links) : []),
    ...(values ? describeValues(values) : []),
  ];
  if (paragraphs.length > 0) return { paragraphs, extent: (raises ?? subject?.reach ?? values)?.extent };
  if (inspection.function)
    return { paragraphs: [describeFunction(inspection.function, links)], extent: inspection.function.extent };
  if (note) return { paragraphs: describeNote(note), extent: note.extent };
  if (coverage === 'skipped') return { paragraphs: ['Not analysed: conditional compilation leaves this code out.'] };
  return undefined;
}

export function hoverOf(inspection: Inspection, links: HoverLinks): Hover | null {
  const content = contentOf(inspection, links);
  if (!content) return null;
  const { paragraphs } = content;
  if (inspection.pointer?.stale) paragraphs.push('*Stale: from when this declaration last parsed.*');
  if (inspection.updating) paragraphs.push('*Updating…*');
  const markdown = paragraphs.join('\n\n');
  return {
    contents: { kind: links.kind, value: links.kind === MarkupKind.Markdown ? markdown : withoutMarkup(markdown) },
    range: content.extent && rangeOf(content.extent),
  };
}

export function listingOf(inspection: Inspection): Listing | null {
  const { raises } = inspection;
  if (raises && raises.exceptions.length > 0) {
    const items = raises.exceptions.map(({ name, sites }) => ({ kind: 'exception', name, extent: sites.at(0) }));
    return { title: `${raises.name} may raise`, items };
  }
  const subject = subjectOf(inspection);
  if (!subject) return null;
  const { reach, isCall } = subject;
  return {
    title: `${reach.expression} ${verdictOf(reach, isCall)}`,
    items: reach.destinations.map(({ kind, name, fullName, label, extent }) => ({
      kind,
      name: fullName ?? name,
      label: label?.replaceAll('`', '') ?? name,
      extent,
    })),
  };
}
