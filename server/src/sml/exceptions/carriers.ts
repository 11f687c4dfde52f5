/** Which types can carry an exception, as a value or as the effect of a function. The others need no constraints. */
import { EXN, REF, VECTOR } from '../types/primitives.js';
import { reveal, type Type, type TypeConstructor } from '../types/type.js';

export function isExn(type: Type): boolean {
  const form = reveal(type);
  return form.kind === 'constructed' && form.tycon === EXN.tycon;
}

/** References, arrays, continuations and abstract containers, which may be written as well as read. */
function isCell(tycon: TypeConstructor): boolean {
  return tycon === REF || (tycon.constructors.length === 0 && tycon !== VECTOR);
}

/** Asks whether any type inside a datatype's constructors, or those of the datatypes that they hold, passes `test`. */
function holdsSome(
  trait: 'hidesExceptions' | 'takesIn' | 'hidesCells',
  test: (type: Type) => boolean,
): (root: TypeConstructor) => boolean {
  const search = (root: TypeConstructor): boolean => {
    const tycons = new Set([root]);
    for (const tycon of tycons) {
      if (tycon[trait]) return true;
      const pending = tycon[trait] === false ? [] : tycon.constructors.flatMap(({ payload }) => payload ?? []);
      for (const type of pending) {
        const form = reveal(type);
        if (test(form)) return true;
        if (form.kind === 'constructed') tycons.add(form.tycon);
        if (form.kind !== 'variable') pending.push(...form.args);
      }
    }
    for (const tycon of tycons) tycon[trait] = false;
    return false;
  };
  return (root) => (root[trait] ??= search(root));
}

/** Whether the datatype holds functions or exceptions that its type arguments do not show. */
export const hidesExceptions = holdsSome(
  'hidesExceptions',
  (type) => type.kind === 'arrow' || isExn(type) || (type.kind === 'variable' && type.isDoubtful),
);

/** Further fields share the sets of the first. */
const MAX_HIDDEN_SETS = 8;

export function showsExceptions(type: Type): boolean {
  const form = reveal(type);
  return form.kind === 'arrow' || isExn(form) || (form.kind !== 'variable' && form.args.some(showsExceptions));
}

/** A datatype has a set for each field of a constructor that shows a function or an exception, as an object's do. */
export function countHiddenSets(tycon: TypeConstructor): number {
  if (tycon.hiddenSets !== undefined) return tycon.hiddenSets;
  let count = hidesExceptions(tycon) ? 1 : 0;
  for (const { payload } of count > 0 ? tycon.constructors : []) {
    const form = payload && reveal(payload);
    if (form?.kind === 'record') count = Math.max(count, form.args.filter(showsExceptions).length);
  }
  return (tycon.hiddenSets = Math.min(count, MAX_HIDDEN_SETS));
}

const takesIn = holdsSome('takesIn', (type) =>
  type.kind === 'arrow'
    ? carries(type.args[0])
    : type.kind === 'constructed' && isCell(type.tycon) && type.args.some(carries),
);

/** Whether exceptions can flow into a value of the type, as well as out of it. */
export function isInvariant(tycon: TypeConstructor): boolean {
  return isCell(tycon) || takesIn(tycon);
}

function isContainerOfCells(type: Type): boolean {
  return type.kind === 'constructed' && isCell(type.tycon) && type.args.length > 0;
}

const hidesCells = holdsSome('hidesCells', isContainerOfCells);

/** Whether a value of the type may have a part that can be written to. */
export function holdsCells(type: Type): boolean {
  const form = reveal(type);
  if (form.kind === 'variable') return false;
  return (
    isContainerOfCells(form) || (form.kind === 'constructed' && hidesCells(form.tycon)) || form.args.some(holdsCells)
  );
}

export function carries(type: Type): boolean {
  const form = reveal(type);
  if (form.kind === 'variable' || form.kind === 'arrow') return true;
  if (form.kind === 'constructed' && (form.tycon === EXN.tycon || hidesExceptions(form.tycon))) return true;
  return form.args.some(carries);
}

/** Whether a value of the type may hold a function that is given something with exceptions in it. */
export function takesExceptions(type: Type): boolean {
  const form = reveal(type);
  if (form.kind === 'variable') return false;
  if (form.kind === 'arrow') return carries(form.args[0]) || takesExceptions(form.args[1]);
  return (form.kind === 'constructed' && takesIn(form.tycon)) || form.args.some(takesExceptions);
}

/** The result of applying a function of the type to `count` arguments, if none of them carries anything. */
function resultOfPlainCall(type: Type, count: number): Type | undefined {
  const form = reveal(type);
  if (count === 0) return form;
  return form.kind === 'arrow' && !carries(form.args[0]) ? resultOfPlainCall(form.args[1], count - 1) : undefined;
}

/** A plain function neither takes nor gives anything that carries, so its effect is all there is to know. */
export function isPlain(type: Type, arity: number): boolean {
  const result = resultOfPlainCall(type, arity);
  return result !== undefined && !carries(result);
}

/** Where a type has sets of exceptions: on arrows or `exn` that it shows, only inside datatypes, or nowhere. */
export type Annotations = 'shown' | 'hidden' | 'none';

/** A function's own arrows do not count: this is about what it takes and gives. */
export function annotationsOf(type: Type): Annotations {
  const pending: Type[] = [];
  let result = reveal(type);
  for (; result.kind === 'arrow'; result = reveal(result.args[1])) pending.push(result.args[0]);
  pending.push(result);
  let found: Annotations = 'none';
  for (const part of pending) {
    const form = reveal(part);
    if (form.kind === 'arrow' || isExn(form)) return 'shown';
    if (form.kind === 'constructed' && hidesExceptions(form.tycon)) found = 'hidden';
    if (form.kind !== 'variable') pending.push(...form.args);
  }
  return found;
}
