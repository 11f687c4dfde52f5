import { basename } from 'node:path';
import type { TextDocumentPositionParams } from 'vscode-languageserver/node';
import type { Extent } from '../workspace/results.js';
import { fileUri } from './convert.js';
import { link, plain } from './markdown.js';

/** A hover lists this many, and links to the rest. */
export const MAX_SHOWN = 10;

/** The parts of a hover that run the editor's commands. */
export interface HoverLinks {
  /** What follows an item. */
  why(target: string): string;
  all(label: string): string;
}

export const NO_LINKS: HoverLinks = { why: () => '', all: (label) => label };

export function commandLinks({ textDocument: { uri }, position }: TextDocumentPositionParams): HoverLinks {
  const command = (label: string, name: string, target?: string): string => {
    // VS Code decodes a command's arguments twice, so no percent sign may be left after the first time.
    const json = JSON.stringify([{ textDocument: { uri }, position, target }]).replaceAll('%', '\\u0025');
    return link(label, `command:${name}?${encodeURIComponent(json)}`);
  };
  return {
    why: (target) => ` · ${command('Why?', 'whither.why', target)}`,
    all: (label) => command(label, 'whither.showAll'),
  };
}

export function placeLink({ file, line, column }: Extent): string {
  return link(plain(`${basename(file)}:${line}`), `${fileUri(file)}#L${line},${column}`);
}
