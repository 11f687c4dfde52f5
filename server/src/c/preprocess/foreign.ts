/** Tells C++. Reading it as C would give a fault on every line, and nothing of use. */
import type { Token } from './token.js';

const ACCESS = ['public', 'protected', 'private'];

/** A quick test that rules out most headers. It also matches text under `#ifdef __cplusplus`. */
export function mayBeCPlusPlus(text: string): boolean {
  return /^[ \t]*(?:using[ \t]+)?(?:namespace|template|class)\b/m.test(text);
}

/** Whether it holds a phrase that is C++ and can never be C. */
export function isCPlusPlus(run: readonly Token[]): boolean {
  const textAt = (at: number): string => run[at]?.text ?? '';
  const isName = (at: number): boolean => run[at]?.kind === 'identifier';
  return run.some(({ text }, at) => {
    switch (text) {
      case 'template':
        return textAt(at + 1) === '<' && ['typename', 'class', '>'].includes(textAt(at + 2));
      case 'using':
        return textAt(at + 1) === 'namespace';
      case 'enum':
        return textAt(at + 1) === 'class' && isName(at + 2) && ['{', ':'].includes(textAt(at + 3));
      case 'extern':
        return textAt(at + 1) === '"C"';
      case 'virtual':
        return textAt(at + 1) === '~' && isName(at + 2) && textAt(at + 3) === '(';
      case 'const':
        return textAt(at - 1) === ')' && ['{', 'override', 'noexcept'].includes(textAt(at + 1));
      case 'namespace':
        return isName(at + 1) && textAt(at + 2) === '{';
      case 'class': {
        // A macro that exports the class may stand before its name, and `final` after it.
        let end = at + 1;
        while (end < at + 4 && isName(end)) end++;
        const hasBase = textAt(end) === ':' && (ACCESS.includes(textAt(end + 1)) || textAt(end - 1) === 'final');
        return end > at + 1 && (textAt(end) === '{' || hasBase);
      }
      default:
        return false;
    }
  });
}
