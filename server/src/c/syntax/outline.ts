/** Finds the end of a top-level declaration and the names that it declares, without parsing it. */
import { startsAsmBlock } from './asm.js';
import type { StorageClass } from './ast.js';
import { attributeName } from './attributes.js';
import { endOfUnclosed } from './boundaries.js';
import {
  afterAttribute,
  afterAttributes,
  isDecorationBeforeName,
  isDecorationBeforeType,
  isIdentifierList,
  isModifier,
  isTypeBeforeDeclarator,
  isTypedefInUse,
  isUnclosed,
  startsSpecifiers,
  tagHead,
  type TokenView,
} from './lookahead.js';
import { canBeName, isComplexWord } from './roles.js';
import type { DeclaredName } from './top-level.js';
import { afterMacroDeclaration } from './unknown-macros.js';

export class Outline {
  /** The index after the last token. */
  end: number;
  readonly names: DeclaredName[] = [];
  readonly attributes: string[] = [];
  storage: StorageClass | undefined;
  inline = false;
  isFunctionDefinition = false;
  /** Where the body begins, or else the end. */
  private headEnd = Infinity;
  private hasType = false;
  /** The type is a tag or a name, which no other type can follow. */
  private hasWholeType = false;

  constructor(
    private readonly view: TokenView,
    private readonly start: number,
  ) {
    const opaqueEnd = startsAsmBlock(view, start) ? view.after(start + 1) : afterMacroDeclaration(view, start);
    this.end = opaqueEnd ?? start;
    if (opaqueEnd !== undefined) return;
    const role = view.roleAt(start);
    if (role === 'asm' || role === 'static-assert' || role === 'statement') this.skipValue(false);
    else if (this.skimSpecifiers()) while (this.skimDeclarator() && this.text === ',') this.end++;
    if ((this.text === ';' && !this.isFunctionDefinition) || this.end === start) this.end++;
    this.findTags();
  }

  private get text(): string {
    return this.view.textAt(this.end);
  }

  /** False if a second type shows that a semicolon is missing, and the next declaration has begun. */
  private skimSpecifiers(): boolean {
    const { view } = this;
    for (;;) {
      if (this.skimAttribute()) continue;
      const { end: at, text } = this;
      const role = view.roleAt(at);
      const isOperator = (role === 'typeof' || text === '_Atomic') && view.textAt(at + 1) === '(';
      if (role === 'type' || role === 'tag') {
        if (this.hasWholeType) return false;
        this.hasType ||= !isComplexWord(text);
        if (role === 'tag') this.skimTag();
        else this.end++;
      } else if (isOperator) {
        this.hasType = true;
        this.end = view.after(at + 1);
      } else if (role === 'storage' || role === 'qualifier' || isModifier(view, at)) {
        if (text === 'typedef' || text === 'extern' || text === 'static') {
          if (this.storage || (this.hasWholeType && this.typeFollows(at))) return false;
          this.storage = text;
        }
        this.inline ||= text.includes('inline');
        this.end++;
      } else if (this.hasType ? isDecorationBeforeName(view, at) : isDecorationBeforeType(view, at)) {
        this.attributes.push(attributeName(text));
        this.end++;
      } else if (!this.hasType && this.isTypeName(at)) {
        this.hasType = true;
        this.hasWholeType = role !== 'built-in-type';
        this.end++;
      } else {
        return !isTypedefInUse(view, at);
      }
    }
  }

  private typeFollows(storage: number): boolean {
    const { view } = this;
    let at = storage + 1;
    while (view.roleAt(at) === 'storage' || view.roleAt(at) === 'qualifier' || isModifier(view, at)) at++;
    return view.roleAt(at) === 'type' || view.roleAt(at) === 'tag' || isTypedefInUse(view, at);
  }

  private isTypeName(at: number): boolean {
    const role = this.view.roleAt(at);
    return (
      role === 'typedef' || role === 'built-in-type' || (role === 'undeclared' && isTypeBeforeDeclarator(this.view, at))
    );
  }

  private skimTag(): void {
    this.hasWholeType = true;
    const isEnum = this.text === 'enum';
    this.end = tagHead(this.view, this.end).end;
    if (this.text !== '{') return;
    if (isEnum && isUnclosed(this.view, this.end)) this.skipValue(false);
    else this.skipBraces();
  }

  private skipBraces(): void {
    const { view, end } = this;
    this.end = isUnclosed(view, end) ? endOfUnclosed(view, end) : view.after(end);
  }

  private skimAttribute(): boolean {
    const { view } = this;
    const after = afterAttribute(view, this.end);
    if (after === this.end) return false;
    const first = this.end + (this.text.startsWith('__attribute') ? 3 : 2);
    if (/^_?alignas$/i.test(this.text)) this.attributes.push('aligned');
    else {
      for (let at = first; at < after; at = view.after(at)) {
        const isName = view.roleAt(at) !== 'not-a-word' && !view.textAt(at + 1).startsWith(':');
        if (isName) this.attributes.push(attributeName(view.textAt(at)));
      }
    }
    this.end = after;
    return true;
  }

