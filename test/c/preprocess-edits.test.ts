import { expect, test } from 'vitest';
import { Preprocessor } from '../../server/src/c/preprocess/preprocessor.js';
import { readDeclarations } from '../../server/src/c/syntax/index.js';
import { Random } from '../support/random.js';
import { preprocess, type Files } from './preprocess-support.js';

const UNITS = [
  'int f#(int *p)\n{\n  return A + M(*p, B);\n}\n',
  'void g#(void) {\n  T * x;\n#if A > 1\n  use(__LINE__);\n#else\n  none();\n#endif\n}\n',
  'struct s# {\n  T field;\n} v#;\n',
  'int broken#(void) {\n  return 1 +;\n}\n',
  'int h#(void) {\n  return M(\n{\n}\n, __COUNTER__);\n}\n',
  'void loose#(void) {\nif (A) {\n}\nafter();\n}\n',
  '/* {\n}\n*/\n',
  'typedef int T;\n',
  'int T;\n',
  '#define A 2\n',
  '#undef A\n',
  '#define B A \\\n + #\n',
  '#define M(a, b) b + a + a\n',
  '#include "a.h"\n',
  '#include "b.h"\n',
  '#ifdef A\nint yes#(void) {\n}\n#else\nint no#(void) {\n}\n#endif\n',
  '#ifndef NEVER\n',
  '#else\n',
  '#endif\n',
  '#line 500 "other.c"\n',
  '#pragma pack(2)\n',
  '#error stop\n',
];
const SCRAPS = [
  '\n',
  '\r\n',
  '\r',
  ' ',
  '{',
  '}',
  '\n}',
  '(',
  ')',
  ';',
  '\\\n',
  '\\',
  '/*',
  '*/',
  '//',
  '"',
  'M(',
  'x',
];
const HEADERS = ['', '#define A 1', '#pragma once\ntypedef long T;', 'int in_header = B;', '#if 0\n#endif\n#bad'];

function unit(random: Random) {
  return random.pick(UNITS).replace(/#(?![a-z])/g, String(random.below(5)));
}

function edit(text: string, random: Random) {
  const at = random.below(text.length + 1);
  const line = text.lastIndexOf('\n', at) + 1;
  return random.pick([
    text.slice(0, line) + unit(random) + text.slice(line),
    text.slice(0, line) + text.slice(text.indexOf('\n', line) + 1 || text.length),
    text.slice(0, at) + random.pick(SCRAPS) + text.slice(at),
    text.slice(0, at) + text.slice(at + 1),
    text.slice(line) + text.slice(0, line),
  ]);
}

/** All that later passes can see. */
function outcome(text: string, files: Files, preprocessor?: Preprocessor) {
  const source = preprocess(text, { files, preprocessor, options: { predefined: '' } });
  const declarations = readDeclarations(source).map((top) => ({
    tokens: top.tokens.map((token) => [token.text, token.file.path, token.start, token.end, token.fromMacro].join()),
    names: top.names,
    pack: top.packAt(0),
    parsed: top.parse(),
  }));
  return JSON.stringify({ findings: source.findings, skipped: source.skipped, declarations }, null, 1);
}

test.each(Array.from({ length: Number(process.env.FUZZ_RUNS ?? 1000) / 100 }, (_, seed) => seed))(
  'after each edit the result is that of a first reading (seed %i)',
  (seed) => {
    const random = new Random(seed);
    const preprocessor = new Preprocessor();
    const files: Files = { '/a.h': random.pick(HEADERS) };
    let text = Array.from({ length: 25 }, () => unit(random)).join('');
    for (let step = 0; step < 30; step++) {
      const before = text;
      if (random.oneIn(6)) files[random.pick(['/a.h', '/b.h'])] = random.pick(HEADERS);
      else text = edit(text, random);
      expect(outcome(text, files, preprocessor)).toBe(outcome(text, files));
      if (random.oneIn(3)) text = before;
    }
  },
);

test.each([
  ['a statement', 'return 2;', 'call();\nreturn 2;', ['two', 'line']],
  ['a number', 'return 2;', 'return 200;', ['two']],
  ['a brace that is not closed', 'return 2;', 'if (1) { return 2;', ['two']],
  ['a macro', '#define N 3', '#define N 30', ['one', 'three']],
  ['an #if around others', '#if 1', '#if 10', ['two']],
])('an edit of %s keeps the other declarations', (_, from, to, changed) => {
  const define = (name: string, value: string) => `int ${name}(void) {\n  return ${value};\n}\n`;
  const text = [
    `#define N 3\n${define('one', '1')}#if 1\n${define('two', '2')}`,
    `${define('three', 'N')}#endif\n${define('line', '__LINE__')}${define('last', '0')}`,
  ].join('');
  const preprocessor = new Preprocessor();
  const read = (version: string) => readDeclarations(preprocess(version, { preprocessor }));
  read(text);
  const before = read(text);
  const after = read(text.replace(from, to));
  expect(after.filter((top) => !before.includes(top)).map(({ names }) => names[0].text)).toEqual(changed);
});
