/** Says where a function may jump out to. */
import type { Span } from '../../../analysis/findings.js';
import type { SymbolAddress } from '../../ir/instructions.js';
import type { Places } from '../../ir/unit.js';
import type { Entity, LinkedProgram } from '../../link/program.js';
import { spanAt } from '../program/describe.js';
import { share, type BufferCall } from './buffers.js';
import type { Spread } from './escapes.js';

/** The function whose name is at a place, in its definition or where it is used. */
export function functionNamedAt(
  program: LinkedProgram,
  file: string,
  offset: number,
): { entity: Entity; span: Span } | undefined {
  const names = (entity: Entity | undefined, span: Span | undefined): span is Span =>
    entity?.symbol.layout.kind === 'function' &&
    span?.file === file &&
    span.start <= offset &&
    offset < span.end &&
    span.end - span.start === entity.name.length;
  for (const { entity, body, entities } of program.routines) {
    if (names(entity, entity.symbol.span)) return { entity, span: entity.symbol.span };
    if (!isIn(body.places, file, offset)) continue;
    for (const value of body.instructions.valuesOf('symbol')) {
      const { symbol } = body.instructions.at(value) as SymbolAddress;
      const [used, span] = [entities.get(symbol), spanAt(body, value)];
      if (used && names(used, span)) return { entity: used, span };
    }
  }
  return undefined;
}

function isIn({ files, spans }: Places, file: string, offset: number): boolean {
  const index = files.indexOf(file);
  for (let at = 0; index >= 0 && at < spans.length; at += 3)
    if (spans[at] === index && spans[at + 1] <= offset && offset < spans[at + 2]) return true;
  return false;
}

/** What a hover needs of a check. It reads no query, so it can be asked while the next check is under way. */
export interface Jumps {
  readonly spread: Spread;
  readonly sets: readonly BufferCall[];
}

/** A line of plain text for each `longjmp` that can leave the function. */
export function jumpLines({ spread, sets }: Jumps, { routines }: Entity): string[] {
  return [...spread]
    .filter(([, left]) => routines.some((routine) => left.has(routine)))
    .map(([{ jump, cells }]) => {
      const { name, routine, isOpen } = jump;
      const owners = new Set(sets.filter((set) => share(set.cells, cells)).map((set) => set.routine.entity.name));
      const places = [
        ...[...owners].map((owner) => `the setjmp in ${owner}`),
        ...(isOpen ? ['code that was not analysed'] : []),
      ];
      return `by the ${name} in ${routine.entity.name}, to ${places.join(' or ') || 'a buffer that no setjmp sets'}`;
    });
}