  /** Passes a declarator with its initialiser or body. False if no other can follow. */
  private skimDeclarator(): boolean {
    const parentheses = this.skipPrefixes();
    const name = canBeName(this.view.roleAt(this.end)) ? this.end++ : undefined;
    const parameters = name === undefined ? undefined : this.findParameters(parentheses);
    const more = this.skipSuffixes(parameters);
    const defined = this.text === '=' || this.text === '{';
    if (name !== undefined) {
      const kind = this.storage === 'typedef' ? 'typedef' : parameters === undefined ? 'object' : 'function';
      this.addName(name, kind, defined || kind === 'typedef');
    }
    if (this.text === '=') this.skipValue(true);
    else if (this.text === '{') {
      this.headEnd = this.end;
      this.isFunctionDefinition = parameters !== undefined;
      this.skipBraces();
      return false;
    }
    return more;
  }

  /** Moves to the name, and counts the parentheses between it and the last `*`. */
  private skipPrefixes(): number {
    const { view } = this;
    let parentheses = 0;
    for (;;) {
      if (this.skimAttribute()) continue;
      const { end: at, text } = this;
      if (text === '*') parentheses = 0;
      else if (text === '(') parentheses++;
      else if (view.roleAt(at) !== 'qualifier' && !isModifier(view, at) && !isDecorationBeforeName(view, at))
        return parentheses;
      this.end++;
    }
  }

  /** The opening parenthesis of the parameters, if the name just passed is a function's. */
  private findParameters(parentheses: number): number | undefined {
    const { view } = this;
    let at = afterAttributes(view, this.end);
    for (let left = parentheses; left > 0 && view.textAt(at) === ')'; left--) at++;
    return view.textAt(at) === '(' ? at : undefined;
  }

  /** False if the declaration lacks its end, and the next has begun. */
  private skipSuffixes(parameters: number | undefined): boolean {
    const { view } = this;
    let oldStyle = parameters !== undefined && isIdentifierList(view, parameters) ? parameters : undefined;
    let inOpenGroup = false;
    for (;;) {
      if (this.skimAttribute()) continue;
      const { end: at, text } = this;
      if (text === '' || text === ';' || text === '=' || text === '{' || (text === ',' && !inOpenGroup)) return true;
      if (text === '}') {
        this.end++;
        return false;
      }
      const role = view.roleAt(at);
      if (role === 'asm') this.attributes.push('asm');
      else if (role !== 'not-a-word') {
        if (oldStyle !== undefined && this.skipOldStyleTypes(oldStyle)) return true;
        oldStyle = undefined;
        if (inOpenGroup ? role === 'storage' && text !== 'register' : at > this.start && startsSpecifiers(view, at))
          return false;
      }
      inOpenGroup ||= isUnclosed(view, at);
      this.end = view.after(at);
    }
  }

  /** Moves to the body of a K&R definition, if one follows at most one declaration for each parameter. */
  private skipOldStyleTypes(parameters: number): boolean {
    const { view } = this;
    let allowed = (view.after(parameters) - parameters) >> 1;
    for (let at = this.end; allowed > 0 && view.textAt(at) !== ''; at = view.after(at)) {
      if (view.textAt(at) !== ';') continue;
      allowed--;
      if (view.textAt(at + 1) !== '{') continue;
      this.end = at + 1;
      return true;
    }
    return false;
  }

  /** Passes an expression, up to its end or to a word that can only begin the next declaration. */
  private skipValue(stopAtComma: boolean): void {
    const { view } = this;
    let inOpenGroup = false;
    while (this.text !== '' && this.text !== ';' && !(stopAtComma && !inOpenGroup && this.text === ',')) {
      const at = this.end;
      const role = view.roleAt(at);
      if (role === 'storage' || (!inOpenGroup && (role === 'type' || role === 'tag'))) return;
      this.end = view.after(at);
      inOpenGroup ||= isUnclosed(view, at);
    }
  }

  private addName(at: number, kind: DeclaredName['kind'], defined: boolean): void {
    this.names.push({ text: this.view.textAt(at), kind, token: at - this.start, defined });
  }

  private findTags(): void {
    const { view } = this;
    const end = Math.min(this.end, this.headEnd);
    for (let at = this.start; at < end; at++) {
      if (view.roleAt(at) !== 'tag') continue;
      const { tag, end: brace } = tagHead(view, at);
      const defined = brace < end && view.textAt(brace) === '{';
      if (tag !== undefined && tag < end && (defined || view.textAt(brace) === ';')) this.addName(tag, 'tag', defined);
      if (defined && view.textAt(at) === 'enum') this.findEnumerators(brace);
    }
  }

  private findEnumerators(brace: number): void {
    const { view } = this;
    const close = view.after(brace) - 1;
    for (let at = brace + 1; at < close; at = view.after(at)) {
      const startsItem = at === brace + 1 || view.textAt(at - 1) === ',';
      if (startsItem && canBeName(view.roleAt(at))) this.addName(at, 'enumerator', true);
    }
  }
}
