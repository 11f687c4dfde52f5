/** Questions about the tokens ahead that tree-sitter cannot answer, because they depend on what names mean. */
import { canBeName, type Role } from './roles.js';

export interface TokenView {
  /** Empty past the end. */
  textAt(index: number): string;
  roleAt(index: number): Role;
  /** The index after a token, or after the whole group that it opens. */
  after(index: number): number;
}

const MACRO_STYLE = /^(?:_\w*|[A-Z][A-Z\d_]+)$/;
const EMBEDDED_KEYWORDS = new Set(
  'far near huge interrupt reentrant pascal cdecl code data xdata idata pdata bdata'.split(' '),
);

export function isUnclosed(view: TokenView, index: number): boolean {
  const text = view.textAt(index);
  return (text === '(' || text === '{' || text === '[') && view.after(index) === index + 1;
}

/** The index after the `__attribute__((…))`, `[[…]]` or the like at `index`; `index` if there is none. */
export function afterAttribute(view: TokenView, index: number): number {
  if (view.roleAt(index) === 'attribute') return view.textAt(index + 1) === '(' ? view.after(index + 1) : index;
  return view.textAt(index) === '[' && view.textAt(index + 1) === '[' ? view.after(index) : index;
}

export function afterAttributes(view: TokenView, index: number): number {
  let at = index;
  for (let next = afterAttribute(view, at); next > at; next = afterAttribute(view, at)) at = next;
  return at;
}

/** An undeclared word that may be a compiler's own keyword (`__stdcall`, `__far`) or a macro from a missing header. */
function isForeignWord(view: TokenView, index: number): boolean {
  if (view.roleAt(index) !== 'undeclared') return false;
  const text = view.textAt(index);
  return MACRO_STYLE.test(text) || EMBEDDED_KEYWORDS.has(text);
}

/** A foreign word where, with the type already given, the declared name is still to come. */
export function isDecorationBeforeName(view: TokenView, index: number): boolean {
  const next = view.roleAt(index + 1);
  if (next === 'not-a-word' ? view.textAt(index + 1) !== '*' : next === 'attribute' || next === 'asm') return false;
  return next !== 'statement' && isForeignWord(view, index);
}

/** A foreign word where the type is still to come. */
export function isDecorationBeforeType(view: TokenView, index: number): boolean {
  if (!isForeignWord(view, index)) return false;
  let next = afterAttributes(view, index + 1);
  if (view.roleAt(next) === 'qualifier') next++;
  if (view.roleAt(next) !== 'undeclared') return startsSpecifiers(view, next) && view.roleAt(next) !== 'qualifier';
  if (
    !isForeignWord(view, next) &&
    isForeignWord(view, next + 1) &&
    view.textAt(next + 2) !== '(' &&
    isTrailingDecoration(view, next + 1)
  )
    return false;
  return view.textAt(next + 1) === '*' || isWord(view, next + 1);
}

function isWord(view: TokenView, index: number): boolean {
  const role = view.roleAt(index);
  return role !== 'not-a-word' && role !== 'attribute' && role !== 'asm' && role !== 'statement';
}

/** `inline`, `restrict` and the like, which older programs use as names. */
export function isModifier(view: TokenView, index: number): boolean {
  if (view.roleAt(index) !== 'modifier') return false;
  const next = view.textAt(index + 1);
  if (view.textAt(index) === 'restrict') return next !== ';' && next !== '=';
  return next === '*' || view.roleAt(index + 1) !== 'not-a-word';
}

/** Whether a word that is known to belong to declarations stands here. */
export function startsSpecifiers(view: TokenView, index: number): boolean {
  switch (view.roleAt(index)) {
    case 'type':
    case 'tag':
    case 'qualifier':
    case 'storage':
    case 'typedef':
    case 'built-in-type':
      return true;
    case 'modifier':
      return isModifier(view, index);
    case 'typeof':
    case 'attribute':
      return view.textAt(index + 1) === '(';
    default:
      return false;
  }
}

/** A typedef name that has a declarator of its own after it, and so is not being declared again. */
export function isTypedefInUse(view: TokenView, index: number): boolean {
  if (view.roleAt(index) !== 'typedef') return false;
  return view.textAt(index + 1) === '*' || (isWord(view, index + 1) && !isTrailingDecoration(view, index + 1));
}

/** Where `int` may be implicit: whether the undeclared name at `index` is a type rather than what is declared. */
export function isTypeBeforeDeclarator(view: TokenView, index: number): boolean {
  const next = afterAttributes(view, index + 1);
  if (view.textAt(next) === '(') {
    return view.textAt(next + 1) === '*' || ['(', '['].includes(view.textAt(view.after(next)));
  }
  return view.textAt(next) === '*' || isWord(view, next);
}

