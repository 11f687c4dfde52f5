/** Decides which findings go with a fix. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Finding, Line } from './findings.js';
import { type Fix, type FunctionName, isSameFunction } from './fix-trees.js';
import { functionsIn, type FunctionText } from './functions.js';

const functionsByFile = new Map<string, FunctionText[]>();

function functionAt(root: string, { file, line }: Line): FunctionName {
  const path = resolve(root, file);
  const functions = functionsByFile.get(path) ?? functionsIn(root, file);
  functionsByFile.set(path, functions);
  return { file, name: functions.find(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine)?.name ?? '' };
}

function lineText(root: string, { file, line }: Line): string {
  return readFileSync(resolve(root, file), 'latin1').split('\n')[line - 1].replace(/\s/g, '');
}

/**
 * The findings before the fix that are gone after it, and whose place or trace is in a function that it changes.
 * One is gone if its function has fewer of its code afterwards, and fewer on lines of its text, so that neither
 * moving nor rewording a line counts.
 */
export function findingsFixed(fix: Fix, before: readonly Finding[], after: readonly Finding[]): Finding[] {
  const isInChange = (place: Line): boolean =>
    fix.changed.some(
      (changed) => changed.file === place.file && isSameFunction(changed, functionAt(fix.before, place)),
    );
  return before.filter((finding) => {
    if (![finding, ...finding.trace].some(isInChange)) return false;
    const home = functionAt(fix.before, finding);
    const alike = (root: string, findings: readonly Finding[]): Finding[] =>
      findings.filter(
        (other) =>
          other.code === finding.code && other.file === home.file && functionAt(root, other).name === home.name,
      );
    const [earlier, later] = [alike(fix.before, before), alike(fix.after, after)];
    const text = lineText(fix.before, finding);
    const onSameText = (root: string, findings: readonly Finding[]): number =>
      findings.filter((other) => lineText(root, other) === text).length;
    return later.length < earlier.length && onSameText(fix.after, later) < onSameText(fix.before, earlier);
  });
}
