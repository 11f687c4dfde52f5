(* The SML/NJ library, besides its collections. *)

signature LIB_BASE = sig
  exception NotFound
  exception Impossible of string and Unimplemented of string
  val failure : {module : string, func : string, msg : string} -> 'a raise Fail
end
structure LibBase : LIB_BASE

signature ATOM = sig
  type atom
  val atom : string -> atom and atom' : substring -> atom
  val toString : atom -> string
  val hash : atom -> word
  val same : atom * atom -> bool and sameAtom : atom * atom -> bool
  val compare : atom * atom -> order and lexCompare : atom * atom -> order
end
structure Atom : ATOM

structure HashString : sig
  val hashString : string -> word and hashSubstring : substring -> word
end

signature FORMAT = sig
  exception BadFormat and BadFmtList
  datatype fmt_item =
    BOOL of bool | CHR of char | STR of string | ATOM of Atom.atom | INT of int | LINT of LargeInt.int
  | WORD of word | WORD8 of Word8.word | LWORD of LargeWord.word | REAL of real | LREAL of LargeReal.real
  | LEFT of int * fmt_item | RIGHT of int * fmt_item
  val format : string -> fmt_item list -> string raise Format.BadFormat Format.BadFmtList early
  val formatf : string -> (string -> unit) -> fmt_item list -> unit raise Format.BadFormat Format.BadFmtList early
end
structure Format : FORMAT

signature LIST_FORMAT = sig
  val listToString : ('a -> string) -> 'a list -> string raise Size
  val fmt : {init : string, sep : string, final : string, fmt : 'a -> string} -> 'a list -> string raise Size
end
structure ListFormat : LIST_FORMAT

signature GET_OPT = sig
  datatype 'a arg_descr = NoArg of unit -> 'a | OptArg of (string option -> 'a) * string | ReqArg of (string -> 'a) * string
  datatype 'a arg_order = Permute | RequireOrder | ReturnInOrder of string -> 'a
  type 'a opt_descr = {short : string, long : string list, help : string, desc : 'a arg_descr}
  val getOpt : {options : 'a opt_descr list, argOrder : 'a arg_order, errFn : string -> unit}
    -> string list -> 'a list * string list
  val usageInfo : {options : 'a opt_descr list, header : string} -> string raise Size
end
structure GetOpt : GET_OPT

signature LIST_SORT = sig
  val sorted : ('a * 'a -> bool) -> 'a list -> bool
  val sort : ('a * 'a -> bool) -> 'a list -> 'a list
  val uniqueSort : ('a * 'a -> order) -> 'a list -> 'a list
end
structure ListMergeSort : LIST_SORT

structure ArrayQSort : sig
  val sorted : ('a * 'a -> order) -> 'a array -> bool
  val sort : ('a * 'a -> order) -> 'a array -> unit
end

signature RANDOM = sig
  type rand
  val rand : int * int -> rand
  val randInt : rand -> int and randNat : rand -> int
  val randReal : rand -> real
  val randRange : int * int -> rand -> int raise Fail early
  val toString : rand -> string
  val fromString : string -> rand raise Fail
end
structure Random : RANDOM
