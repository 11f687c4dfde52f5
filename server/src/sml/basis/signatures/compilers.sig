(* What SML/NJ has of its own. MLton has it too. *)

signature CONT = sig
  type 'a cont
  val callcc : ('a cont -> 'a) -> 'a
  val throw : 'a cont -> 'a -> 'b raise writes
end
structure Cont :> CONT
structure SMLofNJ :> sig
  structure Cont : CONT where type 'a cont = 'a Cont.cont
  structure Susp : sig
    type 'a susp with unit -> 'a
    val delay : (unit -> 'a) -> 'a susp
    val force : 'a susp -> 'a
  end
  structure SysInfo : sig
    val getOSName : unit -> string and getHostArch : unit -> string and getHeapSuffix : unit -> string
  end
  datatype 'a frag = QUOTE of string | ANTIQUOTE of 'a
  val exnHistory : exn -> string list
  val exportML : string -> bool raise OS.SysErr
  val exportFn : string * (string * string list -> OS.Process.status) -> unit raise OS.SysErr
  val getCmdName : unit -> string
  val getArgs : unit -> string list and getAllArgs : unit -> string list
  val shiftArgs : unit -> unit
end
structure Unsafe :> sig
  structure Vector : sig val sub : 'a vector * int -> 'a end
  structure Array : sig
    val create : int * 'a -> 'a array
    val sub : 'a array * int -> 'a
    val update : 'a array * int * 'a -> unit raise writes
  end
  structure CharVector : sig val sub : string * int -> char end
end
