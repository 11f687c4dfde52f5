import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, load, PRECISIONS } from './support.js';

describe.each(PRECISIONS)('at precision %s', (precision) => {
  test.each(readdirSync('test/sml/programs'))('%s', (name) =>
    check(readFileSync(`test/sml/programs/${name}`, 'utf8'), precision),
  );

  test("the thesis's substFail: Fail is filtered, and the exception in it is raised", () => {
    check(
      `exception Subscript
      exception Other
      exception Fail of exn
      val substFail = fn f => fn d => (f d) handle x => case x of Fail (y) => raise y | z => raise z
      fun throw e : int = raise e
      val a = substFail throw (Fail Subscript) (*= warn uncaught-exception Subscript *)
      val b = substFail throw Other (*= warn uncaught-exception Other *)
      val c = substFail (fn n => n) 1`,
      precision,
    );
  });

  test('a handler subtracts only what it surely catches', () => {
    check(
      `exception Code of int option
      exception Alias = Code
      fun go n : int = raise Code n
      fun some n = go n handle Code (SOME _) => 0 (*= raises some: Code *)
      fun both n = go n handle Code (SOME _) => 0 | Code NONE => 1 (*= raises both: *)
      fun either n = go n handle (Code (SOME _) | Code NONE) => 0 (*= raises either: *)
      fun alias n = go n handle Alias _ => 0 (*= raises alias: *)
      fun again n = (go n + hd []) handle e as Code _ => raise e | _ => 0 (*= raises again: Code *)
      exception Code of int option
      fun shadowed n = go n handle Code _ => 0 (*= raises shadowed: Code *)`,
      precision,
    );
  });

  test('an exception declared in a function is new at each call', () => {
    check(
      `fun search xs = (*= raises search: *)
        let exception Found of int
            fun visit x = if x > 0 then raise Found x else ()
        in (app visit xs; List.app (fn x => raise Found x) xs; 0) handle Found x => x end
      fun nest (n, earlier) = (*= raises nest: Mine *)
        let exception Mine
        in if n = 0 then (earlier () handle Mine => ()) else nest (n - 1, fn () => raise Mine) end
      fun leak (n, earlier) = (*= raises leak: Mine *)
        let exception Mine
        in case earlier of
             SOME e => ((raise e) handle Mine => ())
           | NONE => leak (n, SOME ((raise Mine) handle e => e))
        end`,
      precision,
    );
  });

  test('exceptions travel in references, arrays, vectors and closures', () => {
    check(
      `exception A and B and C
      val cell = ref A
      val slots = Array.array (1, fn () => ())
      fun fromCell () : unit = raise !cell (*= raises fromCell: A B *)
      fun fromSlot n = Array.sub (slots, n) () (*= raises fromSlot: C Subscript *)
      fun fromVector () : unit = case #[B] of #[e] => raise e | _ => () (*= raises fromVector: B *)
      fun arm () = (cell := B; ArraySlice.modify (fn _ => fn () => raise C) (ArraySlice.full slots))
      fun later x = (hd x; fn () => raise A)
      fun early x = ignore (later x) (*= raises early: Empty *)`,
      precision,
    );
  });

  test('a function that meets another in one place raises no more in the others', () => {
    check(
      `fun a _ = raise Div fun b _ = raise Empty
      val both : (int -> int) list = [a, b]
      fun onlyA () : int = a 1 (*= raises onlyA: Div *)`,
      precision,
    );
  });

  test("an object's methods keep their own exceptions", () => {
    check(
      `datatype stack = Stack of {push : int -> stack, pop : unit -> int * stack, size : int}
      fun make xs = Stack {push = fn x => make (x :: xs), pop = fn () => (hd xs, make (tl xs)), size = length xs}
      fun pushed x = let val Stack {push, ...} = make [] in push x end (*= raises pushed: *)
      fun popped x = let val Stack {pop, ...} = pushed x in pop () end (*= raises popped: Empty *)`,
      precision,
    );
  });

  test('a function too large for a scheme is still used at several types', () => {
    check(
      `exception A
      fun big f x = (${'f x handle Div => f x; '.repeat(400)} x)
      fun first () = #1 (big ignore (fn () => raise A, 1)) () (*= raises first: A *)
      fun second () = hd (big ignore [fn () => ()]) () (*= raises second: Empty *)`,
      precision,
    );
  });

  test('what comes from a library that was not read is unknown', () => {
    check(
      `fun direct x = Lib.run x (*= raises direct: ? *) (*= warn missing-include *)
      val kept = Lib.make ()
      fun through x = List.map kept x (*= raises through: ? *)
      fun caught x = Lib.run x handle _ => 0 (*= raises caught: *)
      fun foreign x = hd x handle Lib.Error => 0 (*= raises foreign: Empty *)
      datatype holder = Hold of Lib.callback
      fun held (Hold f) : unit = f () (*= raises held: ? *)
      fun hold (f : Lib.callback) = Hold f
      fun keeps () = ignore (hold (fn () => raise Div)) (*= raises keeps: *)
      fun hands (f : Lib.callback) = Lib.run f
      fun runs () : unit = hands (fn () => raise Div) (*= raises runs: Div ? *)
      exception Carrier of exn
      fun inside x : unit = (Lib.run x; ()) handle Carrier e => raise e | _ => () (*= raises inside: ? *)`,
      precision,
    );
  });
});

