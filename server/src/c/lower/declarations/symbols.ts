/** What all the declarations of a name at file scope say about it. */
import { libraryName } from '../../library/models.js';
import { shapeOf } from '../../types/shapes.js';
import { isReadOnly, type CType } from '../../types/type.js';
import type { UnplacedSymbol } from '../lowered.js';
import type { FileScope, Occurrence } from '../scope/file-scope.js';
import { NO_ATTRIBUTES } from './attributes.js';

export interface FileSymbol {
  readonly symbol: UnplacedSymbol;
  /** Which of the name's declarations defines it, or else is the first. */
  readonly home: number;
}

/** An internal symbol that is not defined. */
export function plainSymbol(id: string, name: string, type: CType): UnplacedSymbol {
  const constParameters =
    type.kind === 'function' ? type.parameters.map((each) => each.kind === 'pointer' && isReadOnly(each.of)) : [];
  const [shape, readOnly] = [shapeOf(type), isReadOnly(type)];
  return {
    id,
    name,
    shape,
    external: false,
    defined: false,
    repeatable: false,
    readOnly,
    system: false,
    constParameters,
    attributes: NO_ATTRIBUTES,
  };
}

export function fileSymbol(file: FileScope, name: string): FileSymbol | undefined {
  const binding = file.lookUp(name);
  if (binding?.kind !== 'symbol') return undefined;
  const occurrences = file.occurrences(name);
  const isFunction = binding.type.kind === 'function';
  const definition = definitionOf(file, occurrences, isFunction);
  const home = definition ?? occurrences[0];
  const top = file.declarations[home.position];
  const symbol: UnplacedSymbol = {
    ...plainSymbol(name, name, binding.type),
    external: occurrences.every(({ position }) => file.declarations[position].storage !== 'static'),
    defined: definition !== undefined && binding.attributes.alias === undefined,
    repeatable: definition !== undefined && (isFunction ? top.inline : !definition.name.defined),
    system: top.tokens[home.name.token].file.system,
    attributes: binding.attributes,
  };
  return { symbol, home: occurrences.indexOf(home) };
}

function definitionOf(
  file: FileScope,
  occurrences: readonly Occurrence[],
  isFunction: boolean,
): Occurrence | undefined {
  const readable = occurrences.filter(({ name, position }) =>
    file.elaboration(position).objects.some((object) => object.name.first === name.token),
  );
  const full = readable.filter(({ name }) => name.defined);
  if (!isFunction)
    return full.at(0) ?? readable.find(({ position }) => file.declarations[position].storage !== 'extern');
  const own = full.find(({ position }) => !isInlineOnly(file, position));
  if (own) return own;
  // The C library's headers wrap some of its functions for speed or safety; the model is the better description.
  return full.find(
    ({ name, position }) => !(file.declarations[position].tokens[name.token].file.system && libraryName(name.text)),
  );
}

/** GNU C's `extern inline`, which a real definition may follow. */
export function isInlineOnly(file: FileScope, position: number): boolean {
  const { inline, storage } = file.declarations[position];
  return inline && storage === 'extern';
}
