import { expect, test } from 'vitest';
import { load } from './support.js';

const TYPES = 'datatype t = A | B of bool | C of t * t\n';

function remarksOn(files: string | Record<string, string>) {
  const { remarks, textOf } = load(typeof files === 'string' ? TYPES + files : files);
  return remarks.map(({ span, code, message }) =>
    code === 'redundant-match' ? `never ${textOf(span)}` : `${textOf(span)}: ${message}`,
  );
}

test.each([
  ['fun f A = 1 | f (C _) = 2', 'f: no clause matches `f (B _)`'],
  ['fun f A _ = 1 | f _ [] = 2', 'f: no clause matches `f (B _) (_ :: _)`'],
  [
    'val f = fn (A, _) => 1 | (C _, _) => 1 | (B true, _) => 2 | (_, NONE) => 3',
    'fn: no rule matches `(B false, SOME _)`',
  ],
  ['fun f x = case x of [] => 0 | _ :: _ :: _ => 1', 'case: no rule matches `[_]`'],
  ['fun f x = case x of 0 => 0 | 1 => 1', 'case: no rule matches `2`'],
  ['fun f x = case x of "" => 0', 'case: no rule matches `"a"`'],
  ['fun f x = case x of #"a" => 0', 'case: no rule matches `#"b"`'],
  ['fun f x = case x of #[] => 0 | #[_, _] => 1', 'case: no rule matches `#[_]`'],
  ['fun f x = case x of Div => 0', 'case: no rule matches the other exceptions'],
  ['fun f (x : {a : bool, b : int}) = case x of {a = true, ...} => 0', 'case: no rule matches `{a = false, ...}`'],
  ['fun f (ref (SOME x)) = x', 'f: no clause matches `f (ref NONE)`'],
  ['fun f (A | B _) = 1 | f (C _) = 2 | f _ = 3', 'never _'],
  ['fun f (true, _) = 1 | f (_, true) = 2 | f (true, true) = 3 | f _ = 4', 'never (true, true)'],
  ['fun f x = case x of 0x10 => 1 | 16 => 2 | _ => 3', 'never 16'],
  ['exception E = Div fun f x = case x of Div => 1 | E => 2 | _ => 3', 'never E'],
  ['functor F () = struct fun f A = 1 end structure X = F () and Y = F ()', 'f: no clause matches `f (B _)`'],
])('%s', (text, remark) => expect(remarksOn(text)).toEqual([remark]));

test.each([
  'fun f (A, _) = 0 | f (B true, []) = 1 | f (B false, _) = 2 | f (_, _ :: _) = 3 | f (C _, []) = 4',
  'fun f x = x handle Div => 0',
  'fun f Lib.One = 1 | f Lib.Two = 2',
  'open Lib fun f one = 1 | f two = 2',
])('nothing is said of %s', (text) => expect(remarksOn(text)).toEqual([]));

test("MLton's annotations turn them off, and a tool's output gets none", () => {
  const text = 'fun f 0 = 1 | f 0 = 2';
  expect(remarksOn({ 'a.mlb': 'ann "nonexhaustiveMatch ignore" in a.sml end', 'a.sml': text })).toEqual(['never 0']);
  expect(remarksOn({ 'a.cm': 'Group is a.lex', 'a.lex.sml': text })).toEqual([]);
});
