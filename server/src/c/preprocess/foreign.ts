/** Tells C++ headers. Reading one as C would give a fault on every line, and nothing of use. */
import type { Token } from './token.js';

/** A quick test that rules out most headers. It also matches text under `#ifdef __cplusplus`. */
export function mayBeCPlusPlus(text: string): boolean {
  return /^[ \t]*(?:using[ \t]+)?(?:namespace|template|class)\b/m.test(text);
}

/** Whether it holds a phrase that is C++ and can never be C. */
export function isCPlusPlus(run: readonly Token[]): boolean {
  const textAt = (at: number): string => (at < run.length ? run[at].text : '');
  return run.some(({ text }, at) => {
    if (text === 'template') return textAt(at + 1) === '<' && ['typename', 'class', '>'].includes(textAt(at + 2));
    if (text === 'using') return textAt(at + 1) === 'namespace';
    if (text !== 'namespace' && text !== 'class') return false;
    const hasBase = textAt(at + 2) === ':' && ['public', 'protected', 'private'].includes(textAt(at + 3));
    return run.at(at + 1)?.kind === 'identifier' && (textAt(at + 2) === '{' || hasBase);
  });
}
