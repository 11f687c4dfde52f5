(* The revisions of the Basis since 2015, which SML/NJ has. *)

signature OPTION += sig
  val fold : ('a * 'b -> 'b) -> 'b -> 'a option -> 'b raise optional
  val isNone : 'a option -> bool raise optional
end
signature LIST += sig
  val sub : 'a list * int -> 'a raise Subscript optional
  val update : 'a list * int * 'a -> 'a list raise Subscript optional
  val splitAt : 'a list * int -> 'a list * 'a list raise Subscript optional
  val appi : (int * 'a -> unit) -> 'a list -> unit raise optional
  val findi : (int * 'a -> bool) -> 'a list -> (int * 'a) option raise optional
  val revMap : ('a -> 'b) -> 'a list -> 'b list raise optional
  val mapi : (int * 'a -> 'b) -> 'a list -> 'b list raise optional
  val revMapi : (int * 'a -> 'b) -> 'a list -> 'b list raise optional
  val revMapPartial : ('a -> 'b option) -> 'a list -> 'b list raise optional
  val mapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list raise optional
  val revMapPartiali : (int * 'a -> 'b option) -> 'a list -> 'b list raise optional
  val concatMap : ('a -> 'b list) -> 'a list -> 'b list raise optional
  val concatMapi : (int * 'a -> 'b list) -> 'a list -> 'b list raise optional
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b raise optional
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a list -> 'b raise optional
  val foldMapl : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c raise optional
  val foldMapr : ('b * 'c -> 'c) -> ('a -> 'b) -> 'c -> 'a list -> 'c raise optional
  val reduce : ('a * 'a -> 'a) -> 'a -> 'a list -> 'a raise optional
  val unfoldl : ('b -> ('a * 'b) option) -> 'b -> 'a list raise optional
  val unfoldr : ('b -> ('a * 'b) option) -> 'b -> 'a list raise optional
end
signature LIST_PAIR += sig
  val appi : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit raise optional
  val appiEq : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit raise ListPair.UnequalLengths optional
  val mapi : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list raise optional
  val mapiEq : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list raise ListPair.UnequalLengths optional
  val mapPartial : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list raise optional
  val mapPartialEq : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list raise ListPair.UnequalLengths optional
  val mapPartiali : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list raise optional
  val mapPartialiEq : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list raise ListPair.UnequalLengths optional
  val foldli : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c raise optional
  val foldliEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c raise ListPair.UnequalLengths optional
  val foldri : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c raise optional
  val foldriEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c raise ListPair.UnequalLengths optional
  val find : ('a * 'b -> bool) -> 'a list * 'b list -> ('a * 'b) option raise optional
  val findi : (int * 'a * 'b -> bool) -> 'a list * 'b list -> (int * 'a * 'b) option raise optional
  val unzipMap : ('a -> 'b * 'c) -> 'a list -> 'b list * 'c list raise optional
  val unzipMapi : (int * 'a -> 'b * 'c) -> 'a list -> 'b list * 'c list raise optional
end
signature STRING += sig
  val concatWithMap : string -> ('a -> string) -> 'a list -> string raise Size optional
  val implodeRev : char list -> string raise Size optional
  val rev : string -> string raise optional
end
signature WORD += sig
  val popCount : word -> int raise optional
  val rotateL : word * Word.word -> word raise optional
  val rotateR : word * Word.word -> word raise optional
end
signature VECTOR += sig
  val append : 'a vector * 'a -> 'a vector raise Size optional
  val prepend : 'a * 'a vector -> 'a vector raise Size optional
  val toList : 'a vector -> 'a list raise optional
end
signature MONO_VECTOR += sig
  val append : vector * elem -> vector raise Size optional
  val prepend : elem * vector -> vector raise Size optional
  val toList : vector -> elem list raise optional
end
signature ARRAY += sig
  val fromVector : 'a vector -> 'a array raise optional
  val toVector : 'a array -> 'a vector raise optional
  val toList : 'a array -> 'a list raise optional
end
signature MONO_ARRAY += sig
  val fromVector : vector -> array raise optional
  val toVector : array -> vector raise optional
  val toList : array -> elem list raise optional
end
signature VECTOR_SLICE += sig
  val triml : int -> 'a slice -> 'a slice raise Subscript early optional
  val trimr : int -> 'a slice -> 'a slice raise Subscript early optional
  val splitAt : 'a slice * int -> 'a slice * 'a slice raise Subscript optional
  val getVec : 'a slice * int -> ('a vector * 'a slice) option raise Subscript optional
end
signature ARRAY_SLICE += sig
  val triml : int -> 'a slice -> 'a slice raise Subscript modifies early optional
  val trimr : int -> 'a slice -> 'a slice raise Subscript modifies early optional
  val splitAt : 'a slice * int -> 'a slice * 'a slice raise Subscript modifies optional
  val getVec : 'a slice * int -> ('a vector * 'a slice) option raise Subscript modifies optional
end
signature MONO_VECTOR_SLICE += sig
  val triml : int -> slice -> slice raise Subscript early optional
  val trimr : int -> slice -> slice raise Subscript early optional
  val splitAt : slice * int -> slice * slice raise Subscript optional
  val getVec : slice * int -> (vector * slice) option raise Subscript optional
end
signature MONO_ARRAY_SLICE += sig
  val triml : int -> slice -> slice raise Subscript early optional
  val trimr : int -> slice -> slice raise Subscript early optional
  val splitAt : slice * int -> slice * slice raise Subscript optional
  val getVec : slice * int -> (vector * slice) option raise Subscript optional
end

signature FN = sig
  val id : 'a -> 'a
  val const : 'a -> 'b -> 'a
  val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
  val apply : ('a -> 'b) * 'a -> 'b
  val flip : ('a * 'b -> 'c) -> 'b * 'a -> 'c
  val curry : ('a * 'b -> 'c) -> 'a -> 'b -> 'c
  val uncurry : ('a -> 'b -> 'c) -> 'a * 'b -> 'c
  val repeat : int -> ('a -> 'a) -> 'a -> 'a raise Domain early
  val equal : ''a -> ''a -> bool and notEqual : ''a -> ''a -> bool
end
structure Fn : FN

signature EITHER = sig
  datatype ('a, 'b) either = INL of 'a | INR of 'b
  val isLeft : ('a, 'b) either -> bool and isRight : ('a, 'b) either -> bool
  val asLeft : ('a, 'b) either -> 'a option and asRight : ('a, 'b) either -> 'b option
  val proj : ('a, 'a) either -> 'a
  val partition : ('a, 'b) either list -> 'a list * 'b list
  val app : ('a -> unit) * ('b -> unit) -> ('a, 'b) either -> unit
  val appLeft : ('a -> unit) -> ('a, 'b) either -> unit and appRight : ('b -> unit) -> ('a, 'b) either -> unit
  val map : ('a -> 'c) * ('b -> 'd) -> ('a, 'b) either -> ('c, 'd) either
  val mapLeft : ('a -> 'c) -> ('a, 'b) either -> ('c, 'b) either
  val mapRight : ('b -> 'c) -> ('a, 'b) either -> ('a, 'c) either
  val fold : ('a * 'c -> 'c) * ('b * 'c -> 'c) -> 'c -> ('a, 'b) either -> 'c
end
structure Either : EITHER

signature REF = sig
  datatype ref = datatype ref
  val ! : 'a ref -> 'a
  val := : 'a ref * 'a -> unit raise writes
  val app : ('a -> unit) -> 'a ref -> unit
  val map : ('a -> 'b) -> 'a ref -> 'b ref
  val modify : ('a -> 'a) -> 'a ref -> unit raise modifies
  val exchange : 'a ref * 'a -> 'a raise modifies
  val swap : 'a ref * 'a ref -> unit raise modifies
end
structure Ref : REF
