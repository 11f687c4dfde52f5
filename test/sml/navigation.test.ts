import { expect, test } from 'vitest';
import { canNavigate, type DeclaredSymbol } from '../../server/src/analysis/navigation.js';
import { load, Project } from './support.js';

const FILES = {
  'app.mlb': 'stack.sml main.sml',
  'stack.sml': `signature STACK = sig type t exception Underflow val pop : t -> int end
functor Stack () :> STACK = struct
  datatype t = Nil | Cons of int * t
  exception Underflow
  fun pop Nil = raise Underflow
    | pop (Cons (top, _)) = top
end`,
  'main.sml': `structure A = Stack () and B = Stack ()
infix ++
local fun a ++ b = A.pop a + B.pop b in
val (one, SOME two) = (1, SOME 2) and add = op ++ end
fun pop top = top`,
};

function navigation({ answers, at, lineOf, textOf }: ReturnType<typeof load>) {
  if (!canNavigate(answers)) throw new Error('Standard ML answers for names');
  const references = (text: string, withDeclaration = true) =>
    answers.referencesAt(...at(text), withDeclaration).map((span) => `${span.file}:${lineOf(span)} ${textOf(span)}`);
  return { answers, references, textOf };
}

test("references cross files and a functor's expansions, and leave out other things of the name", () => {
  const { references } = navigation(load(FILES));
  const uses = ['/main.sml:3 A.pop', '/main.sml:3 B.pop'];
  expect(references('A.@pop')).toEqual([...uses, '/stack.sml:5 pop', '/stack.sml:6 pop']);
  expect(references('val @pop', false)).toEqual([...uses, '/stack.sml:6 pop']);
  expect(references('(@top, _)', false)).toEqual(['/stack.sml:6 top']);
  expect(references('@Nil =')).toEqual(['/stack.sml:3 Nil', '/stack.sml:5 Nil']);
  expect(references('@A = Stack')).toEqual(['/main.sml:1 A', '/main.sml:3 A']);
});

test('references follow a declaration that has moved in a file whose users were not redone', () => {
  const project = new Project();
  const files = { 'a.sml': 'fun f x = x', 'b.sml': 'val y = f 1' };
  project.load(files);
  const { references } = navigation(project.load({ ...files, 'a.sml': '\n\nfun f x = x' }));
  expect(references('fun @f')).toEqual(['/a.sml:3 f', '/b.sml:1 f']);
});

test('the outline has what is declared outside expressions', () => {
  const { answers, textOf } = navigation(load(FILES));
  const show = (symbols: readonly DeclaredSymbol[]): string =>
    symbols
      .map(
        ({ kind, selection, children }) =>
          `${kind} ${textOf(selection)}${children.length > 0 ? ` (${show(children)})` : ''}`,
      )
      .join(', ');
  expect(show(answers.symbolsIn('/stack.sml'))).toBe(
    'interface STACK (type t, exception Underflow, function pop), ' +
      'module Stack (type t (constructor Nil, constructor Cons), exception Underflow, function pop)',
  );
  const main = answers.symbolsIn('/main.sml');
  expect(show(main)).toBe('module A, module B, function ++, variable one, variable two, function add, function pop');
  expect(main.slice(-1).map(({ whole, detail }) => [textOf(whole), detail])).toEqual([
    ['fun pop top = top', "'a -> 'a"],
  ]);
});