function afterStars(view: TokenView, index: number): number {
  let at = index;
  while (view.textAt(at) === '*') at++;
  return at;
}

/** `(*…)(` or `(*…)[`. */
function isPointerInParentheses(view: TokenView, index: number): boolean {
  return (
    view.textAt(index) === '(' && view.textAt(index + 1) === '*' && ['(', '['].includes(view.textAt(view.after(index)))
  );
}

/** Whether a statement is a declaration. One with an undeclared type is, if it makes no sense as an expression. */
export function startsDeclaration(view: TokenView, index: number): boolean {
  if (view.roleAt(index) !== 'undeclared') return startsSpecifiers(view, index);
  if (isWord(view, index + 1)) return true;
  if (isPointerInParentheses(view, index + 1)) return view.roleAt(afterStars(view, index + 2)) === 'undeclared';
  const name = afterStars(view, index + 1);
  return name > index + 1 && (isWord(view, name) || isPointerInParentheses(view, name));
}

/** Whether a type stands here, where an expression could too. */
export function startsTypeName(view: TokenView, index: number): boolean {
  if (view.roleAt(index) !== 'undeclared') return startsSpecifiers(view, index);
  if (isWord(view, index + 1)) return true;
  const end = afterStars(view, index + 1);
  if (view.textAt(end) === '(') return view.textAt(end + 1) === '*' && view.textAt(afterStars(view, end + 1)) === ')';
  if (view.textAt(end) === '[') return end > index + 1 || view.textAt(end + 1) === ']';
  return end > index + 1 && (view.textAt(end) === ')' || view.textAt(end) === ',' || view.roleAt(end) === 'qualifier');
}

/** Whether the parenthesis at `open` begins a cast or a compound literal. */
export function startsCast(view: TokenView, open: number): boolean {
  if (startsTypeName(view, open + 1)) return true;
  if (view.roleAt(open + 1) !== 'undeclared') return false;
  if (view.textAt(open + 2) !== ')') return view.textAt(open + 2) === '[' && view.textAt(view.after(open)) === '{';
  const next = view.textAt(open + 3);
  if (canBeName(view.roleAt(open + 3)) || /^(?:[{~!]$|\.?\d|\w*["'])/.test(next)) return true;
  // C could mean either here, so go by the naming convention.
  return /^[(&*+-]/.test(next) && view.textAt(open + 1).endsWith('_t');
}

/** Whether the parenthesis at `open` holds the bare parameter names of a K&R definition. */
export function isIdentifierList(view: TokenView, open: number): boolean {
  let at = open;
  do {
    const role = view.roleAt(at + 1);
    if (role !== 'undeclared' && role !== 'value') return false;
    at += 2;
  } while (view.textAt(at) === ',');
  if (view.textAt(at) !== ')') return false;
  while ([')', '(', '['].includes(view.textAt(at))) at = view.after(at);
  return view.textAt(at) === '{' || (isWord(view, at) && !isTrailingDecoration(view, at));
}

/** A foreign word, perhaps with arguments, between a declarator and its end. */
export function isTrailingDecoration(view: TokenView, index: number): boolean {
  let at = index;
  for (let count = 0; count < 8 && isForeignWord(view, at); count++) {
    at = afterAttributes(view, view.textAt(at + 1) === '(' ? view.after(at + 1) : at + 1);
  }
  return at > index && [';', ',', '=', '{', ')'].includes(view.textAt(at));
}

interface TagHead {
  /** The index of the tag's name. */
  readonly tag: number | undefined;
  /** The index of the opening brace, if there is one, and otherwise of what follows the specifier. */
  readonly end: number;
}

/** Looks over `struct`, `union` or `enum` at `keyword`, with its attributes, name and underlying type. */
export function tagHead(view: TokenView, keyword: number): TagHead {
  let end = afterAttributes(view, keyword + 1);
  const tag = canBeName(view.roleAt(end)) ? end++ : undefined;
  if (view.textAt(keyword) === 'enum' && hasUnderlyingType(view, end)) {
    end++;
    while (view.roleAt(end) !== 'not-a-word' && view.roleAt(end) !== 'tag') end++;
  }
  return { tag, end };
}

/** Tells `enum e : short` from a bit-field and from an association of `_Generic`. */
export function hasUnderlyingType(view: TokenView, colon: number): boolean {
  if (view.textAt(colon) !== ':') return false;
  return (
    startsSpecifiers(view, colon + 1) || (view.roleAt(colon + 1) === 'undeclared' && view.textAt(colon + 2) === '{')
  );
}
