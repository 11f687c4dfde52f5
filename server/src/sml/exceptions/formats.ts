/** Holds a constant format of the SML/NJ library against the items that are written beside it. */
import type { Term } from '../core/terms.js';

/** Only the forms that every version accepts. */
const FIELD = /%(?:%|[-0#]*(?:[1-9]\d*)?(?:([dxXoscb])|(?:\.\d+)?([feEgG])))?/g;

const NUMBERS = ['INT', 'LINT', 'WORD', 'LWORD', 'WORD8'];
const ITEMS: Readonly<Record<string, readonly string[]>> = { s: ['STR', 'ATOM'], c: ['CHR'], b: ['BOOL'] };

/** The exceptions that `format` cannot raise. `items` is absent until they are given. */
export function ruledOutOfFormat(format: Term, items: Term | undefined): string[] {
  const fields =
    format.kind === 'literal' ? [...format.text.matchAll(FIELD)].filter(([text]) => text !== '%%') : undefined;
  if (!fields || fields.some(([text]) => text === '%')) return [];
  const fits = (item: Term, index: number): boolean => {
    const [, plain, real] = fields[index];
    const accepted = real ? ['REAL'] : (ITEMS[plain] ?? NUMBERS);
    return (
      item.kind === 'apply' && item.callee.kind === 'constructor' && accepted.includes(item.callee.constructor.name)
    );
  };
  const allFit = items?.kind === 'list' && items.items.length === fields.length && items.items.every(fits);
  return allFit ? ['BadFormat', 'BadFmtList'] : ['BadFormat'];
}