test('Match and Bind come from exhaustiveness', () => {
  check(`
    datatype t = A | B of bool
    fun nested (A, _) = 0 | nested (B true, []) = 1 | nested (B false, _) = 2 | nested (_, _ :: _) = 3 (*= raises nested: *)
    fun gap (A, _) = 0 | gap (B true, []) = 1 | gap (_, _ :: _) = 3 (*= raises gap: Match *)
    fun curried A true = 0 | curried (B _) _ = 1 | curried _ false = 2 (*= raises curried: *)
    fun digits 0 = 0 | digits 1 = 1 (*= raises digits: Match *)
    fun fields ({a = true, ...} : {a : bool, b : int}) = 0 | fields {a = false, b} = b (*= raises fields: *)
    fun deref (ref x) = x (*= raises deref: *)
    fun name Div = "" (*= raises name: Match *)
    val (x, {y}) = (1, {y = 2})
    val z :: _ = tl (rev [1]) (*= warn uncaught-exception Bind *)`);
});

test('Div needs a divisor that may be zero, and Overflow a bounded integer', () => {
  const { raises } = load(`
    fun literal n = Int.rem (n div 2 mod ~3, 0x10)
    fun zero n = n mod 0
    fun words w = w * w div 0w2
    fun reals r = r * 2.0
    fun large (n : IntInf.int) = n * n
    fun sum n = n + 1`);
  const names = ['literal', 'zero', 'words', 'reals', 'large', 'sum'].map((name) =>
    raises(name)?.raises.map((each) => each.name),
  );
  expect(names).toEqual([[], ['Div'], [], [], [], ['Overflow']]);
});

test('a curried Basis function may raise before its last argument', () => {
  check('val trim = Substring.triml ~1 (*= warn uncaught-exception Subscript *)\nval first = map hd');
});

test('Overflow, Size and a failing print are minor', () => {
  const { findings } = load('val a = 1 + 1 val b = "a" ^ "b" val c = print "c" val d = (print "d"; TextIO.openIn "d")');
  expect(findings.map(({ exception, minor }) => [exception, minor])).toEqual([
    ['Overflow', true],
    ['Size', true],
    ['Io', true],
    ['Io', false],
  ]);
});

test('only the standard streams are taken to work', () => {
  const { findings } = load(`
    val a = TextIO.output (TextIO.stdErr, "a") val b = TextIO.flushOut TextIO.stdOut
    fun write stream = TextIO.output (stream, "c")
    val c = write (TextIO.openOut "c" handle _ => TextIO.stdOut)`);
  expect(findings.map(({ minor }) => minor)).toEqual([true, true, false]);
});

