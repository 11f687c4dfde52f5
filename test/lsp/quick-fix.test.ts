import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { quickFixes } from '../../server/src/lsp/quick-fix.js';
import { LineIndex } from '../../server/src/workspace/files/line-index.js';
import { isIgnored } from '../../server/src/workspace/reports/ignore.js';

const range = { start: { line: 1, character: 2 }, end: { line: 1, character: 3 } };
const diagnostic = { range, source: 'whither', code: 'limit', message: '' };

test.each([
  ['a.c', '{\n  *p;', '{\n  // whither-ignore limit\n  *p;'],
  ['a.h', '{\r\n\t*p;\r\n', '{\r\n\t// whither-ignore limit\r\n\t*p;\r\n'],
  ['a.sml', '\nval x = f ()', '\n(* whither-ignore limit *)\nval x = f ()'],
  ['a.c', '// whither-ignore syntax\n*p;', '// whither-ignore limit syntax\n*p;'],
  ['a.c', '#define M \\\n  *p', '#define M \\\n  /* whither-ignore limit */ *p'],
])('the quick fix in %s turns %j into %j', (name, before, after) => {
  const document = TextDocument.create(`file:///${name}`, '', 1, before);
  const [action, ...others] = quickFixes(document, [
    diagnostic,
    diagnostic,
    { ...diagnostic, source: 'clang', code: 'x' },
  ]);
  expect(others).toEqual([]);
  expect(TextDocument.applyEdits(document, action.edit?.changes?.[document.uri] ?? [])).toBe(after);
  expect(isIgnored(new LineIndex(after), after.trimEnd().split('\n').length, 'limit')).toBe(true);
});
