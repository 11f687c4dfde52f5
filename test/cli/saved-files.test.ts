/** Files as people save them give the answers of clean UTF-8, at the same lines and columns. */
import { expect, test } from 'vitest';
import { whither } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const SOURCES = {
  'a.c':
    '#define PICK(x) \\\n  x\nstatic int run(int *p) {\n  /* é */ return *p;\n}\nint main(void) {\n\t/* é */ return PICK(CHOICE)(0);\n}\n',
  'b.sml': 'exception Oops\nfun f () = raise Oops\n(* é *) val () = f ()\n',
  'c.constraints': 'constructor a, b : set # é\nvar X : set\na <= X\nX <= b\n',
};
const DESCRIPTIONS = {
  'compile_commands.json': '[\n{"file": "a.c", "command": "cc -DCHOICE=(&run)"}\n]\n',
  'whither.json': '{\n"severities": {"null-dereference": "error"}\n}\n',
  'b.mlb': '(* é *)\n$(SML_LIB)/basis/basis.mlb\nb.sml\n',
};

const WAYS: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'lone CR': (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) =>
    text.split('\n').reduce((all, line, index) => all + ['\r\n', '\r', '\n'][index % 3] + line),
  'no final newline': (text) => text.trimEnd(),
  'a trailing Ctrl-Z': (text) => `${text}\x1a`,
  'form feeds and CJK': (text) => text.replace('\t', '\f').replaceAll('é', '語'),
};

function diagnostics(save: (text: string) => string | Buffer) {
  const files = Object.entries({ ...SOURCES, ...DESCRIPTIONS }).map(([name, text]) => [`a b#é%41/${name}`, save(text)]);
  return JSON.parse(
    whither(scratch(Object.fromEntries(files)), ['check', 'a b#é%41', '--format', 'json']).stdout,
  ).diagnostics.map((diagnostic: object) => ({ ...diagnostic, fingerprint: undefined }));
}

const clean = () => diagnostics((text) => text);
let expected: unknown;

test('clean files get one diagnostic in each language', () => {
  expect((expected = clean())).toMatchObject([
    { file: 'a b#é%41/a.c', line: 7, code: 'null-dereference', severity: 'error' },
    { line: 3, code: 'uncaught-exception', exception: 'Oops' },
    { line: 4, code: 'inconsistent' },
  ]);
});

test.each(Object.keys(WAYS))('and so do files with %s', (way) => {
  expect(diagnostics(WAYS[way])).toEqual((expected ??= clean()));
});
