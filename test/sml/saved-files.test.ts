/** Sources and descriptions, as people save them, give the diagnostics of clean UTF-8 at the same lines and columns. */
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../server/src/workspace/files/decode.js';
import { LineIndex } from '../../server/src/workspace/files/line-index.js';
import { load } from './support.js';

const SOURCES = {
  'lib é#%.sml':
    'structure Lib = struct\n\texception Oops\n  fun fail () = raise Oops\n  val text = "é\\\n\t\\ gap"\nend\n',
  'main.sml': '(* é\n   é *) val () = Lib.fail ()\nfun broken x =\n  let val y = x\nval (* é *) n = size 1\n',
};
const DESCRIPTIONS = {
  'app.mlb': 'local\n\t"lib é#%.sml"\n(* é *) absent.sml\nin\nmain.sml\nend\n',
  'app.cm':
    'Group is\n#if defined(OPSYS_WIN32)\n\twindows.sml\n#else\n(* é *) absent.sml\n#endif\nmain.sml\n"lib é#%.sml"\n',
};
const MISSING_AT = { 'app.mlb': '3:9', 'app.cm': '5:9' };

const utf8 = (change: (text: string) => string) => (text: string) => Buffer.from(change(text));
const WAYS: Record<string, (text: string) => Buffer> = {
  'UTF-8': utf8((text) => text),
  'a byte-order mark': utf8((text) => `\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('* é', '* \x80'), 'latin1'),
  CRLF: utf8((text) => text.replaceAll('\n', '\r\n')),
  'lone CR': utf8((text) => text.replaceAll('\n', '\r')),
  'mixed line ends': utf8((text) =>
    text.split('\n').reduce((all, line, index) => all + ['\r\n', '\r', '\n'][index % 3] + line),
  ),
  'no final newline': utf8((text) => text.trimEnd()),
  'a trailing Ctrl-Z': utf8((text) => `${text.trimEnd()}\x1a`),
  'form feeds': utf8((text) => text.replaceAll('\t', '\f')),
  'CJK and emoji': utf8((text) => text.replaceAll('* é ', '* 😀').replaceAll('é *', '語 *').replace('"é', '"語')),
};

describe.each(['app.mlb', 'app.cm'] as const)('with %s', (description) => {
  test.each(Object.keys(WAYS))('%s', (way) => {
    const saved = Object.entries({ ...SOURCES, [description]: DESCRIPTIONS[description] });
    const files = Object.fromEntries(saved.map(([name, text]) => [name, decodeText(WAYS[way](text))]));
    const placeOf = ({ span: { file, start } }: { span: { file: string; start: number } }) => {
      const { line, column } = new LineIndex(files[file.slice(1)]).positionOf(start);
      return `${file}:${line}:${column}`;
    };
    expect(load(files).findings.map((each) => [each.code, placeOf(each.trace?.[0] ?? each), placeOf(each)])).toEqual([
      ['missing-include', ...Array(2).fill(`/${description}:${MISSING_AT[description]}`)],
      ['syntax', '/main.sml:5:1', '/main.sml:5:1'],
      ['type-error', '/main.sml:5:22', '/main.sml:5:22'],
      ['uncaught-exception', '/lib é#%.sml:3:17', '/main.sml:2:13'],
    ]);
  });
});
