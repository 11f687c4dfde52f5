import { describe, expect, test } from 'vitest';
import type { SmlAnswers } from '../../server/src/sml/answers.js';
import { Locator } from '../../server/src/sml/locate.js';
import { Flows } from '../../server/src/sml/values/flows.js';
import { Slicer } from '../../server/src/sml/values/slices.js';
import { ClusterValues } from '../../server/src/sml/values/demand.js';
import { ValueAnalysis } from '../../server/src/sml/values/analysis.js';
import { describeValues } from '../../server/src/sml/values/description.js';
import { contains, identityOf, type Variable } from '../../server/src/sml/core/terms.js';
import { termsOf, variablesBoundBy } from '../../server/src/sml/core/walk.js';
import { check, load, PRECISIONS } from './support.js';

const result = (expression: string, precision: 'fast' | 'balanced' = 'fast') =>
  load(`val result = ${expression}`, precision).values('result');

describe('Heintze, "Set Based Analysis of ML Programs"', () => {
  test('program 1 loses the dependency between u and v, unless it is polyvariant', () => {
    const program = 'let fun mk_list (u, v) = [u, v] in mk_list (1, 2); mk_list (3, 4) end';
    expect(result(program)).toMatchObject({ samples: ['[1,2]', '[1,4]', '[3,2]', '[3,4]'], finite: true });
    expect(result(program, 'balanced')).toMatchObject({ samples: ['[3,4]'], finite: true, grammar: 'V ::= [3,4]' });
  });

  test('program 2 gives all lists of 1, 2, 3 and 4', () => {
    const values = result(`let
      fun append (x :: xs, y) = x :: append (xs, y) | append (nil, y') = y'
      fun rev (z :: zs) = append (rev zs, [z]) | rev nil = nil
    in rev [1, 2, 3, 4] end`);
    expect(values?.finite).toBe(false);
    expect(values?.samples.slice(0, 7)).toEqual(['[]', '[1]', '[2]', '[3]', '[4]', '[1,1]', '[1,2]']);
  });

  test('program 3 gives all sums of threes and fours', () => {
    const values = result(`let
      open Array
      fun cum (arr : int array) = let fun f 0 = sub (arr, 0) | f i = sub (arr, i) + f (i - 1) in f (length arr - 1) end
      val arr = array (10, 3)
    in update (arr, 6, 4); cum arr end`);
    expect(values?.grammar).toBe('V ::= 3 | 4 | V1+V\nV1 ::= 3 | 4');
  });

  test.each([
    ['Array.length (Array.array (10, 3))', 'V ::= 10'],
    ['let open Array val a = tabulate (2 + 3, fn i => i) in update (a, 0, 7); length a end', 'V ::= 2+3'],
    ['Vector.length (hd [Vector.tabulate (4, fn _ => 0)])', 'V ::= 4'],
    ['case Vector.length #[1, 2] of 0x2 => "two" | _ => "other"', 'V ::= "two"'],
    ['Array.length (Array.fromList [1, 2])', 'V ::= _'],
    ['Vector.length (Array.vector (Array.array (1, 1)))', 'V ::= _'],
  ])('an array has a set of lengths: %s', (expression, grammar) => {
    expect(result(expression)?.grammar).toBe(grammar);
  });

  test('program 4 keeps the dynamic values apart, if it is polyvariant', () => {
    const program = `
      datatype time = dynamic
      fun map f (x :: l) = f x :: map f l | map f nil = nil
      val t = [1, 2, 3]
      val d = dynamic
      val u = map (fn x => (x, d)) t
      val v = map (fn (x, y) => x) u
      val w = map (fn (x, y) => y) u`;
    const { values } = load(program);
    expect(values('val @u')?.grammar).toBe('V ::= [] | (V1,dynamic)::V\nV1 ::= 1 | 2 | 3');
    expect(values('val @v')?.grammar).toBe('V ::= [] | V1::V\nV1 ::= 1 | 2 | 3');
    expect(values('val @w')?.grammar).toBe('V ::= [] | dynamic::V');
    // Without copies the two are mixed, and only their types keep them apart.
    expect(load(program, 'fast').values('val @w')?.samples.join()).not.toContain('1');
  });

  // The scan has lost the text of these two. They are rebuilt from what the paper says of them.
  test('programs 5 and 6 lose the dependencies between occurrences, and between argument and result', () => {
    expect(result('let fun g x = [x, x] in g 1; g 2 end')?.samples).toEqual(['[1,1]', '[1,2]', '[2,1]', '[2,2]']);
    expect(result('let fun f 1 = 2 | f 2 = 3 in f 1; f 2 end')?.samples).toEqual(['2', '3']);
  });

  test('the examples of section 3: a function that is never called adds nothing', () => {
    expect(result('(fn f => (f 1, f 2)) (fn x => x)')?.samples).toEqual(['(1,1)', '(1,2)', '(2,1)', '(2,2)']);
    expect(result('(fn f => (fn u => f 1) (fn w => f 2)) (fn x => x)')?.samples).toEqual(['1']);
  });

  test('power: arithmetic is kept as constructors', () => {
    const values = result('let fun power (0, n) = 1 | power (m, n) = n * power (m - 1, n) in power (3, 4) end');
    expect(values).toMatchObject({ grammar: 'V ::= 1 | 4*V', finite: false });
    expect(values?.samples.slice(0, 3)).toEqual(['1', '4*1', '4*(4*1)']);
  });
});

