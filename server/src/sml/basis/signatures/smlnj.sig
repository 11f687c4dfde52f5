(* SML/NJ's `int` and `word` have 31 or 63 bits, and it has only the structures of the one size. *)

structure Int31 : INTEGER where type int = int
structure Int63 : INTEGER where type int = int
structure Word31 : WORD where type word = word
structure Word63 : WORD where type word = word

structure TextPrimIO : PRIM_IO where type elem = char where type vector = string where type vector_slice = substring
  where type array = CharArray.array where type array_slice = CharArraySlice.slice where type pos = Position.int
