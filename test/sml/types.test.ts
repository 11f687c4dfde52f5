import { describe, expect, test } from 'vitest';
import { basis } from '../../server/src/sml/basis/basis.js';
import { library } from '../../server/src/sml/basis/libraries.js';
import { LIBRARIES } from '../../server/src/sml/project/description.js';
import type { Env } from '../../server/src/sml/elaborate/environment.js';
import { check, load } from './support.js';

test('principal types', () => {
  check(`
    fun compose f g x = f (g x) (*= type compose: ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b *)
    fun member x = List.exists (fn y => x = y) (*= type member: ''a -> ''a list -> bool *)
    fun double x = x + x (*= type double: int -> int *)
    fun half x = x / 2.0 (*= type half: real -> real *)
    fun low w = Word8.andb (w + 0w1, 0w15) (*= type low: Word8.word -> Word8.word *)
    val pair = let fun id x = x in (id 1, id "a") end (*= type pair: int * string *)
    val point = {y = 1, x = #[#"a"]} (*= type point: {x : char vector, y : int} *)
    fun side (([x], _) | (_, x)) = x (*= type side: 'a list * 'a -> 'a *)
    structure S :> sig type t val make : int -> t end = struct type t = int fun make n = n end
    val made = S.make 1 (*= type made: S.t *)`);
});

test('a flexible record is settled by its uses, and stays polymorphic in its fields', () => {
  check(`
    local fun get {a, ...} = a in
      val both = (get {a = 1, b = 2}, get {a = "one", b = ()}) (*= type both: int * string *)
    end`);
});

test('fixity is scoped, and every form of clause is read', () => {
  check(`
    infixr 5 ++
    infix 3 oo
    fun [] ++ ys = ys | (x :: xs) ++ ys = x :: xs ++ ys
    fun (f oo g) x = f (g x)
    local nonfix ++ in val joined = ++ ([1], [2]) end (*= type joined: int list *)
    structure Quiet = struct infix 9 size end
    open Quiet
    val count = size "a" + (length oo op ++) ([], [1]) (*= type count: int *)`);
});

describe.each([
  'abstype t = C of int with fun make n = C n end val x = make 1',
  'datatype t = A of u | B withtype u = t list val x = A [B]',
  'datatype answer = datatype bool val x : answer = true',
  "fun 'a id (x : 'a) = let val y : 'a = x in y end",
  'val rec f = fn 0 => 1 | n => g n and g = fn n => f (n - 1)',
  'val r = ref 0 val () = while !r < 3 do r := !r + 1',
  'val s = "a\\n\\065\\^A\\u0041\\   \\b" ^ str #"\\"" val n = ~0x1F val w = 0wxff val e = ~1.5E~3',
  'signature A = sig type t end signature B = sig include A val x : t end where type t = int structure S : B = struct type t = int val x = 1 end',
  'functor F (structure A : sig type t val x : t end structure B : sig type t val f : t -> int end sharing A = B) = struct val n = B.f A.x end',
  'functor F (type t val x : t) = struct val y = x end structure S = F (type t = int val x = 1) val n = S.y + 1',
  'structure S = let val n = 1 in struct val m = n end end; S.m + 1; it + 1;',
])('accepted', (program) => {
  test(program, () => expect(load(program).codes).toEqual([]));
});

