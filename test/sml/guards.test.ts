import { describe, expect, test } from 'vitest';
import { check, load, PRECISIONS } from './support.js';

const raisedBy = (body: string) =>
  load(
    `fun f (xs : int list, x : int option, n : int, m : int, s : string, r : int list ref, g : unit -> bool) = ${body}`,
  )
    .raises('f (')
    ?.raises.map(({ name }) => name)
    .filter((name) => name !== 'Overflow' && name !== 'Size')
    .join(' ');

test.each([
  'if null xs then 0 else hd xs + length (tl xs)',
  'if not (null xs) then List.last xs else 0',
  'not (null xs) andalso not (null (tl xs)) andalso hd (tl xs) > 0',
  'null xs orelse hd xs > 0',
  'if null xs orelse not (isSome x) then 0 else hd xs + valOf x',
  'if isSome x andalso n <> 0 then valOf x div n else 0',
  'if xs = [] then 0 else if NONE = x then 0 else hd xs + valOf x',
  'if length xs >= 2 then hd (tl xs) + List.nth (xs, 1) else 0',
  'if n > 0 then m mod n else if 0 > n then Int.quot (m, n) else 0',
  'if n + m = 0 then 0 else 1 div (n + m)',
  'let val count = length xs in if count = 0 then 0 else hd xs div count end',
  '(if null xs then OS.Process.exit OS.Process.failure else (); hd xs)',
  'if null (!r) then 0 else hd (!r)',
  'while not (null (!r)) do r := tl (!r)',
  'if null xs then fn () => 0 else fn () => hd xs',
  'case xs of [] => 0 | _ => hd xs',
  'case x of SOME _ => valOf x | NONE => 0',
  'let fun part (_, 0) = 0 | part (a, b) = a div b in part (n, m) end',
  '(chr 65, chr (n mod 256), chr (ord #"0" + n mod 10), hd [n], hd (n :: xs), valOf (SOME n), floor 2.5)',
  'let val width = 8 val table = Array.array (width, 0) in Array.sub (table, n mod width) + n div width end',
  'if 0 <= n andalso n < size s then String.sub (s, n) else String.sub ("ab", 1)',
  '(valOf Int.maxInt, IntInf.fromInt n mod 0x10000000000000000)',
  'if s = "" then #" " else String.sub (s, size s - 1)',
])('nothing comes of %s', (body) => expect(raisedBy(body)).toBe(''));

test.each([
  ['if null xs then hd xs else 0', 'Empty'],
  ['if null xs then 0 else hd (tl xs)', 'Empty'],
  ['if null xs andalso n > 0 then 0 else hd xs', 'Empty'],
  ['if isSome x orelse n > 0 then valOf x else 0', 'Option'],
  ['(if null xs then 0 else 1) + hd xs', 'Empty'],
  ['if null xs then 0 else let val xs = tl xs in hd xs end', 'Empty'],
  ['if null (!r) then 0 else (ignore (g ()); hd (!r))', 'Empty'],
  ['if not (null (!r)) andalso g () then hd (!r) else 0', 'Empty'],
  ['if null (!r) then fn () => 0 else fn () => hd (!r)', 'Empty'],
  ['if null (!r) then () else while true do r := tl (!r)', 'Empty'],
  ['if null (!r) then 0 else ((r := []; raise Div) handle Div => hd (!r))', 'Empty'],
  ['if null (!r) then 0 else ((if n > 0 then (r := []; raise Div) else 0) handle Div => hd (!r))', 'Empty'],
  ['((if null xs then raise Div else ()) handle Div => (); hd xs)', 'Empty'],
  ['(if n > 0 then () else if null xs then raise Span else (); hd xs) handle Span => 0', 'Empty'],
  ['let fun null _ = false in if null xs then 0 else hd xs end', 'Empty'],
  ['if n >= 0 then m div n else 0', 'Div'],
  ['if n = 1 then 0 else m div n', 'Div'],
  ['let fun part (1, 0) = 0 | part (a, b) = a div b in part (n, m) end', 'Div'],
  ['let val w = Word.fromInt n in if w > 0w0 then 0w1 div (w + 0w1) else 0w0 end', 'Div'],
  ['chr (n mod 257)', 'Chr'],
  ['valOf IntInf.maxInt', 'Option'],
  ['if n < size s then String.sub (s, n) else #" "', 'Subscript'],
  ['if 0 <= n andalso n <= size s then String.sub (s, n) else #" "', 'Subscript'],
  ['String.sub ("a\\n", 2)', 'Subscript'],
])('%s may still raise %s', (body, names) => expect(raisedBy(body)).toBe(names));

