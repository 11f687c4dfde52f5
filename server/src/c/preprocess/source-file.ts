/**
 * Reads a source file piece by piece. Where the pieces end depends on the text alone, and a piece is reused as a header
 * is, when all that it depended on is the same. So an edit costs its own piece, and gives what a first reading would.
 */
import type { Pause } from '../../analysis/language.js';
import { openConditionals, type Conditional } from './conditional.js';
import { FilePass } from './file-pass.js';
import type { Origin } from './include-search.js';
import type { Piece } from './piece-memory.js';
import { sectionAt, Source } from './source.js';
import type { Translation } from './translation.js';

export function readSourceFile(translation: Translation, origin: Origin, text: string, pause?: Pause): void {
  const { names, pieces } = translation.memory;
  const source = new Source(origin.file, text, names, 'piece');
  const pass = new FilePass(translation, source, origin);
  const versions = pieces.renew(origin.file.path, text);
  while (!pass.finished) {
    pause?.();
    if (versions === undefined) {
      pass.run();
      continue;
    }
    const start = source.originalOffset(pass.section.position);
    const known = versions.earlier.take(text, start);
    const piece = known && fits(known, pass, start) ? repeat(known, pass, start) : read(pass, start);
    if (piece !== undefined) versions.later.add(piece);
  }
}

function read(pass: FilePass, start: number): Piece | undefined {
  const { source, section, conditional: before, lineUses, presumedName: name } = pass;
  const anchor = source.newAnchor();
  const reading = pass.translation.record(() => pass.run());
  if (reading === undefined) return undefined;
  const { position } = pass.section;
  const end = pass.finished ? source.text.length : source.originalOffset(position);
  return {
    text: source.text.slice(start, end + 1),
    start,
    length: position - section.position,
    lines: source.lines.at(end) - source.lines.at(start),
    isLast: pass.finished,
    anchor,
    reading,
    before,
    after: pass.conditional,
    name,
    line: pass.lineUses === lineUses ? undefined : pass.presumedLine(start),
  };
}

function fits({ reading, before, name, line }: Piece, pass: FilePass, start: number): boolean {
  const { translation } = pass;
  return (
    nestAlike(before, pass.conditional) &&
    name === pass.presumedName &&
    (line === undefined || line === pass.presumedLine(start)) &&
    translation.agreesWith(reading) &&
    translation.isCurrent(reading)
  );
}

function nestAlike(first: Conditional | undefined, second: Conditional | undefined): boolean {
  let [a, b] = [first, second];
  while (a !== b && a && b && a.hasElse === b.hasElse && a.done === b.done) [a, b] = [a.outer, b.outer];
  return a === b;
}

function repeat(piece: Piece, pass: FilePass, start: number): Piece {
  const { anchor, before, after } = piece;
  anchor.shift = start - piece.start;
  pass.translation.replay(piece.reading, anchor.shift);
  pass.section = sectionAt(pass.section.position + piece.length);
  pass.finished = piece.isLast;
  const { lines } = pass.source;
  lines.skipTo(start + piece.text.length - 1, lines.at(start) + piece.lines);
  if (after === before) return piece;

  // A conditional that an earlier piece opened may have been read again since.
  const open = openConditionals(pass.conditional);
  pass.conditional = undefined;
  openConditionals(after).forEach(({ opening, done, hasElse }, depth) => {
    const isOwn = opening.hash.anchor === anchor;
    pass.conditional = { outer: pass.conditional, opening: isOwn ? opening : open[depth].opening, done, hasElse };
  });
  return piece;
}
