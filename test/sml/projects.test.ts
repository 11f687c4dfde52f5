import { describe, expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { generateProgram } from './generated/programs.js';
import { load, PRECISIONS, Project } from './support.js';

const STACK = 'structure Stack = struct exception Underflow fun pop [] = raise Underflow | pop (x :: _) = x end';
const MAIN = 'val top = Stack.pop (rev [])';
const UNDERFLOW = ['uncaught-exception Stack.Underflow'];

describe('where files come from', () => {
  test('an ML Basis file orders, hides and renames', () => {
    const files = {
      'app.mlb': '$(SML_LIB)/basis/basis.mlb (* c *) basis B = bas lib/lib.mlb end ann "x" in open B "main.sml" end',
      'lib/lib.mlb': 'local z.sml in structure Stack = Inner end',
      'lib/z.sml': `${STACK.replace('Stack', 'Inner')} val secret = 1`,
      'main.sml': `${MAIN} val leak = secret`,
      'unlisted.sml': 'val = =',
    };
    expect(load(files).codes).toEqual(['type-error', 'uncaught-exception Inner.Underflow']);
  });

  test("a compiler's own primitives are unread code", () => {
    expect(load({ 'a.mlb': 'local _prim in main.sml end', 'main.sml': 'val n = Primitive.one' }).codes).toEqual([]);
  });

  test('a CM file is put in order, under its conditions', () => {
    const cm =
      'Library structure Main is\n$/basis.cm\nmain.sml : sml\n#if defined(OPSYS_WIN32) || SMLNJ_VERSION < 110\nold.sml\n#else\nstack.sml\n#endif\n';
    expect(load({ 'sources.cm': cm, 'main.sml': MAIN, 'stack.sml': STACK }).codes).toEqual(UNDERFLOW);
  });

  test('a CM library shows only what it exports', () => {
    const files = {
      'app.cm': 'Group is $/basis.cm lib/lib.cm main.sml',
      'lib/lib.cm': 'Library (1.0) structure Stack is stack.sml list.sml',
      'lib/stack.sml': STACK,
      'lib/list.sml': 'structure List = struct end structure Secret = struct end',
      'main.sml': `${MAIN} val n = List.length [] structure Leak = Secret`,
    };
    expect(load(files).codes).toEqual(['type-error', ...UNDERFLOW]);
    expect(load(files).findings[0].message).toBe('the structure `Secret` is not declared at this point');
    const all = load({ ...files, 'lib/lib.cm': 'Library source(-) is stack.sml list.sml' });
    expect(all.findings[0].message).toBe('`List` has no value `length`');
  });

  test('a file that two projects list is read again only where its imports are others', () => {
    const { codes, answers } = load({
      'a.mlb': 'one.sml shared.sml fails.sml a.sml',
      'b.mlb': 'two.sml shared.sml fails.sml b.sml',
      'one.sml': 'structure Tokens = struct datatype t = A end',
      'two.sml': 'structure Tokens = struct datatype t = B end',
      'shared.sml': 'structure Show = struct fun show (_ : Tokens.t) = "" end',
      'fails.sml': 'val none : int = hd []',
      'a.sml': 'val a = Show.show Tokens.A',
      'b.sml': 'val b = Show.show Tokens.B',
    });
    expect(codes).toEqual(['uncaught-exception Empty']);
    expect(answers.statistics()['Standard ML files elaborated']).toBe(7);
  });

  test('a fault in a file that no build compiles is a hint', () => {
    const faults = (files: Record<string, string>) =>
      load(files).findings.map(({ span, code, minor }) => `${span.file} ${minor ? 'hint' : code}`);
    const wrong = (name: string) => `structure ${name} = struct val n : int = "" end`;
    const members = { 'main.sml': 'structure Main = Used', 'used.sml': wrong('Used'), 'old.sml': wrong('Old') };
    expect(faults({ ...members, 'a.cm': 'Library structure Main is main.sml used.sml old.sml' })).toEqual([
      '/used.sml type-error',
      '/old.sml hint',
    ]);
    expect(faults({ ...members, 'a.cm': 'Group is main.sml used.sml old.sml' })).toContain('/old.sml type-error');
    expect(faults({ 'lib/a.mlb': '', 'lib/sub/old.sml': wrong('Old'), 'own.sml': wrong('Own') })).toEqual([
      '/lib/sub/old.sml hint',
      '/own.sml type-error',
    ]);
  });

  test('where a CM file stands beside an ML Basis file, a long name finds what only SML/NJ has', () => {
    const text =
      'val s = String.concatWithMap "," Int.toString [1] local open Array List in fun at (a : int array) = sub (a, 0) end';
    const files = { 'app.mlb': 'main.sml', 'main.sml': text };
    const project = new Project();
    expect(project.load(files).codes).toEqual(['type-error']);
    expect(project.load({ ...files, 'app.cm': 'Group is main.sml' }).codes).toEqual([]);
  });

  test('an undeclared module is an error only where no library can declare it', () => {
    const text = 'val n = Lsit.length [] + Lsit.length []';
    expect(load(text).codes).toEqual(['missing-include']);
    expect(load({ 'app.mlb': 'main.sml', 'main.sml': text }).codes).toEqual(['type-error']);
    expect(load(`${text} structure Lsit = List`).codes).toEqual(['type-error']);
    expect(load({ 'app.mlb': 'main.sml', 'main.sml': 'open INetSock Signals' }).codes).toEqual([
      'missing-include',
      'missing-include',
    ]);
  });

  test('use loads a file in the middle of another, once', () => {
    const files = {
      'build.sml': `infix 1 |>; app use ["src/pipe.sml", "src/stack.sml"]; val top = [] |> Stack.pop`,
      'src/pipe.sml': 'fun x |> f = f x; use "build.sml";',
      'src/stack.sml': STACK,
    };
    expect(load(files).codes).toEqual(UNDERFLOW);
  });

  test('loose files are ordered by what they use, and unrelated ones do not see each other', () => {
    const files = {
      'a.sml': `${MAIN} val n = hd' [length [1]]`,
      'b.sml': 'fun isRed Red = true',
      'c.sml': 'fun next Green = Green + 1',
      'm.sml': "fun hd' _ = 0 datatype colour = Red | Green",
      'other.sml': 'val length = 3 datatype t = top',
      'z.sml': STACK,
    };
    const { codes, raises } = load(files);
    expect(codes).toEqual(UNDERFLOW);
    expect(raises('isRed')?.raises.map(({ name }) => name)).toEqual(['Match']);
  });

  test('a missing library is one diagnostic, and what it gives is unknown', () => {
    const { codes, raises } = load({
      'app.mlb': '$(SML_LIB)/maps/maps.mlb main.sml',
      'main.sml': `
        structure M : ORD_MAP = RedBlackMapFn (struct type ord_key = int val compare = Int.compare end)
        open Format
        structure Page : sig val WIDTH : int end = struct val WIDTH = 80 end
        fun find (table : int M.map) = format "%d" [INT (M.lookup (table, 1) >>= 2)] handle NotFound => ""`,
    });
    expect(codes).toEqual(['missing-include']);
    expect(raises('find')?.complete).toBe(false);
  });

  test('a faulty description is reported where it fails, and groups may include each other', () => {
    const { findings, textOf } = load({ 'app.mlb': 'local a.sml end', 'a.sml': '' });
    expect(findings.map(({ span, message }) => [textOf(span), message])).toEqual([
      ['end', 'expected `in`, but found `end`'],
    ]);
    expect(
      load({ 'a.mlb': 'b.mlb main.sml', 'b.mlb': 'a.mlb stack.sml', 'main.sml': MAIN, 'stack.sml': STACK }).codes,
    ).toEqual(UNDERFLOW);
  });
});

describe('edits', () => {
  const files = {
    'app.mlb': 'stack.sml main.sml',
    'stack.sml': `${STACK} fun plain (n : int) = n`,
    'main.sml': `${MAIN} val same = plain 1`,
  };
  const edit = (from: string, to: string) => {
    const project = new Project();
    project.load(files);
    const after = project.load({ ...files, 'stack.sml': files['stack.sml'].replace(from, to) });
    const statistics = after.answers.statistics();
    return { ...after, redone: [statistics['Standard ML files elaborated'], statistics['Standard ML files inferred']] };
  };

  test('an edit in a body redoes one file, and later files still see its effect and its new places', () => {
    const { redone, codes, answers, at } = edit('fun plain (n : int) = n', '\n\nfun plain (n : int) = n div (n - 1)');
    expect(redone).toEqual([1, 1]);
    expect(codes).toEqual([...UNDERFLOW, 'uncaught-exception Div']);
    expect(answers.definitionAt(...at('plain 1'))?.start).toBe(at('plain (n')[1]);
  });

  test('idle time simplifies each file once, so that the next edit links fewer constraints', () => {
    const chain = 'fun a (n : int) = n div n fun b n = map (fn m => a m) (map a [n])';
    const linked = (isPrepared: boolean) => {
      const project = new Project();
      project.load({ 'a.sml': '', 'b.sml': '' });
      const { answers } = project.load({ 'a.sml': chain, 'b.sml': '' });
      while (isPrepared && answers.prepare());
      const after = project.load({ 'a.sml': chain, 'b.sml': 'val x = b 0' });
      expect(after.codes).toEqual(['uncaught-exception Div']);
      return after.answers.statistics()['exception constraints'];
    };
    expect(linked(true)).toBeLessThan(linked(false));
  });

  test('an edit of a type redoes the files that use it', () => {
    const { redone, codes } = edit('n : int', 'n : string');
    expect(redone).toEqual([2, 2]);
    expect(codes).toContain('type-error');
  });

  test('an edit in a functor redoes its own application, and not those beside it', () => {
    const all = {
      'app.mlb': 'f.sml g.sml main.sml',
      'f.sml': 'functor F () = struct fun f (n : int) = n end',
      'g.sml': 'functor G (val f : int -> int) = struct fun g (n : int) = f n end',
      'main.sml': 'local structure A = F () in structure B = G (A) end val n = B.g 1 structure Leak = A',
    };
    const project = new Project();
    expect(project.load(all).codes).toEqual(['type-error']);
    const { answers, codes, values } = project.load({
      ...all,
      'f.sml': all['f.sml'].replace('= n', '= 2 div (n - 1)'),
    });
    expect(answers.statistics()['Standard ML files elaborated']).toBe(2);
    expect(codes).toEqual(['type-error', 'uncaught-exception Div']);
    expect(values('n = B')?.samples).toEqual(['(2)div(1-1)']);
  });

  describe('in a program that is one application', () => {
    const nested = {
      'app.mlb': 'leaf.sml middle.sml other.sml idle.sml top.sml main.sml',
      'leaf.sml': 'functor Leaf (val limit : int) = struct exception Big fun check (n : int) = n end',
      'middle.sml':
        'functor Middle () = struct datatype t = T of int structure L = Leaf (val limit = 2) fun run (T n) = L.check n + 0 end',
      'other.sml': 'functor Other () = struct fun first xs = hd xs end',
      'idle.sml': 'functor Idle () = struct structure L = Leaf (val limit = 1) fun spare n = L.check n end',
      'top.sml': 'functor Top () = struct structure M = Middle () structure O = Other () val r = M.run (M.T 3) end',
      'main.sml': 'structure Main = Top ()',
    };
    const EDITS: [file: keyof typeof nested, from: string, to: string][] = [
      ['leaf.sml', '= n end', '= if n > limit then raise Big else n end'],
      ['leaf.sml', 'functor', '\n\nfunctor'],
      ['leaf.sml', '(n : int)', '(n : string)'],
      ['leaf.sml', 'exception Big', 'exception Big of int'],
      ['middle.sml', '+ 0', '+ 1 div (n - 3)'],
      ['middle.sml', 'limit = 2', 'limit = 7'],
      ['middle.sml', 'L.check n', 'L.check ('],
      ['other.sml', 'hd xs', 'valOf xs'],
      ['top.sml', 'M.T 3', 'M.T (O.first [])'],
    ];

    test('an edit of an expression redoes its file and its own expansion', () => {
      const project = new Project();
      project.load(nested);
      const { answers, codes } = project.load({
        ...nested,
        'middle.sml': nested['middle.sml'].replace('+ 0', 'div 0'),
      });
      expect(codes).toEqual(['uncaught-exception Div']);
      expect(answers.statistics()).toMatchObject({
        'Standard ML files elaborated': 2,
        'Standard ML files inferred': 2,
      });
    });

    test('any series of edits gives the answers of a cold start', () => {
      const [project, random] = [new Project(), new Random(19)];
      const shown = ({ findings, raises, values, answers, at }: ReturnType<typeof load>) => [
        findings,
        ['run (T', 'spare', 'check (n'].map(raises),
        values('r = M'),
        answers.definitionAt(...at('M.@run')),
      ];
      const made = new Set<(typeof EDITS)[number]>();
      for (let step = 0; step < 80; step++) {
        const edit = random.pick(EDITS);
        if (!made.delete(edit)) made.add(edit);
        const files = { ...nested };
        for (const [file, from, to] of made) files[file] = files[file].replace(from, to);
        expect(shown(project.load(files)), JSON.stringify([...made])).toEqual(shown(load(files)));
      }
    });
  });

  test('a type that a nested functor makes may not reach a variable that is older', () => {
    const functors = 'functor F () = struct datatype s = S end functor G () = F ()';
    const text = 'local val a = ref nil structure R = G () in val () = a := [R.S] end';
    expect(load(`${functors} ${text}`).codes).toEqual(['type-error']);
  });

  test('an expansion knows the types that were declared just before it', () => {
    const { values } = load(`
      functor Pick (type t val first : t) = struct fun pick x = x val chosen = pick first end
      functor Outer () = struct datatype own = Own structure P = Pick (type t = own val first = Own) val result = P.chosen end
      structure Done = Outer ()`);
    expect(values('result')).toMatchObject({ samples: ['Own'], complete: true });
  });

  test('a constant counts in other files, until an edit changes it', () => {
    const project = new Project();
    const raised = (size: number) =>
      project
        .load({
          'app.mlb': 'size.sml use.sml',
          'size.sml': `val slots = ${size}`,
          'use.sml': 'fun slot n = n mod slots',
        })
        .raises('slot n')
        ?.raises.map(({ name }) => name);
    expect([8, 0, 4].map(raised)).toEqual([[], ['Div'], []]);
  });

  test('a type that is still open stays so across the application of a functor', () => {
    const main = 'functor F () = struct end val cell = ref [] structure A = F () val () = cell := [1]';
    expect(load({ 'app.mlb': 'main.sml', 'main.sml': main }).codes).toEqual([]);
  });

  test('values are solved again only for the files that are connected to an edit', () => {
    const all = { 'id.sml': 'fun id x = x', 'one.sml': 'val one = id 1', 'other.sml': 'val other = 5' };
    const project = new Project();
    const ask = (texts: typeof all) => {
      const { answers, values } = project.load(texts);
      const samples = ['x = x', 'other ='].flatMap((text) => values(text)?.samples);
      return [...samples, answers.statistics()['Standard ML files solved for values']];
    };
    expect(ask(all)).toEqual(['1', '5', 3]);
    expect(ask({ ...all, 'other.sml': 'val other = 6' })).toEqual(['1', '6', 1]);
    expect(ask({ ...all, 'other.sml': 'val other = 6', 'one.sml': 'val one = id 2' })).toEqual(['2', '6', 2]);
  });

  test.each(PRECISIONS)('settled equals fresh, at precision %s', (precision) => {
    const random = new Random(7);
    const lines = generateProgram(3, 70).map(({ text }) => text);
    const project = new Project(precision);
    for (let round = 0; round < 12; round++) {
      const index = 10 + random.below(lines.length - 10);
      lines[index] = lines[index].replace(
        random.pick([/\b1\b/, /\bint\b/, /\bSpan\b/, /then/]),
        (word) => ({ '1': '(raise Chr)', int: 'exn', Span: 'Domain' })[word] ?? ' then',
      );
      const parts = lines.join('\n').split(/\n(?=val _)/);
      const split = Object.fromEntries(parts.map((text, part) => [`f${part}.sml`, text]));
      const all = { ...split, 'all.mlb': Object.keys(split).join(' ') };
      const [settled, fresh] = [project.load(all), load(all, precision)];
      const texts = ({ findings }: typeof fresh) => findings.map((finding) => JSON.stringify(finding)).sort();
      expect(texts(settled)).toEqual(texts(fresh));
      expect(settled.answers.calls()).toEqual(fresh.answers.calls());
      if (round % 3 === 0) while (settled.answers.prepare());
    }
  });
});

test('go to definition, for each kind of name', () => {
  const { answers, at } = load({
    'a.sml':
      'signature S = sig type t val x : t end structure A : S = struct datatype t = C val x = C end functor F () = A',
    'b.sml': 'structure B : S = F () val y : A.t = A.x fun id z = z',
  });
  const pairs = [
    ['B : @S', 'S = sig'],
    ['F () val', 'F () = A'],
    ['A.@t', 't = C'],
    ['A.x', 'A : S'],
    ['A.@x', 'x = C'],
    ['x = @C', 'C val'],
    ['z = @z', 'z = z'],
  ];
  for (const [use, declaration] of pairs) {
    const span = answers.definitionAt(...at(use));
    expect([span?.file, span?.start], use).toEqual(at(declaration));
  }
});

test('a later clause answers for its function, and a constructor in a pattern gives its type', () => {
  const { answers, at, raises } = load("datatype 'a t = A | B of 'a fun f A = hd [] | f (B x) = x");
  expect(raises('| @f')).toMatchObject({ name: 'f', type: "'a t -> 'a", span: { start: at('| @f')[1] } });
  expect(raises('(@B x')).toBeUndefined();
  expect(answers.noteAt(...at('(@B x'))?.title).toBe("B : 'a -> 'a t");
});