test.each(PRECISIONS)('the values that reach a function rule its exceptions out, at %s', (precision) => {
  check(
    `exception Off
    datatype colour = Red | Blue
    fun first xs = hd xs
    fun name Red = "red"
    fun run isOn = if isOn then 1 else raise Off
    val fine = (first [1], name Red, run true)
    val empty = first [] (*= warn uncaught-exception Empty *)
    val blue = name Blue (*= warn uncaught-exception Match *)
    val off = run false (*= warn uncaught-exception Off *)`,
    precision,
  );
});

test('values rule nothing out where code that was not read may set a reference', () => {
  const main = 'structure Main = struct val () = if !Errors.any then raise Errors.Failed else Parser.parse () end';
  const errors = 'structure Errors = struct exception Failed val any = ref false fun note () = any := true end';
  const { codes } = load({ 's.cm': 'Group is errors.sml parser.grm main.sml', 'errors.sml': errors, 'main.sml': main });
  expect(codes).toEqual(['missing-include', 'uncaught-exception Errors.Failed']);
});

describe('one cause is one warning', () => {
  const program = (comment: string) => `
    fun number text = valOf (Int.fromString text) ${comment}
    fun word text = valOf (Word.fromString text)
    val a = number "a"
    val b = number "b"
    val c = (number "3", word "x")`;
  const reported = (text: string) => {
    const { findings, textOf, lineOf } = load(text);
    return findings
      .filter(({ exception }) => exception === 'Option')
      .map(
        ({ span, minor, trace = [] }) => `${textOf(span)} ${minor ? 'hint' : 'warning'} from ${lineOf(trace[0].span)}`,
      );
  };

  test('a later declaration gets a hint, unless it has another cause', () =>
    expect(reported(program(''))).toEqual(['a warning from 2', 'b hint from 2', 'c warning from 3']));

  test('a comment at the cause silences it everywhere, and no other cause', () =>
    expect(reported(program('(* whither-ignore uncaught-exception *)'))).toEqual(['c warning from 3']));

  test('a comment at one declaration leaves the warning to the next', () =>
    expect(reported(program('').replace('"a"', '"a" (* whither-ignore uncaught-exception *)'))).toContain(
      'b warning from 2',
    ));
});

test('what only unread code, or a closed standard stream, could raise is a hint', () => {
  const { findings } = load(`
    exception Absent and Stop
    val table = Table.make (16, Absent)
    val () = Table.app (fn _ => raise Stop)
    fun update change (table, key) = Table.store (table, key, change (Table.fetch (table, key)))
    val remove = update (fn (_ : int) => raise Span)`);
  expect(findings.flatMap(({ exception, minor }) => (exception ? `${exception} ${minor}` : []))).toEqual([
    'Absent true',
    'Stop false',
  ]);
  check(`
    val log = TextIO.stdErr
    fun say stream text = TextIO.output (stream, text)
    val () = (TextIO.flushOut log; say TextIO.stdOut "a"; say log "b")`);
});

test("the range of times, and the decoding of a parser's tables, are hints", () => {
  const table = 'fun at n = String.sub ("ab", n) val first = at 2';
  const elapsed = 'val elapsed = Time.- (Time.now (), Time.zeroTime)';
  expect(load({ 'parser.grm.sml': table, 'main.sml': elapsed }).codes).toEqual([]);
  expect(load({ 'parser.sml': table }).codes).toEqual(['uncaught-exception Subscript']);
});