test('each precision tells apart what the one before it merges', () => {
  const program = `
    exception A and B
    datatype two = First of unit -> unit | Second of unit -> unit
    fun backwards flag = let val (a, b) = (fn x => x) (A, B) in ignore (if flag then a else b); raise a end
    fun apart flag = case if flag then First (fn () => raise A) else Second (fn () => raise B) of First f => f () | _ => ()`;
  const counts = PRECISIONS.map((precision) =>
    ['backwards', 'apart'].map((name) => load(program, precision).raises(name)?.raises.length),
  );
  expect(counts).toEqual([
    [2, 2],
    [1, 2],
    [1, 1],
  ]);
});

test('two tables keep their own exceptions', () => {
  check(`
    exception A and B
    datatype 'a table = Table of {absent : exn, rows : 'a list ref}
    fun make absent = Table {absent = absent, rows = ref []}
    fun find (Table {absent, rows}) = case !rows of x :: _ => x | [] => raise absent
    val a : int table = make A
    val b : int table = make B
    fun fromA () = find a (*= raises fromA: A *)
    fun fromB () = find b (*= raises fromB: B *)`);
});

test('an arm that can never run is found, unless a caller or an expansion could make it run', () => {
  check(`
    exception A and B
    fun never x = hd x handle Empty => 0
      | A => 1 (*= dead *)
      | Empty => 2 (*= dead *)
    fun given f = f () handle A => 0
    fun inner f = let fun run () = f () handle B => 0 in run () end
    functor F (val f : unit -> int) = struct fun run () = f () handle A => 0 end
    structure Quiet = F (fun f () = 1) and Loud = F (fun f () = raise A)`);
});

test('a trace runs from the raise, through a handler that raises it again, to the top', () => {
  const { findings, textOf } = load(`
    fun check n = if n < 0 then raise Domain else n
    fun tidy n = check n handle e => (ignore n; raise e)
    val all = map tidy [1]`);
  expect(findings[0].trace?.map(({ span }) => textOf(span))).toEqual([
    'raise Domain',
    'check',
    'raise e',
    'map',
    'all',
  ]);
});

test('what a functor runs is reported where it is applied', () => {
  check(`
    functor F (val xs : int list) = struct val first = hd xs val second = hd xs end
    structure S = F (val xs = []) (*= warn uncaught-exception Empty *)`);
});

test('an answer links to each raise, and says when arguments add to it', () => {
  const { raises, textOf, answers, at } = load(`
    fun low n = if n < 0 then raise Fail "low" else n
    fun both n = if n > 9 then raise Fail "high" else low n handle Div => raise Fail "never"
    fun call f = f () : int
    functor Unused (val f : int -> int) = struct fun twice n = f (both n) end
    val result = (both 1 handle Fail _ => hd [])`);
  expect(raises('both')?.raises[0].sites.map(textOf).sort()).toEqual([
    'raise Fail "high"',
    'raise Fail "low"',
    'raise Fail "never"',
  ]);
  expect([raises('both')?.passesOn, raises('call')?.passesOn]).toEqual([false, true]);
  expect(raises('twice')).toMatchObject({ complete: false, raises: [{ name: 'Fail' }] });
  expect(raises('result')?.raises.map(({ name }) => name)).toEqual(['Empty']);
  expect(answers.why(...at('result'), 'Empty')?.map(({ span }) => textOf(span))).toEqual(['hd', 'result']);
  expect(answers.why(...at('result'), 'Fail')).toBeUndefined();
});

