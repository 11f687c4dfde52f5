/** Who reads, writes or frees the memory at a position. */
import type { Access, Accesses } from '../../../../analysis/accesses.js';
import type { Boundary, Cursor } from '../../../../analysis/findings.js';
import type { Pause } from '../../../../analysis/language.js';
import { spanOf } from '../../../ir/unit.js';
import type { PointsToAnalysis } from '../../analysis.js';
import { keyOfSpan } from '../order.js';
import { wordAt } from '../words.js';
import { explain } from './explain.js';
import { Evidence } from './layout-test.js';
import { accessesOfLocal } from './locals.js';
import { Memory } from './memory.js';
import { AccessSearch, type Hit } from './search.js';
import { dereferenceAt, namedSubject, pointeeAt, routinesAt, unspelledSubject, type Subject } from './subjects.js';
import type { Accessing } from './uses.js';

/** Finding a boundary is a search, and the first few say where to look. */
const ESCAPES_NAMED = 8;

/** It lasts until the text changes. */
export class AccessFinder {
  /** Each Why? asks about the answer that is on show. */
  #last: { readonly key: string; readonly answer: Accesses | undefined } | undefined;

  constructor(private readonly analysis: PointsToAnalysis) {}

  at(cursor: Cursor, isPointee: boolean, pause?: Pause): Accesses | undefined {
    const key = `${isPointee} ${cursor.offset} ${cursor.file}`;
    if (this.#last?.key !== key) this.#last = { key, answer: this.#find(cursor, isPointee, pause) };
    return this.#last.answer;
  }

  #find(cursor: Cursor, isPointee: boolean, pause: Pause | undefined): Accesses | undefined {
    const { program } = this.analysis;
    const routines = routinesAt(program, cursor);
    const word = isPointee ? undefined : wordAt(cursor);
    const written = word
      ? namedSubject(routines, cursor, word)
      : (dereferenceAt(routines, cursor) ?? (isPointee ? pointeeAt(routines, cursor) : undefined));
    const local = word && !written ? accessesOfLocal(routines, cursor, word) : undefined;
    if (local) return local;
    const subject = written ?? (word && unspelledSubject(program, routines, cursor, word));
    return subject && this.#search(subject, pause);
  }

  #search(subject: Subject, pause: Pause | undefined): Accesses {
    const { analysis } = this;
    const memory = new Memory(analysis, subject);
    const search = new AccessSearch(analysis, memory, pause);
    const hits = memory.footprints.length > 0 ? search.run() : [];
    // Only a block can be freed.
    const mayBeFreed =
      memory.ofAnyObject.size > 0 ||
      memory.boundaries.length > 0 ||
      memory.referents.some(({ kind }) => kind === 'heap');
    const accessOf = (hit: Hit, use: Accessing): Access => ({
      kind: use.kind,
      span: spanOf(use.routine.body.places, use.place),
      function: use.routine.entity.name,
      through: use.callee?.name,
      unlikely: hit.evidence === Evidence.Unlikely || (use.kind === 'free' && !mayBeFreed),
      trace: () => explain(analysis, search.objects, hit, use),
    });
    const accesses = hits.flatMap((hit) => {
      const { use } = hit;
      const isReal = use.kind === 'free' ? mayBeFreed || hit.evidence === Evidence.Likely : !isDeclaration(hit);
      return use.kind !== 'escape' && isReal ? accessOf(hit, use) : [];
    });
    const escapes = hits.flatMap(({ use }) => (use.kind === 'escape' ? use : [])).slice(0, ESCAPES_NAMED);
    const named = escapes.flatMap((use): Boundary[] => {
      const found = use.boundaries();
      const span = spanOf(use.routine.body.places, use.place);
      return found.length > 0 ? found : [{ kind: 'unfollowed', name: use.routine.entity.name, span }];
    });
    const owner = subject.kind === 'any member' ? subject.members[0].record.name : undefined;
    return { span: subject.span, subject: subject.kind, owner, accesses, boundaries: [...memory.boundaries, ...named] };
  }
}

/** A pointer's declaration reads it only so that it can be asked about. */
function isDeclaration({ use: { kind, routine, address, place, call } }: Hit): boolean {
  if (kind !== 'read' || call !== undefined) return false;
  const { instructions, slots, places } = routine.body;
  const step = instructions.at(address);
  return step.op === 'slot' && keyOfSpan(spanOf(places, slots[step.slot].place)) === keyOfSpan(spanOf(places, place));
}