describe.each(PRECISIONS)('a trace at %s', (precision) => {
  test.each([
    [
      'goes back through a function that raises what it is given',
      `exception Parse fun report e = case e of Parse => 0 | other => raise other
       fun ratio n = 10 div n fun run n = ratio n handle e => report e val top = run 0`,
      ['div', 'ratio', 'raise other', 'report', 'run', 'top'],
    ],
    [
      'follows a function that is kept in data',
      `datatype task = Task of {run : unit -> unit} fun fail () = raise Div fun other () : unit = raise Div
       val tasks = ref [Task {run = fn () => fail ()}] fun start (Task {run}) = run () val top = app start (!tasks)`,
      ['raise Div', 'fail', 'fn', 'run', 'app', 'top'],
    ],
    [
      'follows one stored function into another, and not into one that the call does not run',
      `val inner : (int -> int) ref = ref (fn n => n) val outer : (int -> int) list ref = ref []
       fun ratio n = 1 div n val spare = ref (fn n => ratio n + 1)
       fun twice k n = k * !inner n val () = (inner := ratio; outer := [twice 2]) val top = hd (!outer) 0`,
      ['div', 'ratio', '!', 'twice', 'hd', 'top'],
    ],
    [
      'finds the call of a stored function, however many others lie on the way',
      `val hook : (int -> int) ref = ref (fn n => n) fun c0 (n : int) = !hook n
       ${Array.from({ length: 50 }, (_, index) => `fun c${index + 1} n = c${index} n`).join(' ')}
       val () = hook := (fn n => hd [] + n) val top = c50 1`,
      ['hd', 'fn', '!', ...Array.from({ length: 51 }, (_, index) => `c${index}`), 'top'],
    ],
    [
      'goes through a closure that a polymorphic function has made',
      `fun both (f, g) = fn x => g (f x) val inverse = both (fn n => 1 div n, Int.toString) val top = inverse 0`,
      ['div', 'fn', 'f', 'fn', 'inverse', 'top'],
    ],
    [
      'follows a Basis function that is given another name, or kept',
      `val first : int list -> int = hd val pick = ref first fun run xs = !pick xs val top = run []`,
      ['hd', '!', 'run', 'top'],
    ],
    [
      'ends at the Basis function that calls a value',
      `fun ratio k n = k div n fun all ns = let val each = ratio 1 in map each ns end
       val step = ref all fun run ns = !step ns val top = run [0]`,
      ['div', 'ratio', 'map', 'all', '!', 'run', 'top'],
    ],
    [
      'ends at the call of what the Basis has composed',
      `fun text ns = map (chr o size o concat) ns fun run () = text [List.tabulate (300, fn _ => "a")] val top = run ()`,
      ['chr', 'map', 'text', 'run', 'top'],
    ],
    [
      'finds the call of a stored function behind a handler that raises again',
      `val hook = ref (fn () => 1 div 0) fun fire () = !hook ()
       fun guarded () = fire () handle e as Div => raise e | _ => 0 val top = guarded ()`,
      ['div', 'fn', '!', 'fire', 'raise e', 'guarded', 'top'],
    ],
    [
      'goes on past a polymorphic call, which fits any function',
      `fun apply f x = f x val hook = ref (fn n => 1 div n) fun c0 (s : string) = !hook (size s)
       ${Array.from({ length: 30 }, (_, index) => `fun c${index + 1} s = c${index} s`).join(' ')}
       val job = ref c30 val top = apply (!job) ""`,
      ['div', 'fn', '!', ...Array.from({ length: 31 }, (_, index) => `c${index}`), 'f', 'apply', 'top'],
    ],
    [
      'follows a function through those that combine it',
      `datatype 'a parser = P of string -> 'a fun run (P p) text = p text fun lift f (P p) = P (fn text => f (p text))
       val first = P (fn text => String.sub (text, 0)) val top = run (lift ord first) ""`,
      ['String.sub', 'fn', 'p', 'run', 'top'],
    ],
    [
      'begins where an exception is made',
      'exception Gone val saved = ref Gone fun again () : unit = raise !saved val top = again ()',
      ['Gone', 'raise !saved', 'again', 'top'],
    ],
  ])('%s', (_, text, steps) => {
    const { findings, textOf } = load(text, precision);
    const trace = findings.find(({ minor, exception }) => exception && !minor)?.trace;
    expect(trace?.map(({ span }) => textOf(span))).toEqual(steps);
  });
});
