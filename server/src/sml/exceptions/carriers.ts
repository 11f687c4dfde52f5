/** Which types can carry an exception, as a value or as the effect of a function. The others need no constraints. */
import { EXN, REF, VECTOR } from '../types/primitives.js';
import { reveal, type Type, type TypeConstructor } from '../types/type.js';

const hiding = new WeakMap<TypeConstructor, boolean>();
const mutability = new WeakMap<TypeConstructor, boolean>();

export function isExn(type: Type): boolean {
  const form = reveal(type);
  return form.kind === 'constructed' && form.tycon === EXN.tycon;
}

/** References, arrays, continuations and abstract containers, which may be written as well as read. */
export function isCell(tycon: TypeConstructor): boolean {
  return tycon === REF || (tycon.constructors.length === 0 && tycon !== VECTOR);
}

/** Whether any type inside the datatype's constructors, or those of the datatypes that they hold, passes `test`. */
function holdsSome(root: TypeConstructor, test: (type: Type) => boolean): boolean {
  const tycons = new Set([root]);
  for (const { constructors } of tycons) {
    const pending = constructors.flatMap(({ payload }) => payload ?? []);
    for (const type of pending) {
      const form = reveal(type);
      if (test(form)) return true;
      if (form.kind === 'constructed') tycons.add(form.tycon);
      if (form.kind !== 'variable') pending.push(...form.args);
    }
  }
  return false;
}

/** Whether the datatype holds functions or exceptions that its type arguments do not show. */
export function hidesExceptions(tycon: TypeConstructor): boolean {
  let hides = hiding.get(tycon);
  if (hides === undefined) {
    hides = holdsSome(
      tycon,
      (type) => type.kind === 'arrow' || isExn(type) || (type.kind === 'variable' && type.isDoubtful),
    );
    hiding.set(tycon, hides);
  }
  return hides;
}

/** Whether exceptions can flow into a value of the type, as well as out of it. */
export function isInvariant(tycon: TypeConstructor): boolean {
  let invariant = mutability.get(tycon);
  if (invariant === undefined) {
    const takesIn = (type: Type): boolean =>
      type.kind === 'arrow'
        ? carries(type.args[0])
        : type.kind === 'constructed' && isCell(type.tycon) && type.args.some(carries);
    mutability.set(tycon, (invariant = isCell(tycon) || holdsSome(tycon, takesIn)));
  }
  return invariant;
}

export function carries(type: Type): boolean {
  const form = reveal(type);
  if (form.kind === 'variable' || form.kind === 'arrow') return true;
  if (form.kind === 'constructed' && (form.tycon === EXN.tycon || hidesExceptions(form.tycon))) return true;
  return form.args.some(carries);
}

/** The result of applying a function of the type to `count` arguments, if none of them carries anything. */
export function resultOfPlainCall(type: Type, count: number): Type | undefined {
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