test.each([
  ['let val r = ref 1 val s = ref 3 in r := 2; !r end', ['1', '2']],
  ['let exception E of string in (raise E "a") handle E s => s end', ['"a"']],
  ['SMLofNJ.Cont.callcc (fn k => if size "" > 0 then SMLofNJ.Cont.throw k 1 else 2)', ['1', '2']],
  ['case SOME 1 of SOME x => x | _ => 0', ['1']],
  ['if true andalso false then 1 else 2', ['2']],
  ['{b = SOME (SOME #"c"), a = #[(), ()]}', ['{a=#[(),()],b=SOME(SOME(#"c"))}']],
  ['((raise Fail "a") handle Fail _ => ""; (raise Fail "b") handle Fail s => s)', ['"b"']],
  ['((raise Fail "a") handle Div => "b") handle Fail s => s', ['"a"']],
  ['((raise Fail "a") handle Fail _ => "b") handle Fail s => s', ['"b"']],
  ['let fun f _ _ = raise Fail "a" in (hd (map (f 1) [1]) handle Fail s => s | Empty => "b") end', ['"a"', '"b"']],
  ['let val SOME x = NONE in x end handle Bind => 1 | Match => 2', ['1']],
  ['case (1, 2) of (1, _) => "a" | _ => "b"', ['"a"']],
  ['case (1, 2) of (1, 3) => "a" | _ => "b"', ['"b"']],
  ['let fun f _ [] = "a" | f _ _ = "b" in f 1 [] end', ['"a"']],
  ['let fun a x = x fun b x = a x fun c x = b x fun d x = c x in d 1; d 2 end', ['2']],
  ['case [1, 2] of [_] => "one" | [_, _] => "two" | _ => "many"', ['"two"']],
  ['case (true, false) of (true, true) => 1 | (true, false) => 2 | _ => 3', ['2']],
  ['case ref (SOME 1) of ref (NONE | SOME 1) => "a" | _ => "b"', ['"a"']],
  ['case #[1] of #[] => "a" | _ => "b"', ['"a"', '"b"']],
  ['(fn SOME x => x) (SOME 1) handle Match => 2', ['1']],
  ['case List.find (fn _ => true) [1] of x as SOME _ => x | NONE => SOME 2', ['SOME(1)', 'SOME(2)']],
  [
    'let fun fresh () = let exception E in (E, fn E => 1 | _ => 2) end val (e, test) = fresh () in test e end',
    ['1', '2'],
  ],
  ['(raise Fail "a"; "b") handle Fail s => s', ['"a"']],
  ['let val _ = raise Div in 1 end handle Div => 2', ['2']],
  ['(hd [1, 2], tl [1, 2], not (null []), isSome NONE, getOpt (SOME 1, 2))', ['(1,[2],false,false,1)']],
  ['(valOf NONE handle Option => 1, valOf (SOME 2) handle Option => 3)', ['(1,2)']],
  ['let fun pair a b = (a, b) val one = pair 1 in (one 2, one 3) end', ['((1,2),(1,3))']],
  ['(4 div 2 handle Div => 0, (0w1 mod 0w0; 1) handle Div => 2)', ['((4)div(2),1)', '((4)div(2),2)']],
  ['List.find (fn _ => true) [0x10]', ['NONE', 'SOME(16)']],
])('%s', (expression, samples) => {
  expect(result(expression, 'balanced')).toMatchObject({ samples, finite: true, complete: true });
});

