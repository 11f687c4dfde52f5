import { lexFragment } from './lexer.js';
import type { Macro, Part } from './macro.js';
import type { Names } from './names.js';
import { escapeText, literalAt, PpToken, producedAt, withSpace } from './pp-token.js';

type Tokens = readonly PpToken[];

/** What substitution needs from the expander. */
export interface SubstitutionHost {
  readonly names: Names;
  expandArgument(tokens: Tokens): Tokens;
  charge(tokens: number): void;
}

interface Invocation {
  readonly macro: Macro;
  /** The macro's name where it is used. */
  readonly use: PpToken;
  /** As written. Variable arguments that were left out altogether have no entry. */
  readonly written: readonly Tokens[];
  /** Fully expanded, each when first needed. */
  readonly expanded: (Tokens | undefined)[];
}

const NO_TOKENS: Tokens = [];

/** `parts` with arguments in place of parameters, and `#`, `##` and `__VA_OPT__` carried out. */
export function substitute(parts: readonly Part[], invocation: Invocation, host: SubstitutionHost): PpToken[] {
  const { use, macro, written } = invocation;
  const result: PpToken[] = [];
  let leftIsEmpty = false;
  let spaceBefore = use.spaceBefore;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (!part.pasted && part.spaceBefore) spaceBefore = true;
    if (part.parameter < 0 && part.optional === undefined && !part.pasted) {
      result.push(producedAt(use, part.token, spaceBefore));
      leftIsEmpty = spaceBefore = false;
      continue;
    }

    const isPasteOperand = part.pasted || (index + 1 < parts.length && parts[index + 1].pasted);
    const tokens = tokensOfPart(part, isPasteOperand, invocation, host);
    host.charge(tokens.length);
    let pastes: boolean = part.pasted && !leftIsEmpty;
    if (pastes && isVariableArguments(part, macro) && result[result.length - 1].text === ',') {
      // GNU C's `, ## __VA_ARGS__` pastes nothing, and drops the comma when there are no such arguments.
      pastes = false;
      if (written.length < macro.arity || (macro.arity === 1 && tokens.length === 0)) result.pop();
      else if (tokens.length > 0) spaceBefore = tokens[0].spaceBefore;
    }
    leftIsEmpty = tokens.length === 0 && !pastes;
    if (tokens.length === 0) continue;

    const joined = pastes ? paste(result[result.length - 1], tokens[0], use, host) : undefined;
    if (joined === undefined) result.push(withSpace(tokens[0], spaceBefore));
    else result[result.length - 1] = joined;
    for (let i = 1; i < tokens.length; i++) result.push(tokens[i]);
    spaceBefore = false;
  }
  host.charge(parts.length + 1);
  return result;
}

function isVariableArguments(part: Part, macro: Macro): boolean {
  return macro.variadic && part.parameter === macro.arity - 1 && !part.stringified;
}

function tokensOfPart(part: Part, isPasteOperand: boolean, invocation: Invocation, host: SubstitutionHost): Tokens {
  const { use, macro, written } = invocation;
  let tokens: Tokens;
  if (part.optional !== undefined) {
    const hasArguments = expandedArgument(macro.arity - 1, invocation, host).length > 0;
    tokens = hasArguments ? substitute(part.optional, invocation, host) : NO_TOKENS;
  } else if (part.parameter < 0) {
    tokens = [producedAt(use, part.token, part.spaceBefore)];
  } else if (part.stringified || isPasteOperand) {
    tokens = written.at(part.parameter) ?? NO_TOKENS;
  } else {
    tokens = expandedArgument(part.parameter, invocation, host);
  }
  return part.stringified ? [stringify(tokens, use, host)] : tokens;
}

function expandedArgument(parameter: number, { written, expanded }: Invocation, host: SubstitutionHost): Tokens {
  if (parameter >= written.length) return NO_TOKENS;
  return (expanded[parameter] ??= host.expandArgument(written[parameter]));
}

function stringify(tokens: Tokens, use: PpToken, host: SubstitutionHost): PpToken {
  let text = '';
  for (const token of tokens) {
    chargeText(token.text, host);
    if (token.spaceBefore && text !== '') text += ' ';
    text += token.kind === 'string' || token.kind === 'character' ? escapeText(token.text) : token.text;
  }
  return literalAt(use, 'string', `"${text}"`);
}

/** Undefined if the two make no single token; they then stay side by side, as the compilers that allow it have them. */
function paste(left: PpToken, right: PpToken, use: PpToken, host: SubstitutionHost): PpToken | undefined {
  const text = left.text + right.text;
  chargeText(text, host);
  if (left.kind === 'identifier' && right.kind === 'identifier') {
    const name = host.names.number(text);
    const spelling = host.names.spellings[name];
    return new PpToken('identifier', spelling, name, left.spaceBefore, use.anchor, use.from, use.to, true);
  }
  const tokens = lexFragment(text, use.file, host.names);
  return tokens.length === 1 ? producedAt(use, tokens[0], left.spaceBefore) : undefined;
}

/** A single token can double in length at each step, so its text counts as the tokens that it could hold. */
function chargeText(text: string, host: SubstitutionHost): void {
  host.charge(1 + (text.length >> 3));
}
