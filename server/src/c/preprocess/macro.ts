import type { PpToken } from './pp-token.js';

/** One item of a macro's body: a token, a parameter or a `__VA_OPT__(…)`, with the operators that apply to it. */
export interface Part {
  readonly token: PpToken;
  readonly spaceBefore: boolean;
  /** The parameter's index, or -1. */
  readonly parameter: number;
  /** The contents of a `__VA_OPT__`. */
  readonly optional: readonly Part[] | undefined;
  readonly stringified: boolean;
  /** `##` stands before it. */
  readonly pasted: boolean;
}

/** Definitions that are spelled alike are one object, so comparing macros is comparing addresses. */
export interface Macro {
  /** -1 for an object-like macro. The variable arguments count as one. */
  readonly arity: number;
  readonly variadic: boolean;
  readonly body: readonly Part[];
  /** The name of a macro such as `__LINE__`, which the preprocessor computes. */
  readonly dynamic: string | undefined;
  /** It is being expanded, so its name is left alone. */
  active: boolean;
}

export function dynamicMacro(name: string | undefined): Macro {
  return { arity: -1, variadic: false, body: [], dynamic: name, active: false };
}

/** The macro defined by the operands of a `#define`, or what is wrong with them. */
export function parseMacro(operands: readonly PpToken[]): Macro | string {
  const isFunctionLike = operands.length > 1 && operands[1].text === '(' && !operands[1].spaceBefore;
  const head = isFunctionLike ? parseParameters(operands) : { parameters: undefined, variadic: false, bodyStart: 1 };
  if (typeof head === 'string') return head;
  const { parameters, variadic, bodyStart } = head;
  const body = parseBody(operands.slice(bodyStart), parameters, variadic);
  if (typeof body === 'string') return body;
  return { arity: parameters?.size ?? -1, variadic, body, dynamic: undefined, active: false };
}

type Parameters = ReadonlyMap<string, number>;

function parseParameters(
  tokens: readonly PpToken[],
): { parameters: Parameters; variadic: boolean; bodyStart: number } | string {
  const parameters = new Map<string, number>();
  if (tokens.at(2)?.text === ')') return { parameters, variadic: false, bodyStart: 3 };
  for (let index = 2; index < tokens.length;) {
    const token = tokens[index];
    if (token.kind === 'identifier') index++;
    else if (token.text !== '...') return `Expected a parameter's name, not '${token.text}'.`;
    const name = token.kind === 'identifier' ? token.text : '__VA_ARGS__';
    if (parameters.has(name)) return `The parameter '${name}' is named twice.`;
    parameters.set(name, parameters.size);
    const variadic = tokens.at(index)?.text === '...';
    if (variadic) index++;
    const separator = tokens.at(index++)?.text;
    if (separator === ')') return { parameters, variadic, bodyStart: index };
    if (separator !== ',' || variadic) break;
  }
  return "Expected ')' after the macro's parameters.";
}

function parseBody(
  tokens: readonly PpToken[],
  parameters: Parameters | undefined,
  allowsOptional: boolean,
): Part[] | string {
  const parts: Part[] = [];
  let pasted = false;
  for (let index = 0; index < tokens.length; index++) {
    const first = tokens[index];
    if (first.text === '##') {
      if (parts.length === 0 || index === tokens.length - 1) return "'##' needs a token on each side.";
      pasted = true;
      continue;
    }
    const stringified = parameters !== undefined && first.text === '#';
    if (stringified) index++;
    const token = tokens.at(index) ?? first;
    const parameter = parameters?.get(token.text) ?? -1;
    let optional: Part[] | undefined;
    if (allowsOptional && token.text === '__VA_OPT__') {
      const close = closingParenthesis(tokens, index + 1);
      if (close < 0) return "'__VA_OPT__' needs its tokens in parentheses.";
      const contents = parseBody(tokens.slice(index + 2, close), parameters, false);
      if (typeof contents === 'string') return contents;
      optional = contents;
      index = close;
    }
    if (stringified && parameter < 0 && optional === undefined) return "'#' must be followed by a parameter.";
    parts.push({ token, spaceBefore: first.spaceBefore && parts.length > 0, parameter, optional, stringified, pasted });
    pasted = false;
  }
  return parts;
}

function closingParenthesis(tokens: readonly PpToken[], open: number): number {
  if (tokens.at(open)?.text !== '(') return -1;
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index].text === '(') depth++;
    else if (tokens[index].text === ')' && --depth === 0) return index;
  }
  return -1;
}
