import { formatLimit, LIMITS } from './limits.js';
import type { Macro } from './macro.js';
import type { MacroTable } from './macro-table.js';
import type { Names } from './names.js';
import { literalAt, spanOf, unexpandable, withSpace, type PpToken } from './pp-token.js';
import { substitute, type SubstitutionHost } from './substitution.js';
import type { Translation } from './translation.js';

type Tokens = readonly PpToken[];

/** What the expander needs from the file that is being read. */
export interface ExpansionHost {
  /** The text after the next directives, for arguments that run across them; undefined if there is no more. */
  moreText(): Tokens | undefined;
  /** The value of a dynamic macro, given its operand if it takes one. */
  dynamicValue(name: string, use: PpToken, operand: Tokens): PpToken | undefined;
  takesOperand(name: string): boolean;
}

/** `condition` is the line of an `#if`, in which `defined` is an operator. */
export type ExpansionMode = 'text' | 'directive' | 'condition';

/** Gives up the outermost macro use. */
class Abandon {
  constructor(
    readonly code: 'syntax' | 'limit',
    readonly message: string,
  ) {}
}

interface Frame {
  readonly tokens: Tokens;
  readonly index: number;
  readonly macro: Macro | undefined;
}

const NO_TOKENS: Tokens = [];
const NO_ARGUMENTS: Tokens[] = [];

/** Replaces macros. Tokens are read from a stack of expansions, and a macro is inactive until its own is used up. */
export class Expander implements SubstitutionHost {
  readonly names: Names;
  private readonly macros: MacroTable;

  // The top frame.
  private tokens = NO_TOKENS;
  private index = 0;
  private macro: Macro | undefined;
  private readonly below: Frame[] = [];
  /** Reading does not go below this many frames: an argument is expanded as if it were all there is. */
  private floor = 0;
  private nesting = 0;
  /** A macro with a space before it expanded to nothing. */
  private pendingSpace = false;

  // The outermost use, and what it takes to go back to it.
  private useText = NO_TOKENS;
  private useIndex = 0;
  private useOutputLength = 0;
  private useWork = 0;
  private laterTexts: Tokens[] = [];

  constructor(
    private readonly translation: Translation,
    private readonly host: ExpansionHost,
    private readonly mode: ExpansionMode,
  ) {
    this.names = translation.memory.names;
    this.macros = translation.macros;
  }

  expand(text: Tokens, output: PpToken[]): void {
    this.tokens = text;
    this.index = 0;
    for (;;) {
      try {
        this.scan(output);
        return;
      } catch (error) {
        if (!(error instanceof Abandon)) throw error;
        this.recover(error, output);
      }
    }
  }

  expandArgument(tokens: Tokens): Tokens {
    if (!this.mentionsMacro(tokens)) return tokens;
    if (++this.nesting > LIMITS.nesting) {
      throw new Abandon('limit', `Macro uses are nested more than ${LIMITS.nesting} deep.`);
    }
    const { floor, pendingSpace } = this;
    const output: PpToken[] = [];
    this.push(tokens, undefined);
    this.floor = this.below.length;
    this.pendingSpace = false;
    this.scan(output);
    this.pop();
    this.floor = floor;
    this.pendingSpace = pendingSpace;
    this.nesting--;
    return output;
  }

  charge(tokens: number): void {
    this.translation.work += tokens;
    this.useWork += tokens;
    if (this.useWork > LIMITS.tokensPerUse) {
      throw new Abandon('limit', `A macro's expansion takes more than ${formatLimit(LIMITS.tokensPerUse)} tokens.`);
    }
  }

  private mentionsMacro(tokens: Tokens): boolean {
    for (let i = 0; i < tokens.length; i++) {
      if (tokens[i].name !== 0 && this.macros.get(tokens[i].name) !== undefined) return true;
    }
    return false;
  }

  private scan(output: PpToken[]): void {
    const handlesDefined = this.mode === 'condition' && this.nesting === 0;
    while (this.index < this.tokens.length || this.hasToken()) {
      let token = this.tokens[this.index++];
      if (this.pendingSpace) {
        token = withSpace(token, true);
        this.pendingSpace = false;
      }
      if (token.name === 0) {
        output.push(token);
        continue;
      }
      const macro = this.macros.get(token.name);
      if (handlesDefined && token.text === 'defined') output.push(this.readDefined(token));
      else if (macro === undefined) output.push(token);
      else if (macro.active) output.push(unexpandable(token));
      else if (!this.enter(macro, token, output)) output.push(token);
    }
  }

  /** Drops used-up frames, and tells whether a token is left. */
  private hasToken(): boolean {
    while (this.index >= this.tokens.length) {
      if (this.below.length === this.floor) return false;
      this.pop();
    }
    return true;
  }

  private accept(text: string): boolean {
    if (!this.hasToken() || this.tokens[this.index].text !== text) return false;
    this.index++;
    return true;
  }

  private push(tokens: Tokens, macro: Macro | undefined): void {
    this.below.push({ tokens: this.tokens, index: this.index, macro: this.macro });
    this.tokens = tokens;
    this.index = 0;
    this.macro = macro;
    if (macro !== undefined) macro.active = true;
  }

