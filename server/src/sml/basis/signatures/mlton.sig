(* MLton with its default types, on a 64-bit machine. *)

structure Int32 : INTEGER where type int = int
structure Int64 : INTEGER where type int = Position.int
structure FixedInt : INTEGER where type int = Position.int
structure Word32 : WORD where type word = word
structure Int32Vector : MONO_VECTOR where type elem = int
  where type vector = IntVector.vector
structure Int32Array : MONO_ARRAY where type elem = int
  where type vector = IntVector.vector
  where type array = IntArray.array
structure Word32Vector : MONO_VECTOR where type elem = word
  where type vector = WordVector.vector
structure Word32Array : MONO_ARRAY where type elem = word
  where type vector = WordVector.vector
  where type array = WordArray.array
structure TextPrimIO : PRIM_IO where type elem = char where type vector = string where type vector_slice = substring
  where type array = CharArray.array where type array_slice = CharArraySlice.slice where type pos = Position.int

structure MLton :> sig
  val isMLton : bool and debug : bool and safe : bool
  val eq : 'a * 'a -> bool and equal : 'a * 'a -> bool
  val hash : 'a -> Word32.word
  val share : 'a -> unit
  val shareAll : unit -> unit
  structure Exn : sig val history : exn -> string list end
  structure Cont : sig
    type 'a t
    val callcc : ('a t -> 'a) -> 'a
    val throw : 'a t * 'a -> 'b raise writes
  end
  structure GC : sig
    val collect : unit -> unit and pack : unit -> unit and unpack : unit -> unit
    val setMessages : bool -> unit and setSummary : bool -> unit
  end
  structure Pointer : sig
    eqtype t
    val null : t
    val add : t * word -> t and sub : t * word -> t
    val diff : t * t -> word
    val compare : t * t -> order
    val getInt8 : t * int -> Int8.int and setInt8 : t * int * Int8.int -> unit
    val getInt16 : t * int -> Int16.int and setInt16 : t * int * Int16.int -> unit
    val getInt32 : t * int -> Int32.int and setInt32 : t * int * Int32.int -> unit
    val getInt64 : t * int -> Int64.int and setInt64 : t * int * Int64.int -> unit
    val getWord8 : t * int -> Word8.word and setWord8 : t * int * Word8.word -> unit
    val getWord16 : t * int -> Word16.word and setWord16 : t * int * Word16.word -> unit
    val getWord32 : t * int -> Word32.word and setWord32 : t * int * Word32.word -> unit
    val getWord64 : t * int -> Word64.word and setWord64 : t * int * Word64.word -> unit
    val getReal32 : t * int -> Real32.real and setReal32 : t * int * Real32.real -> unit
    val getReal64 : t * int -> Real64.real and setReal64 : t * int * Real64.real -> unit
    val getPointer : t * int -> t and setPointer : t * int * t -> unit
  end
  structure Random : sig
    val rand : unit -> word
    val srand : word -> unit
    val seed : unit -> word option and useed : unit -> word option
    val alphaNumChar : unit -> char
    val alphaNumString : int -> string raise Size
  end
  structure Weak : sig
    type 'a t with 'a
    val new : 'a -> 'a t
    val get : 'a t -> 'a option
  end
  structure Array : sig val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a array * 'b raise Size end
  structure Vector : sig val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a vector * 'b raise Size end
  structure TextIO : sig
    val mkstemp : string -> string * TextIO.outstream raise IO.Io OS.SysErr
    val mkstemps : {prefix : string, suffix : string} -> string * TextIO.outstream raise IO.Io OS.SysErr
  end
  structure ProcEnv : sig val setenv : {name : string, value : string} -> unit raise OS.SysErr end
end