test('a list or a match that is too large to follow exactly loses no value', () => {
  const numbers = Array.from({ length: 400 }, (_, index) => index);
  const list = `[${numbers.map((index) => (index < 399 ? 0 : 1)).join()}]`;
  expect(result(`let fun last [x] = x | last (_ :: rest) = last rest in last ${list} end`)?.samples).toContain('1');
  const rules = numbers.map((index) => (index % 2 ? `(${index}, _) => 0` : `(_, ${index}) => 0`));
  const match = `(case (size "", size "") of ${rules.join(' | ')} | (0, 1) => 1) handle Match => 2`;
  expect(result(match)?.samples).toEqual(['0', '1', '2']);
});

test('what the Basis computes is any value; what unread code gives is unknown', () => {
  expect(result('(size "a", 1)')).toMatchObject({ samples: ['(_,1)'], finite: false, complete: true });
  expect(result('SOME (Lib.get ())')).toMatchObject({ samples: ['SOME(?)'], complete: false });
  expect(load('fun exported x = [x]').values('[x]')).toMatchObject({ samples: ['[?]'], complete: false });
});

test('callees through records, datatypes, partial applications, the Basis and functors', () => {
  check(`
    fun inc n = n and dec n = n and add a b = a and unused n = n
    datatype op' = Op of {run : int -> int, undo : int -> int}
    fun run (Op {run, ...}) = run 1 (*= callees add inc *)
    val _ = app (ignore o run) [Op {run = inc, undo = dec}, Op {run = add 1, undo = unused}]
    val _ = (if size "" = 0 then SOME else Int.fromString o Int.toString) 1 (*= callees SOME o *)
    functor F (val step : int -> int) = struct val n = step 1 end (*= callees dec inc *)
    structure A = F (val step = inc) and B = F (val step = dec)
    fun exported f = f 1 (*= callees ? *)`);
});

test('a function that unread code holds may be called with anything', () => {
  check(`
    fun known () = ()
    val hook = ref known
    val _ = Lib.register hook (*= warn missing-include *) (*= callees ? *)
    val _ = !hook () (*= callees ? known *)`);
});

test('a curried call is one direct call, and why follows a callee', () => {
  const { answers, at, textOf } = load('fun add a b = a fun call f = f 1 2 val _ = (add 1 2, call add)');
  const calls = answers
    .calls()
    .map(({ span, caller, indirect, callees }) => [caller, textOf(span), indirect, callees.map(({ name }) => name)]);
  expect(calls.sort()).toEqual([
    ['(top level)', 'add', false, ['add']],
    ['(top level)', 'call', false, ['call']],
    ['call', 'f', true, ['add']],
  ]);
  expect(answers.why(...at('f 1 2'), 'add')?.map(({ span }) => textOf(span))).toEqual(['add', 'call add', 'f']);
});

test('hooks that make constraints without end are stopped, and the solution says so', () => {
  const flows = new Flows(100);
  const set = flows.holding(flows.any);
  let made = 0;
  flows.each(set, () => flows.flow(flows.construct('Next', String(made++)), set));
  expect(flows.solve()).toBe(false);
  expect(made).toBeLessThanOrEqual(100);
});

test('closures whose copies make more closures keep their callees', () => {
  check(
    `datatype knot = Knot of knot -> int -> int
    fun tie step = let fun half (Knot k) = step (fn n => k (Knot k) n) in half (Knot half) end (*= callees count half *)
    fun count again n = if n = 0 then 0 else 1 + again (n - 1) (*= callees fn *)
    val three = tie count 3`,
    'deep',
  );
});

test.each(PRECISIONS)('values and callees respect types, at %s', (precision) => {
  const chain = Array.from({ length: 10 }, (_, n) => `fun pass${n + 1} x = pass${n} x`).join(' ');
  const { values, answers } = load(
    `fun pass0 x = x ${chain}
    datatype token = Word of string | End
    fun same (n : int) = n fun shout (s : string) = s fun add (a : int) (b : bool) = a
    val number = pass10 7 and text = pass10 "a" and flag = pass10 true and real = pass10 (1.5 + 2.0) and error = pass10 Div
    val token = pass10 (Word "w") and numbers = pass10 [1] and texts = pass10 ["b"] and cell = pass10 (ref 0w1)
    val onNumbers = pass10 same and onTexts = pass10 shout and whole = pass10 add and begun = pass10 (add 2)
    val result = onNumbers 1 and others = (onTexts "c", whole 2 false, begun false)`,
    precision,
  );
  const names = ['number', 'text', 'flag', 'real', 'error', 'token', 'numbers', 'texts', 'cell', 'result'];
  expect(names.map((name) => values(`@${name} = ${name === 'result' ? 'on' : 'pass'}`)?.samples.join(' | '))).toEqual([
    '7',
    '"a"',
    'true',
    '1.5+2.0',
    'Div',
    'Word("w")',
    '[1]',
    '["b"]',
    'ref(0w1)',
    '1',
  ]);
  const called = answers.calls().flatMap(({ indirect, callees }) => (indirect ? callees.map(({ name }) => name) : []));
  expect(called.sort()).toEqual(['add', 'add', 'same', 'shout']);
});

