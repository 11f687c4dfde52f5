/** The accesses of a local whose address is never taken. Nothing else can reach it, so they are those that name it. */
import type { Access, Accesses } from '../../../../analysis/accesses.js';
import type { Cursor, Span } from '../../../../analysis/findings.js';
import { LOCAL_USES, spanOf } from '../../../ir/unit.js';
import type { Routine } from '../../../link/program.js';
import { keyOfSpan } from '../order.js';
import { holds, type Word } from '../words.js';

interface LocalUse {
  readonly declared: Span;
  readonly span: Span;
  readonly kind: (typeof LOCAL_USES)[number];
}

function usesIn({ body: { mentions, places } }: Routine): LocalUse[] {
  const uses: LocalUse[] = [];
  for (let row = 0; row < mentions.locals.length; row += 2) {
    const use = mentions.locals[row + 1];
    const span = spanOf(places, Math.floor(use / LOCAL_USES.length));
    uses.push({ declared: spanOf(places, mentions.locals[row]), span, kind: LOCAL_USES[use % LOCAL_USES.length] });
  }
  return uses;
}

export function accessesOfLocal(routines: readonly Routine[], cursor: Cursor, word: Word): Accesses | undefined {
  for (const routine of word.isMember ? [] : routines) {
    const all = usesIn(routine).filter(({ declared }) => cursor.text.slice(declared.start, declared.end) === word.text);
    const meant = all.find(({ declared }) => holds(declared, cursor)) ?? all.find(({ span }) => holds(span, cursor));
    if (!meant) continue;
    const { declared } = meant;
    const trace = ({ span, kind }: LocalUse): ReturnType<Access['trace']> => [
      { span: declared, message: `\`${word.text}\` is declared here, and its address is never taken` },
      { span, message: `it is ${kind === 'read' ? 'read' : 'written'} by its name` },
    ];
    const accesses = all.flatMap((use): Access[] => {
      const { kind, span } = use;
      // A pointer's declaration reads it only so that it can be asked about.
      const isReal = kind === 'write' || (kind === 'read' && keyOfSpan(span) !== keyOfSpan(declared));
      if (!isReal || use.declared.start !== declared.start) return [];
      return [{ kind, span, function: routine.entity.name, unlikely: false, trace: () => trace(use) }];
    });
    return { span: word, subject: 'variable', accesses, boundaries: [] };
  }
  return undefined;
}
