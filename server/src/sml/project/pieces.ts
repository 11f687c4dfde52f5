/** Cuts a file into the parts that are elaborated, and redone, each by itself. */
import type { Part } from '../elaborate/file.js';
import type { Declaration, Structure } from '../syntax/ast.js';
import { usesOf } from './uses.js';

/** Each part has its own limit on expansions, so their number needs one too. */
const MAX_CUTS = 50;

/** These leave no type open for a later declaration to settle. */
const SELF_CONTAINED = new Set<Declaration['kind']>([
  'signature',
  'functor',
  'type',
  'datatype',
  'exception',
  'fixity',
]);

export type Piece = Part | { readonly hidden: readonly Piece[]; readonly body: readonly Piece[] };

/** The parts of a file, and between them the names that it gives to `use`. */
export function cutAtUses(path: string, declarations: readonly Declaration[], reading: number): (Part | string)[] {
  const pieces: (Part | string)[] = [];
  let open: Declaration[] | undefined;
  for (const declaration of declarations) {
    if (!open && declaration.kind !== 'boundary')
      pieces.push({
        id: `${path}#${reading > 0 ? `${reading}:` : ''}${pieces.length}`,
        path,
        declarations: (open = []),
      });
    open?.push(declaration);
    for (const literal of usesOf(declaration)) {
      pieces.push(literal.text);
      open = undefined;
    }
  }
  return pieces;
}

function isApplication(structure: Structure): boolean {
  return structure.kind === 'ascription' ? isApplication(structure.body) : structure.kind === 'apply';
}

function onlyApplies(declaration: Declaration): boolean {
  if (declaration.kind === 'local') return [...declaration.hidden, ...declaration.body].every(onlyApplies);
  return declaration.kind === 'structure' && declaration.bindings.every(({ body }) => isApplication(body));
}

/** An edit in a functor then redoes its own applications, and not all those that stand beside them. */
export function cutAtApplications(whole: Part): Piece[] {
  let count = 0;
  const cut = (declarations: readonly Declaration[]): Piece[] => {
    const pieces: Piece[] = [];
    let open: Declaration[] | undefined;
    let isSettled = true;
    for (const declaration of declarations) {
      const standsAlone: boolean = isSettled && count < MAX_CUTS && onlyApplies(declaration);
      if (standsAlone && declaration.kind === 'local')
        pieces.push({ hidden: cut(declaration.hidden), body: cut(declaration.body) });
      else if (open && !standsAlone) open.push(declaration);
      else if (declaration.kind !== 'boundary')
        pieces.push({ id: `${whole.id}.${count++}`, path: whole.path, declarations: (open = [declaration]) });
      if (standsAlone) open = undefined;
      isSettled = standsAlone || declaration.kind === 'boundary' || (isSettled && SELF_CONTAINED.has(declaration.kind));
    }
    return pieces;
  };
  const pieces = cut(whole.declarations);
  return count > 1 ? pieces : [whole];
}