describe('a question takes in what bears on it, the nearest first', () => {
  function samplesWithin(text: string | Record<string, string>, room: number, places: readonly string[]) {
    const { answers, at } = load(text, 'fast');
    const bindings = (answers as unknown as SmlAnswers).loaded.parts.flatMap((part) => part.bindings);
    const slicer = new Slicer(bindings);
    return places.map((place) => {
      const [file, offset] = at(place);
      const subjects = new Locator(bindings, []).subjectsAt(file, offset);
      const seeds = bindings.filter((binding) =>
        [...termsOf(binding), ...variablesBoundBy(binding).map(({ span }) => span)].some((span) =>
          contains(span, subjects.span),
        ),
      );
      const slice = slicer.sliceOf(seeds, room);
      return { ...describeValues(new ValueAnalysis(slice, 'fast'), subjects), isWhole: slice.isWhole };
    });
  }

  const files = {
    'app.mlb': 'list.sml hooks.sml main.sml',
    'list.sml': 'fun twice f x = f (f x)',
    'hooks.sml': `val hook = ref (fn () => 1) val kept = ref 2
      val own = (twice (fn _ => 3) 0, !kept) val stored = !hook () fun shared n = (n, 0) val here = shared 4`,
    'main.sml': `val () = hook := (fn () => 5) val there = shared (6 : int; (); (); (); (); 6) val other = twice (fn _ => 9) 8`,
  };
  const shown = (room: number, ...places: string[]) =>
    samplesWithin(files, room, places).map(({ samples }) => samples.join(' '));

  test('the other callers of a pure function do not, and the writers of a cell do', () => {
    expect(shown(Infinity, 'own', 'stored', 'n, 0')).toEqual(['(3,2)', '1 5', '4 6']);
  });

  test('what the declarations that find no room may pass or store is unknown', () => {
    expect(shown(5, 'stored', 'n, 0')).toEqual(['1 ?', '4 ?']);
  });

  test('with any room, an answer that is complete has every value that the program gives', () => {
    const text = `val cell = ref 1 fun put n = cell := n fun get () = !cell fun pass f = f 2
      datatype box = Box of int ref val box = Box cell fun fill (Box r) = r := 3
      val setter = let val own = ref 4 in (fn () => !own, fn n => own := n) end
      val () = pass put val () = fill box val () = #2 setter 5
      val first = get () val second = #1 setter ()`;
    const kinds = new Set<boolean>();
    for (let room = 0; room < 70; room++) {
      samplesWithin(text, room, ['first', 'second']).forEach(({ samples, complete }, index) => {
        kinds.add(complete);
        if (complete) expect(samples, `${room}`).toEqual(index === 0 ? ['1', '2', '3'] : ['4', '5']);
      });
    }
    expect(kinds.size).toBe(2);
  });

  test('an answer that is incomplete near the question is sought further, and calls are answered in batches', () => {
    const { answers, at } = load(files);
    const bindings = (answers as unknown as SmlAnswers).loaded.parts.flatMap((part) => part.bindings);
    const subjects = new Locator(bindings, []).subjectsAt(...at('stored'));
    const within = (whole: number) =>
      new ClusterValues(bindings, (program) => new ValueAnalysis(program, 'balanced'), { near: 5, whole, far: 5 });
    const ask = (values: ClusterValues) =>
      values.answer(
        [values.slicer.declarationOf(identityOf(subjects.copies[0] as Variable))],
        (analysis) => describeValues(analysis, subjects),
        ({ complete }) => complete,
      ).samples;
    expect([ask(within(1000)), ask(within(0))]).toEqual([
      ['1', '5'],
      ['1', '?'],
    ]);
    const batches = (whole: number) => [...within(whole).batches()].map(({ files }) => [...files].join(' '));
    expect(batches(1000)).toEqual(['/list.sml /hooks.sml /main.sml']);
    expect(batches(0)).toEqual(['/list.sml', '/hooks.sml', '/main.sml']);
  });
});
