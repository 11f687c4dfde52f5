/** Callers, paths and accesses as trees for people. */
import type { AccessKind } from '../../analysis/accesses.js';
import { groupBy } from '../../analysis/collections.js';
import type { Extent, PlacedBoundary, Step } from '../results.js';
import type {
  AccessReport,
  Caller,
  CallersReport,
  Outline,
  OutlineRow,
  PathReport,
  PlacedAccess,
  Quoted,
} from '../search-results.js';
import { counted } from '../wording.js';
import { ACCESS_KINDS } from './accesses.js';
import { describeBoundary } from './boundaries.js';

const HEADINGS: Record<AccessKind, string> = { write: 'Writes', free: 'Frees', read: 'Reads' };

function extentOf({ file, line, column, endLine, endColumn }: Extent): Extent {
  return { file, line, column, endLine, endColumn };
}

function group(label: string, children: readonly OutlineRow[], detail?: string, isFolded?: boolean): OutlineRow[] {
  return children.length > 0 ? [{ kind: 'group', label, detail, children, isFolded }] : [];
}

function codeRow(kind: OutlineRow['kind'], code: Quoted, detail: string | undefined): OutlineRow {
  return { kind, label: code.text, isCode: true, detail, extent: extentOf(code) };
}

function byFunction<Item extends Quoted>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  rowOf: (item: Item) => OutlineRow,
): OutlineRow[] {
  return [...groupBy(items, (item) => `${nameOf(item)} ${item.file}`).values()].map((own) => ({
    kind: 'function',
    label: nameOf(own[0]),
    isCode: true,
    children: own.map(rowOf),
  }));
}

function countOf<Item extends Quoted>(items: readonly Item[], nameOf: (item: Item) => string): string {
  return `${items.length} in ${counted(new Set(items.map((item) => `${nameOf(item)} ${item.file}`)).size, 'function')}`;
}

function boundaryRows(boundaries: readonly PlacedBoundary[]): OutlineRow[] {
  return boundaries.map((boundary) => ({
    kind: 'boundary',
    label: describeBoundary(boundary),
    extent: boundary.extent,
  }));
}

export function stepRows(trace: readonly (Step & { readonly indirect?: boolean })[]): OutlineRow[] {
  return trace.map((step, index) => ({
    kind: step.indirect === undefined ? 'step' : step.indirect ? 'indirect call' : 'call',
    label: `${index + 1}. ${step.message}`,
    extent: extentOf(step),
  }));
}

export function callersOutline(report: CallersReport): Outline {
  const { function: subject, callers, registrations, standing, isReachable, boundaries } = report;
  const nameOf = ({ name }: Caller): string => name;
  const rowOf = (caller: Caller): OutlineRow => {
    const detail = caller.handedTo ? `handed to ${caller.handedTo}` : caller.indirect ? 'indirect' : undefined;
    return codeRow(caller.indirect ? 'indirect call' : 'call', caller, detail);
  };
  const registered = registrations.map((step): OutlineRow => ({
    kind: 'registration',
    label: step.message,
    extent: extentOf(step),
  }));
  const notes = [
    ...(standing === 'entry' ? ['It is an entry, and runs though nothing calls it.'] : []),
    ...(standing === 'open' ? ['Code that was not analysed may call it too.'] : []),
    ...(isReachable
      ? []
      : [callers.length > 0 ? 'No entry leads to its callers, so nothing can reach it.' : 'Nothing calls it.']),
  ];
  return {
    title: `Who calls \`${subject.name}\``,
    notes,
    rows: [
      ...group('Calls', byFunction(callers, nameOf, rowOf), countOf(callers, nameOf)),
      ...group('Registrations', registered, String(registered.length)),
      ...group('Outside code', boundaryRows(boundaries)),
    ],
  };
}

export function pathOutline({ function: { name }, from, trace, mayBeOutside }: PathReport): Outline {
  if (trace.length > 0) return { title: `How \`${from}\` gets to \`${name}\``, notes: [], rows: stepRows(trace) };
  return {
    title: `No chain of calls leads from ${from === undefined ? 'an entry' : `\`${from}\``} to \`${name}\``,
    notes: mayBeOutside ? ['One may lead through code that was not analysed.'] : [],
    rows: [],
  };
}

export function accessesOutline({ memory, accesses, boundaries }: AccessReport): Outline {
  const nameOf = (access: PlacedAccess): string => access.function;
  const rowOf = (access: PlacedAccess): OutlineRow =>
    codeRow(
      access.kind,
      access,
      access.through && !access.text.includes(access.through) ? `by ${access.through}` : undefined,
    );
  const kinds = (isUnlikely: boolean): OutlineRow[] =>
    ACCESS_KINDS.flatMap((kind) => {
      const own = accesses.filter((access) => access.kind === kind && access.unlikely === isUnlikely);
      return group(HEADINGS[kind], byFunction(own, nameOf, rowOf), countOf(own, nameOf), isUnlikely);
    });
  const unlikely = `${accesses.filter((access) => access.unlikely).length}, mostly by pointers with no type`;
  const nothing = boundaries.length > 0 ? 'None is known.' : 'Nothing reads, writes or frees it.';
  return {
    title: `Who writes, frees or reads ${memory}`,
    notes: [
      ...(accesses.length === 0 ? [nothing] : []),
      ...(boundaries.length > 0 ? ['The list is incomplete: other code may get at this memory.'] : []),
    ],
    rows: [
      ...kinds(false),
      ...group('Unlikely', kinds(true), unlikely, true),
      ...group('Incomplete because of', boundaryRows(boundaries)),
    ],
  };
}
