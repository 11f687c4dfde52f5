import type { Subobject } from '../refine/subobjects.js';

/** Records that each hold two of the one before have very many members. */
const MOST_OF_A_TYPE = 8;

export function pointersIn(whole: Subobject): Subobject[] {
  const pointers: Subobject[] = [];
  const opened = new Map<string, number>();
  const visit = (at: Subobject): void => {
    const { type } = at;
    if (type.kind === 'pointer') pointers.push(at);
    const times = opened.get(type.key) ?? 0;
    if (type.kind !== 'record' || times === MOST_OF_A_TYPE) return;
    opened.set(type.key, times + 1);
    type.members.forEach((_, index) => visit(at.member(index)));
  };
  visit(whole);
  return pointers;
}