test("a local exception is caught through the program's own functions, if they only call what they are given", () => {
  check(`
    fun each _ [] = () | each f (x :: xs) = (f x; each f xs)
    fun both (f, xs) = (each f xs; each (fn x => f x) xs)
    val kept = ref (fn () => ())
    fun keep f = (!kept (); kept := f)
    val error = ref Div
    fun note f = (f () handle e => (let val old = !error in error := e; raise old end))
    fun delay f () = f ()
    fun a xs = let exception E in each (fn _ => raise E) xs handle E => () end (*= raises a: *)
    fun b xs = let exception E fun stop _ = raise E in both (stop, xs) handle E => () end (*= raises b: *)
    fun c () = let exception E in keep (fn () => raise E) handle E => () end (*= raises c: E *)
    fun d () = let exception E in note (fn () => raise E) handle E => () end (*= raises d: Div E *)
    fun e k = let exception E in (k () handle E => ()); e (fn () => raise E) end (*= raises e: E *)
    fun f k = let exception E in (k (); delay (fn () => raise E)) handle E => (fn () => ()) end
    fun g () = f (f ignore) : unit -> unit (*= raises g: E *)`);
});

test('a later arm knows what the exception under test is not', () => {
  check(`
    fun both n = (hd [] div n) handle e => (case e of Div => 1 | _ => raise e) (*= raises both: Empty *)
    fun after n = (1 div n) handle e => (case e of Div => 1 | _ => 2; raise e) (*= raises after: Div *)
    fun own n = (1 div n) handle e => (case e of Div => raise e | _ => 2) (*= raises own: Div *)`);
});

test.each(PRECISIONS)(
  'a local exception is caught however it is passed around inside its `let`, at %s',
  (precision) => {
    check(
      `fun a xs = let exception E in SOME (map (fn SOME x => x | NONE => raise E) xs) handle E => NONE end (*= raises a: *)
    fun b n = let exception E in List.tabulate (n, fn _ => raise E) handle E => [] end (*= raises b: *)
    fun c xs = let exception E fun stop _ _ = raise E in app (ignore o stop 1) xs handle E => () end (*= raises c: *)
    fun d () = let exception E in ((raise E) handle e => (print ""; raise e)) handle E => () end (*= raises d: Io *)
    fun e () = let exception E val cell = ref E in (raise !cell) handle E => () end (*= raises e: *)
    fun f () = let exception E in let exception F in raise E handle F => raise E end handle E => () end (*= raises f: *)
    fun g k = let exception E in k (fn () => raise E) handle E => () end (*= raises g: E *)
    fun h k = let exception E in (k () handle E => ()); [fn () => raise E] end
    fun i () = app (ignore o h) (h ignore) (*= raises i: E *)
    exception Box of exn
    fun j e = let exception E in ((raise e) handle E => ()); raise Box E end
    fun k () : unit = j Div handle Box e => (j e handle Box _ => ()) | _ => () (*= raises k: E *)`,
      precision,
    );
  },
);

test.each(PRECISIONS)('an arm in a function that is returned inside data can run, at %s', (precision) => {
  check(
    `exception A
    datatype guard = Guard of (unit -> unit) -> unit
    fun pair () = (1, fn f => f () handle A => ())
    fun some () = SOME [fn f => f () handle A => ()]
    fun guard () = Guard (fn f => f () handle A => ())
    fun quiet () = (1, fn f => (ignore f; 1) handle A => 2) (*= dead *)`,
    precision,
  );
});

test('the cause of an Io from the Basis may be raised in its turn', () => {
  check(
    `fun read name = TextIO.openIn name handle IO.Io {cause, ...} => raise cause (*= raises read: ClosedStream SysErr ? *)`,
  );
});

test.each(PRECISIONS)('what an action for the exit raises is trapped, at %s', (precision) => {
  check(
    `fun onExit f = OS.Process.atExit f (*= raises onExit: *)
     fun tidy () : unit = raise Fail "late" (*= raises tidy: Fail *)
     fun register () = (onExit tidy; OS.Process.atExit (fn () => hd [])) (*= raises register: *)
     val () = register ()`,
    precision,
  );
});