describe.each([
  ['val x = 1 + "a"', '`int * int` is expected'],
  ['val w = Word8.notb 0w256 val n : Int8.int = ~128', 'does not fit'],
  ['fun f x = x x', 'contain itself'],
  ['val b = (fn x => x) = (fn x => x)', 'does not admit equality'],
  ['val b = 1.0 = 2.0', 'does not admit equality'],
  ['val r = ref [] val _ = (r := [1]; r := ["a"])', 'is expected'],
  ["val r : 'a list ref = ref []", 'cannot be generalised'],
  ["fun f (x : 'a) = x + 1", 'is expected'],
  ['fun f x = #a x;', 'cannot be inferred'],
  ['val x = let datatype t = C in C end', 'may not leave'],
  ['fun f x = let datatype t = C in x = C end', 'outside its scope'],
  ['abstype t = C with val c = C end val b = c = c', 'does not admit equality'],
  ['fun f (x, x) = 1', 'bound twice'],
  ['fun f (SOME x | NONE) = 1', 'every alternative'],
  ['val x = List.nope', 'has no value `nope`'],
  ['structure S :> sig type t val x : t end = struct type t = int val x = 1 end val y = S.x + 1', 'is expected'],
  ["structure S : sig val f : 'a -> 'a end = struct fun f x = x + 1 end", 'is specified'],
  ['structure S : sig eqtype t end = struct type t = real end', 'does not admit equality'],
  ['signature S = sig type t = int type u sharing type t = u end', 'cannot be shared'],
  ['functor F (type t val x : t) = struct val y = x + 1 end structure S = F (type t = int val x = 1)', 'is expected'],
  ['functor F () = struct datatype t = C end structure A = F () and B = F () val b = A.C = B.C', 'is expected'],
])('rejected', (program, reason) => {
  test(program, () => {
    const errors = load(program).findings.filter(({ code }) => code === 'type-error');
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining(reason)]);
  });
});

test.each(['standard', 'smlnj', 'mlton'] as const)(
  'every signature for %s elaborates, and names exceptions that exist',
  (compiler) => {
    let values = 0;
    const visit = (env: Env) => {
      for (const { meaning } of env.all('values').values())
        if (meaning.kind === 'primitive' && meaning.raises()) values++;
      for (const inner of env.all('structures').values()) visit(inner.env);
    };
    for (const [sort, name] of basis(compiler)
      .modules()
      .map((module) => module.split(' '))) {
      const entry = basis(compiler).find(sort === 'structure' ? 'structures' : 'signatures', name);
      if (entry) visit(entry.env);
      expect(entry, name).toBeDefined();
    }
    for (const name of LIBRARIES) visit(library(name, compiler));
    expect(values).toBeGreaterThan(3000);
  },
);

describe('what spares a large program work changes no answer', () => {
  const SHAPES = `signature KEY = sig type t val make : int -> t end
    signature TABLE = sig structure Key : KEY val first : Key.t end
    structure A :> KEY = struct type t = int fun make n = n end
    structure B :> KEY = struct type t = int fun make n = n end`;

  test('a structure that has matched a signature is still held to the types that are asked of it', () => {
    check(`${SHAPES}
      functor Table (K : KEY) : TABLE where type Key.t = K.t = struct structure Key = K val first = K.make 1 end
      structure Same : KEY where type t = A.t = A
      structure Other : KEY where type t = B.t = A (*= warn type-error *) (*= warn type-error *)
      structure Hidden :> KEY = A
      val mixed = [A.make 1, Same.make 1, Hidden.make 1] (*= warn type-error *)`);
  });

  test("inside a functor, an application has its argument's types and new ones of its own", () => {
    check(`${SHAPES}
      functor Box (K : KEY) = struct datatype box = Box of K.t exception Open fun make n = Box (K.make n) end
      functor Outer (K : KEY) = struct
        structure One = Box (K) and Two = Box (K)
        fun unbox (One.Box key) : K.t = key
        fun wrong () = unbox (Two.make 1) (*= warn type-error *)
        fun other (One.Box key) : A.t = key (*= warn type-error *)
      end`);
  });

  test('a functor that nothing applies is analysed with the functors that it applies', () => {
    check(`
      functor Inner (val limit : int) = struct exception Big fun test n = if n > limit then raise Big else n end
      functor Outer () = struct
        structure One = Inner (val limit = 1) and Two = Inner (val limit = 2)
        fun caught n = One.test n handle One.Big => 0 (*= raises caught: *)
        fun missed n = One.test n handle Two.Big => 0 (*= raises missed: Big *)
      end`);
  });
});
