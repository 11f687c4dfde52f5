(* What needs no structure's name. After `raise` come the exceptions of a full application, and these words:
     writes, modifies   it stores into, or returns a view of, the cells given to it; `writes` reads nothing
     divides            Div needs a zero as its second operand
     early              it may raise before it has all its arguments
     rarely             it, or a function that is given it first, fails only if the process has lost its standard streams
     rethrows           it raises the exceptions that its arguments hold
     traps              what the functions given to it raise does not come out of it
     calls              in what a functor gives: it may use the values of the functor's argument that are marked `used`
     optional           older versions of the signature lack it
   `type t with u` is an abstract type whose values hold what a `u` does.
   How a function passes its arguments on, and that it may call those that are functions, follows from its type. *)

datatype 'a option = NONE | SOME of 'a
datatype order = LESS | EQUAL | GREATER
type substring

exception Bind and Match and Chr and Div and Domain and Empty and Option and Overflow and Size and Span and Subscript
exception Fail of string

val = : ''a * ''a -> bool
val <> : ''a * ''a -> bool
val + : 'num * 'num -> 'num raise Overflow
val - : 'num * 'num -> 'num raise Overflow
val * : 'num * 'num -> 'num raise Overflow
val / : 'anyreal * 'anyreal -> 'anyreal
val div : 'wordint * 'wordint -> 'wordint raise Div Overflow divides
val mod : 'wordint * 'wordint -> 'wordint raise Div divides
val ~ : 'num -> 'num raise Overflow
val abs : 'realint -> 'realint raise Overflow
val < : 'numtext * 'numtext -> bool
val > : 'numtext * 'numtext -> bool
val <= : 'numtext * 'numtext -> bool
val >= : 'numtext * 'numtext -> bool

val ! : 'a ref -> 'a
val := : 'a ref * 'a -> unit raise writes
val @ : 'a list * 'a list -> 'a list
val ^ : string * string -> string raise Size
val app : ('a -> unit) -> 'a list -> unit
val before : 'a * unit -> 'a
val ceil : real -> int raise Domain Overflow
val chr : int -> char raise Chr
val concat : string list -> string raise Size
val exnMessage : exn -> string
val exnName : exn -> string
val explode : string -> char list
val floor : real -> int raise Domain Overflow
val foldl : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
val foldr : ('a * 'b -> 'b) -> 'b -> 'a list -> 'b
val getOpt : 'a option * 'a -> 'a
val hd : 'a list -> 'a raise Empty
val ignore : 'a -> unit
val implode : char list -> string raise Size
val isSome : 'a option -> bool
val length : 'a list -> int
val map : ('a -> 'b) -> 'a list -> 'b list
val not : bool -> bool
val null : 'a list -> bool
val o : ('b -> 'c) * ('a -> 'b) -> 'a -> 'c
val ord : char -> int
val print : string -> unit raise IO.Io rarely
val real : int -> real
val rev : 'a list -> 'a list
val round : real -> int raise Domain Overflow
val size : string -> int
val str : char -> string
val substring : string * int * int -> string raise Subscript
val tl : 'a list -> 'a list raise Empty
val trunc : real -> int raise Domain Overflow
val use : string -> unit
val valOf : 'a option -> 'a raise Option
val vector : 'a list -> 'a vector raise Size
