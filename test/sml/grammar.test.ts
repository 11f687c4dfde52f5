import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';

/** Each line, with the scope that the first occurrence of a piece of it must have (or, after a minus, lack). */
const LINES: [string, Record<string, string>][] = [
  ['(* a (* nested *) fun *) val x', { fun: 'comment.block.sml', val: 'storage.type.sml' }],
  ["fun 'a first (x :: _) = x", { "'a": 'variable.parameter.type.sml', first: 'entity.name.function.sml' }],
  ['fun x |> f = f x', { x: '- entity.name.function.sml', '|>': 'keyword.operator.sml' }],
  ["datatype ('k, 'v) tree = Leaf", { tree: 'entity.name.type.sml', Leaf: 'variable.other.enummember.sml' }],
  ['structure Queue :> QUEUE = struct', { Queue: 'entity.name.namespace.sml', ':>': 'keyword.operator.sml' }],
  ['List.map #name', { List: 'entity.name.namespace.sml', '#name': 'variable.other.property.sml' }],
  [
    '[0wxFF, ~1.5e~3, x1]',
    { '0wxFF': 'constant.numeric.sml', '~1.5e~3': 'constant.numeric.sml', x1: 'variable.other.sml' },
  ],
  [
    '"(* \\" \\q" andalso',
    { '(*': 'string.quoted.double.sml', '\\q': 'invalid.illegal.escape.sml', andalso: '- string.quoted.double.sml' },
  ],
  ['#"\\^A" handle', { '\\^A': 'constant.character.escape.sml', handle: 'keyword.control.sml' }],
  ["if' ending true", { "if'": 'variable.other.sml', ending: '- keyword.other.sml', true: 'constant.language.sml' }],
  ['"one \\', { one: 'string.quoted.double.sml' }],
  ['  \\two" raise', { two: 'string.quoted.double.sml', raise: 'keyword.control.sml' }],
];

test('the grammar gives each piece its scope', () => {
  const lines = LINES.flatMap(([line, scopes]) => [
    `   ${line}`,
    ...Object.entries(scopes).map(
      ([piece, scope]) => `// ${' '.repeat(line.indexOf(piece))}${'^'.repeat(piece.length)} ${scope}`,
    ),
  ]);
  const file = join(scratch({ 'lines.sml': ['// SYNTAX TEST "source.sml"', ...lines, ''].join('\n') }), 'lines.sml');
  const args = ['--grammar', resolve('syntaxes/sml.tmLanguage.json'), file];
  const { status, stdout, stderr } = spawnSync(resolve('node_modules/.bin/vscode-tmgrammar-test'), args, {
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toContain('successful');
});