  private pop(): void {
    if (this.macro !== undefined) this.macro.active = false;
    const frame = this.below[this.below.length - 1];
    this.below.pop();
    this.tokens = frame.tokens;
    this.index = frame.index;
    this.macro = frame.macro;
  }

  /** Starts on the expansion of `macro`. False if `use` is only a name after all. */
  private enter(macro: Macro, use: PpToken, output: PpToken[]): boolean {
    if (this.below.length === 0) {
      if (this.translation.isExhausted(use)) return false;
      this.useText = this.tokens;
      this.useIndex = this.index;
      this.useOutputLength = output.length;
      this.useWork = 0;
      if (this.laterTexts.length > 0) this.laterTexts = [];
    }
    if (macro.dynamic !== undefined) return this.enterDynamic(macro.dynamic, use, output);
    let written = NO_ARGUMENTS;
    if (macro.arity >= 0) {
      if (!this.accept('(')) return false;
      written = this.readArguments(use, macro.variadic ? macro.arity : Infinity);
      checkArity(macro, use, written);
    }
    const tokens = substitute(macro.body, { macro, use, written, expanded: [] }, this);
    if (tokens.length > 0) this.push(tokens, macro);
    else this.pendingSpace = use.spaceBefore;
    return true;
  }

  private enterDynamic(name: string, use: PpToken, output: PpToken[]): boolean {
    let operand = NO_TOKENS;
    if (this.host.takesOperand(name)) {
      // A pragma in an argument takes effect where the argument ends up.
      if ((name === '_Pragma' && this.nesting > 0) || !this.accept('(')) return false;
      [operand] = this.readArguments(use, 1);
      if (operand.at(0)?.text !== '<') operand = this.expandArgument(operand);
    }
    const value = this.host.dynamicValue(name, use, operand);
    if (value !== undefined) output.push(value);
    return true;
  }

  /** Reads up to the closing parenthesis. The last of `most` arguments takes the remaining commas. */
  private readArguments(use: PpToken, most: number): Tokens[] {
    let argument: PpToken[] = [];
    const all = [argument];
    let parentheses = 0;
    let braces = 0;
    for (;;) {
      // Past the end of the enclosing block, this is a use that is still being typed: leave later directives alone.
      while (!this.hasToken()) this.continueAfterDirectives(use, braces >= 0);
      let token = this.tokens[this.index++];
      if (token.kind === 'punctuator') {
        const text = token.text;
        if (text === '(') parentheses++;
        else if (text === ')' && parentheses-- === 0) break;
        else if (text === '{' && braces >= 0) braces++;
        else if (text === '}') braces--;
        else if (text === ',' && parentheses === 0 && all.length < most) {
          all.push((argument = []));
          continue;
        }
      } else if (token.name !== 0 && this.below.length > 0 && this.macros.get(token.name)?.active === true) {
        token = unexpandable(token);
      }
      argument.push(token);
      this.translation.work++;
      this.useWork++;
    }
    this.charge(0);
    return all;
  }

  private continueAfterDirectives(use: PpToken, plausible: boolean): void {
    const text = plausible && this.mode === 'text' && this.floor === 0 ? this.host.moreText() : undefined;
    if (text === undefined)
      throw new Abandon('syntax', `The arguments of the macro '${use.text}' have no closing ')'.`);
    this.laterTexts.push(text);
    this.tokens = text;
    this.index = 0;
  }

  /** A malformed `defined` stays as it is, for the condition's parser to report. */
  private readDefined(operator: PpToken): PpToken {
    const parenthesized = this.accept('(');
    if (!this.hasToken() || this.tokens[this.index].kind !== 'identifier') return operator;
    const operand = this.tokens[this.index++];
    if (parenthesized && !this.accept(')')) return operator;
    const isDefined = this.macros.get(operand.name || this.names.number(operand.text)) !== undefined;
    return literalAt(operator, 'number', isDefined ? '1' : '0');
  }

  /** Goes back to the outermost use and keeps it as an ordinary name, so that its arguments are still analysed. */
  private recover({ code, message }: Abandon, output: PpToken[]): void {
    while (this.below.length > 0) this.pop();
    this.floor = this.nesting = 0;
    const use = this.useText[this.useIndex - 1];
    output.length = this.useOutputLength;
    output.push(unexpandable(use));
    const crossedDirectives = this.laterTexts.length > 0;
    this.tokens = crossedDirectives ? [this.useText.slice(this.useIndex), ...this.laterTexts].flat() : this.useText;
    this.index = crossedDirectives ? 0 : this.useIndex;
    if (code === 'syntax') {
      this.translation.report(spanOf(use), code, message);
    } else {
      this.macros.set(use.name, undefined);
      const cost = `From here on '${use.text}' is not expanded, so answers that depend on it are incomplete.`;
      this.translation.report(spanOf(use), code, `${message} ${cost}`);
    }
  }
}

function checkArity({ arity, variadic }: Macro, use: PpToken, written: readonly Tokens[]): void {
  const given = arity === 0 && written.length === 1 && written[0].length === 0 ? 0 : written.length;
  const needed = variadic ? arity - 1 : arity;
  if (variadic ? given >= needed : given === needed) return;
  const takes = `${variadic ? 'at least ' : ''}${needed} argument${needed === 1 ? '' : 's'}`;
  throw new Abandon('syntax', `The macro '${use.text}' takes ${takes}, but is given ${given}.`);
}
