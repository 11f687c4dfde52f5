import { basename } from 'node:path';
import { MarkupKind, type ClientCapabilities, type TextDocumentPositionParams } from 'vscode-languageserver/node';
import type { Extent } from '../workspace/results.js';
import { fileUri } from './convert.js';
import { link, plain } from './markdown.js';
import type { ClientFeatures } from './protocol.js';

/** A hover lists this many, and links to the rest. */
export const MAX_SHOWN = 10;

/** The parts of a hover that can be clicked, as far as the editor allows. */
export interface HoverLinks {
  readonly kind: MarkupKind;
  place(extent: Extent): string;
  /** What follows an item. */
  why(target: string, label?: string): string;
  all(label: string): string;
  /** A link to all that follows some text, or nothing. */
  beside(label: string): string;
  /** The same for a command about the hover's position. */
  ask(label: string, command: string): string;
}

/** For an editor that does not render Markdown, where each link would show its whole address. */
const NO_LINKS: HoverLinks = {
  kind: MarkupKind.PlainText,
  place: ({ file, line }) => plain(`${basename(file)}:${line}`),
  why: () => '',
  all: (label) => label,
  beside: () => '',
  ask: () => '',
};

export const PLACE_LINKS: HoverLinks = {
  ...NO_LINKS,
  kind: MarkupKind.Markdown,
  place: (extent) => link(NO_LINKS.place(extent), `${fileUri(extent.file)}#L${extent.line},${extent.column}`),
};

function commandLinks({ textDocument: { uri }, position }: TextDocumentPositionParams): HoverLinks {
  const command = (label: string, name: string, target?: string, title?: string): string => {
    // VS Code decodes a command's arguments twice, so no percent sign may be left after the first time.
    const json = JSON.stringify([{ textDocument: { uri }, position, target, title }]).replaceAll('%', '\\u0025');
    return link(label, `command:${name}?${encodeURIComponent(json)}`);
  };
  return {
    ...PLACE_LINKS,
    why: (target, label) => ` · ${command('Why?', 'whither.why', target, label?.replaceAll('`', ''))}`,
    beside: (label) => ` · ${command(label, 'whither.showAll')}`,
    ask: (label, name) => ` · ${command(label, name)}`,
    all: (label) => command(label, 'whither.showAll'),
  };
}

export function linksFor(
  { experimental, textDocument }: ClientCapabilities,
  place: TextDocumentPositionParams,
): HoverLinks {
  const features: ClientFeatures | undefined = experimental?.whither;
  if (features?.commandLinks) return commandLinks(place);
  // The formats come in the order that the client prefers.
  return textDocument?.hover?.contentFormat?.at(0) === MarkupKind.Markdown ? PLACE_LINKS : NO_LINKS;
}
