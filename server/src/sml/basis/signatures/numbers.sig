signature INTEGER = sig
  eqtype int
  val toLarge : int -> LargeInt.int
  val fromLarge : LargeInt.int -> int raise Overflow
  val toInt : int -> Int.int raise Overflow
  val fromInt : Int.int -> int raise Overflow
  val precision : Int.int option and minInt : int option and maxInt : int option
  val + : int * int -> int raise Overflow
  val - : int * int -> int raise Overflow
  val * : int * int -> int raise Overflow
  val div : int * int -> int raise Div Overflow divides
  val mod : int * int -> int raise Div divides
  val quot : int * int -> int raise Div Overflow divides
  val rem : int * int -> int raise Div divides
  val compare : int * int -> order
  val < : int * int -> bool and <= : int * int -> bool and > : int * int -> bool and >= : int * int -> bool
  val ~ : int -> int raise Overflow
  val abs : int -> int raise Overflow
  val min : int * int -> int and max : int * int -> int
  val sign : int -> Int.int
  val sameSign : int * int -> bool
  val fmt : StringCvt.radix -> int -> string
  val toString : int -> string
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (int, 'a) StringCvt.reader raise Overflow
  val fromString : string -> int option raise Overflow
end
structure Int : INTEGER where type int = int
structure LargeInt : INTEGER where type int = LargeInt.int
structure Position : INTEGER where type int = Position.int
structure FixedInt : INTEGER
structure Int8 : INTEGER
structure Int16 : INTEGER
structure Int31 : INTEGER
structure Int32 : INTEGER
structure Int63 : INTEGER
structure Int64 : INTEGER

signature INT_INF = sig
  include INTEGER
  val divMod : int * int -> int * int raise Div divides
  val quotRem : int * int -> int * int raise Div divides
  val pow : int * Int.int -> int raise Div
  val log2 : int -> Int.int raise Domain Overflow
  val orb : int * int -> int and xorb : int * int -> int and andb : int * int -> int
  val notb : int -> int
  val << : int * Word.word -> int and ~>> : int * Word.word -> int
end
structure IntInf : INT_INF where type int = LargeInt.int

signature WORD = sig
  eqtype word
  val wordSize : int
  val toLarge : word -> LargeWord.word and toLargeX : word -> LargeWord.word
  val toLargeWord : word -> LargeWord.word and toLargeWordX : word -> LargeWord.word
  val fromLarge : LargeWord.word -> word and fromLargeWord : LargeWord.word -> word
  val toLargeInt : word -> LargeInt.int and toLargeIntX : word -> LargeInt.int
  val fromLargeInt : LargeInt.int -> word
  val toInt : word -> int raise Overflow
  val toIntX : word -> int raise Overflow
  val fromInt : int -> word
  val andb : word * word -> word and orb : word * word -> word and xorb : word * word -> word
  val notb : word -> word and ~ : word -> word
  val << : word * Word.word -> word and >> : word * Word.word -> word and ~>> : word * Word.word -> word
  val + : word * word -> word and - : word * word -> word and * : word * word -> word
  val div : word * word -> word raise Div divides
  val mod : word * word -> word raise Div divides
  val compare : word * word -> order
  val < : word * word -> bool and <= : word * word -> bool and > : word * word -> bool and >= : word * word -> bool
  val min : word * word -> word and max : word * word -> word
  val fmt : StringCvt.radix -> word -> string
  val toString : word -> string
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (word, 'a) StringCvt.reader raise Overflow
  val fromString : string -> word option raise Overflow
end
structure Word : WORD where type word = word
structure LargeWord : WORD where type word = LargeWord.word
structure SysWord : WORD where type word = SysWord.word
structure Word8 : WORD where type word = Word8.word
structure Word16 : WORD
structure Word31 : WORD
structure Word32 : WORD
structure Word63 : WORD
structure Word64 : WORD where type word = LargeWord.word

signature IEEE_REAL = sig
  exception Unordered
  datatype real_order = LESS | EQUAL | GREATER | UNORDERED
  datatype float_class = NAN | INF | ZERO | NORMAL | SUBNORMAL
  datatype rounding_mode = TO_NEAREST | TO_NEGINF | TO_POSINF | TO_ZERO
  val setRoundingMode : rounding_mode -> unit
  val getRoundingMode : unit -> rounding_mode
  type decimal_approx = {class : float_class, sign : bool, digits : int list, exp : int}
  val toString : decimal_approx -> string
  val scan : (char, 'a) StringCvt.reader -> (decimal_approx, 'a) StringCvt.reader raise Overflow
  val fromString : string -> decimal_approx option raise Overflow
end
structure IEEEReal : IEEE_REAL

signature MATH = sig
  type real
  val pi : real and e : real
  val sqrt : real -> real and exp : real -> real and ln : real -> real and log10 : real -> real
  val sin : real -> real and cos : real -> real and tan : real -> real
  val asin : real -> real and acos : real -> real and atan : real -> real
  val sinh : real -> real and cosh : real -> real and tanh : real -> real
  val atan2 : real * real -> real and pow : real * real -> real
end
structure Math : MATH where type real = real

signature REAL = sig
  type real
  structure Math : MATH where type real = real
  val radix : int and precision : int
  val maxFinite : real and minPos : real and minNormalPos : real and posInf : real and negInf : real
  val + : real * real -> real and - : real * real -> real and * : real * real -> real and / : real * real -> real
  val rem : real * real -> real and min : real * real -> real and max : real * real -> real
  val *+ : real * real * real -> real and *- : real * real * real -> real
  val ~ : real -> real and abs : real -> real
  val sign : real -> int raise Domain
  val signBit : real -> bool
  val sameSign : real * real -> bool
  val copySign : real * real -> real and nextAfter : real * real -> real
  val compare : real * real -> order raise IEEEReal.Unordered
  val compareReal : real * real -> IEEEReal.real_order
  val < : real * real -> bool and <= : real * real -> bool and > : real * real -> bool and >= : real * real -> bool
  val == : real * real -> bool and != : real * real -> bool and ?= : real * real -> bool
  val unordered : real * real -> bool
  val isFinite : real -> bool and isNan : real -> bool and isNormal : real -> bool
  val class : real -> IEEEReal.float_class
  val toManExp : real -> {man : real, exp : int}
  val fromManExp : {man : real, exp : int} -> real
  val split : real -> {whole : real, frac : real}
  val realMod : real -> real
  val checkFloat : real -> real raise Div Overflow
  val realFloor : real -> real and realCeil : real -> real and realTrunc : real -> real and realRound : real -> real
  val floor : real -> int raise Domain Overflow
  val ceil : real -> int raise Domain Overflow
  val trunc : real -> int raise Domain Overflow
  val round : real -> int raise Domain Overflow
  val toInt : IEEEReal.rounding_mode -> real -> int raise Domain Overflow
  val toLargeInt : IEEEReal.rounding_mode -> real -> LargeInt.int raise Domain Overflow
  val fromInt : int -> real
  val fromLargeInt : LargeInt.int -> real
  val toLarge : real -> LargeReal.real
  val fromLarge : IEEEReal.rounding_mode -> LargeReal.real -> real
  val fmt : StringCvt.realfmt -> real -> string raise Size early
  val toString : real -> string
  val scan : (char, 'a) StringCvt.reader -> (real, 'a) StringCvt.reader raise Overflow
  val fromString : string -> real option raise Overflow
  val toDecimal : real -> IEEEReal.decimal_approx
  val fromDecimal : IEEEReal.decimal_approx -> real option
end
structure Real : REAL where type real = real
structure LargeReal : REAL where type real = real
structure Real64 : REAL where type real = real
structure Real32 : REAL

signature PACK_WORD = sig
  val bytesPerElem : int and isBigEndian : bool
  val subVec : Word8Vector.vector * int -> LargeWord.word raise Subscript
  val subVecX : Word8Vector.vector * int -> LargeWord.word raise Subscript
  val subArr : Word8Array.array * int -> LargeWord.word raise Subscript
  val subArrX : Word8Array.array * int -> LargeWord.word raise Subscript
  val update : Word8Array.array * int * LargeWord.word -> unit raise Subscript
end
structure PackWord8Big : PACK_WORD
structure PackWord8Little : PACK_WORD
structure PackWord16Big : PACK_WORD
structure PackWord16Little : PACK_WORD
structure PackWord32Big : PACK_WORD
structure PackWord32Little : PACK_WORD
structure PackWord64Big : PACK_WORD
structure PackWord64Little : PACK_WORD

signature PACK_REAL = sig
  type real
  val bytesPerElem : int and isBigEndian : bool
  val toBytes : real -> Word8Vector.vector
  val fromBytes : Word8Vector.vector -> real raise Subscript
  val subVec : Word8Vector.vector * int -> real raise Subscript
  val subArr : Word8Array.array * int -> real raise Subscript
  val update : Word8Array.array * int * real -> unit raise Subscript
end
structure PackRealBig : PACK_REAL where type real = real
structure PackRealLittle : PACK_REAL where type real = real
structure PackReal32Big : PACK_REAL where type real = Real32.real
structure PackReal32Little : PACK_REAL where type real = Real32.real
structure PackReal64Big : PACK_REAL where type real = real
structure PackReal64Little : PACK_REAL where type real = real
