import { silences } from '../../analysis/silencing.js';
import type { LineIndex } from '../files/line-index.js';

export function isIgnored(lines: LineIndex, line: number, code: string): boolean {
  return silences(lines.lineText(line) ?? '', lines.lineText(line - 1) ?? '', code);
}
