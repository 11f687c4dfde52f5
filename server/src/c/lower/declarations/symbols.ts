/** What all the declarations of a name at file scope say about it. */
import { libraryName } from '../../library/models.js';
import { layoutTypeOf } from '../../types/layout-types.js';
import { isReadOnly, type CType } from '../../types/type.js';
import type { UnplacedSymbol } from '../lowered.js';
import type { FileScope, Occurrence } from '../scope/file-scope.js';
import { NO_ATTRIBUTES } from './attributes.js';

export interface FileSymbol {
  readonly symbol: UnplacedSymbol;
  /** Which of the name's declarations defines it, or else is the first. */
  readonly home: number;
  /** The name that `asm` gives it. The C library renames functions to variants that the same model describes. */
  readonly label: string | undefined;
}

/** An internal symbol that is not defined. */
export function plainSymbol(
  id: string,
  name: string,
  type: CType,
): { -readonly [Field in keyof UnplacedSymbol]: UnplacedSymbol[Field] } {
  const constParameters =
    type.kind === 'function' ? type.parameters.map((each) => each.kind === 'pointer' && isReadOnly(each.of)) : [];
  const [layout, readOnly] = [layoutTypeOf(type), isReadOnly(type)];
  return {
    id,
    name,
    layout,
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
  const { type, attributes } = binding;
  const occurrences = file.occurrences(name);
  const definition = definitionOf(file, name);
  const home = definition ?? occurrences[0];
  const top = file.declarations[home.position];
  const symbol = plainSymbol(name, name, type);
  symbol.external = occurrences.every(({ position }) => file.declarations[position].storage !== 'static');
  symbol.defined = definition !== undefined;
  symbol.repeatable = definition !== undefined && (type.kind === 'function' ? top.inline : !definition.name.defined);
  symbol.system = top.tokens[home.name.token].file.system;
  symbol.attributes = attributes;
  let label: string | undefined;
  for (const each of symbol.system ? [] : occurrences)
    label ??= file.elaboration(each.position).objects.get(each.name.token)?.asmLabel;
  return { symbol, home: occurrences.indexOf(home), label };
}

/** The declaration whose code is the symbol's. */
export function definitionOf(file: FileScope, id: string): Occurrence | undefined {
  if (!file.definitions.has(id)) file.definitions.set(id, findDefinition(file, id));
  return file.definitions.get(id);
}

function findDefinition(file: FileScope, id: string): Occurrence | undefined {
  const binding = file.lookUp(id);
  if (binding?.kind !== 'symbol' || binding.attributes.alias !== undefined) return undefined;
  const isFunction = binding.type.kind === 'function';
  let fallback: Occurrence | undefined;
  for (const occurrence of file.occurrences(id)) {
    const { name, position } = occurrence;
    const top = file.declarations[position];
    if (!name.defined && (isFunction || top.storage === 'extern')) continue;
    const declared = file.elaboration(position).objects.get(name.token);
    if (!declared || isFunction !== (declared.type.kind === 'function') || (isFunction && !declared.definition))
      continue;
    if (name.defined && !isInlineOnly(file, position)) return occurrence;
    // The C library's headers wrap some of its functions for speed or safety; the model is the better description.
    if (!(isFunction && top.tokens[name.token].file.system && libraryName(id))) fallback ??= occurrence;
  }
  return fallback;
}

/** GNU C's `extern inline`, which a real definition may follow. */
export function isInlineOnly(file: FileScope, position: number): boolean {
  const { inline, storage } = file.declarations[position];
  return inline && storage === 'extern';
}
