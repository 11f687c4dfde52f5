signature TIME = sig
  eqtype time
  exception Time
  val zeroTime : time
  val fromReal : LargeReal.real -> time raise Time.Time Domain Overflow
  val toReal : time -> LargeReal.real
  val toSeconds : time -> LargeInt.int and toMilliseconds : time -> LargeInt.int
  val toMicroseconds : time -> LargeInt.int and toNanoseconds : time -> LargeInt.int
  val fromSeconds : LargeInt.int -> time raise Time.Time
  val fromMilliseconds : LargeInt.int -> time raise Time.Time
  val fromMicroseconds : LargeInt.int -> time raise Time.Time
  val fromNanoseconds : LargeInt.int -> time raise Time.Time
  val + : time * time -> time raise Time.Time
  val - : time * time -> time raise Time.Time
  val compare : time * time -> order
  val < : time * time -> bool and <= : time * time -> bool and > : time * time -> bool and >= : time * time -> bool
  val now : unit -> time
  val fmt : int -> time -> string raise Size early
  val toString : time -> string
  val scan : (char, 'a) StringCvt.reader -> (time, 'a) StringCvt.reader raise Time.Time
  val fromString : string -> time option raise Time.Time
end
structure Time : TIME

signature TIMER = sig
  type cpu_timer and real_timer
  val startCPUTimer : unit -> cpu_timer and totalCPUTimer : unit -> cpu_timer
  val checkCPUTimes : cpu_timer -> {nongc : {usr : Time.time, sys : Time.time}, gc : {usr : Time.time, sys : Time.time}}
  val checkCPUTimer : cpu_timer -> {usr : Time.time, sys : Time.time}
  val checkGCTime : cpu_timer -> Time.time
  val startRealTimer : unit -> real_timer and totalRealTimer : unit -> real_timer
  val checkRealTimer : real_timer -> Time.time
end
structure Timer : TIMER

signature DATE = sig
  datatype weekday = Mon | Tue | Wed | Thu | Fri | Sat | Sun
  datatype month = Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec
  type date
  exception Date
  val date : {year : int, month : month, day : int, hour : int, minute : int, second : int, offset : Time.time option}
    -> date raise Date.Date
  val year : date -> int and day : date -> int and yearDay : date -> int
  val hour : date -> int and minute : date -> int and second : date -> int
  val month : date -> month
  val weekDay : date -> weekday
  val offset : date -> Time.time option
  val isDst : date -> bool option
  val localOffset : unit -> Time.time
  val fromTimeLocal : Time.time -> date raise Date.Date
  val fromTimeUniv : Time.time -> date raise Date.Date
  val toTime : date -> Time.time raise Date.Date
  val compare : date * date -> order
  val fmt : string -> date -> string raise Date.Date
  val toString : date -> string raise Date.Date
  val scan : (char, 'a) StringCvt.reader -> (date, 'a) StringCvt.reader
  val fromString : string -> date option
end
structure Date : DATE

signature COMMAND_LINE = sig
  val name : unit -> string
  val arguments : unit -> string list
end
structure CommandLine : COMMAND_LINE

signature OS_FILE_SYS = sig
  type dirstream
  val openDir : string -> dirstream raise OS.SysErr
  val readDir : dirstream -> string option raise OS.SysErr
  val rewindDir : dirstream -> unit raise OS.SysErr
  val closeDir : dirstream -> unit raise OS.SysErr
  val chDir : string -> unit raise OS.SysErr
  val getDir : unit -> string raise OS.SysErr
  val mkDir : string -> unit raise OS.SysErr
  val rmDir : string -> unit raise OS.SysErr
  val isDir : string -> bool raise OS.SysErr
  val isLink : string -> bool raise OS.SysErr
  val readLink : string -> string raise OS.SysErr
  val fullPath : string -> string raise OS.SysErr
  val realPath : string -> string raise OS.SysErr
  val modTime : string -> Time.time raise OS.SysErr
  val fileSize : string -> Position.int raise OS.SysErr
  val setTime : string * Time.time option -> unit raise OS.SysErr
  val remove : string -> unit raise OS.SysErr
  val rename : {old : string, new : string} -> unit raise OS.SysErr
  datatype access_mode = A_READ | A_WRITE | A_EXEC
  val access : string * access_mode list -> bool raise OS.SysErr
  val tmpName : unit -> string raise OS.SysErr
  eqtype file_id
  val fileId : string -> file_id raise OS.SysErr
  val hash : file_id -> word
  val compare : file_id * file_id -> order
end

signature OS_IO = sig
  eqtype iodesc and iodesc_kind and poll_desc
  type poll_info
  val hash : iodesc -> word
  val compare : iodesc * iodesc -> order
  val kind : iodesc -> iodesc_kind raise OS.SysErr rarely
  structure Kind : sig
    val file : iodesc_kind and dir : iodesc_kind and symlink : iodesc_kind and tty : iodesc_kind
    val pipe : iodesc_kind and socket : iodesc_kind and device : iodesc_kind
  end
  val pollDesc : iodesc -> poll_desc option
  val pollToIODesc : poll_desc -> iodesc
  exception Poll
  val pollIn : poll_desc -> poll_desc raise OS.IO.Poll
  val pollOut : poll_desc -> poll_desc raise OS.IO.Poll
  val pollPri : poll_desc -> poll_desc raise OS.IO.Poll
  val poll : poll_desc list * Time.time option -> poll_info list raise OS.SysErr
  val isIn : poll_info -> bool and isOut : poll_info -> bool and isPri : poll_info -> bool
  val infoToPollDesc : poll_info -> poll_desc
end

signature OS_PATH = sig
  exception Path and InvalidArc
  val parentArc : string and currentArc : string
  val fromString : string -> {isAbs : bool, vol : string, arcs : string list}
  val toString : {isAbs : bool, vol : string, arcs : string list} -> string raise OS.Path.Path OS.Path.InvalidArc Size
  val validVolume : {isAbs : bool, vol : string} -> bool
  val getVolume : string -> string and getParent : string -> string
  val splitDirFile : string -> {dir : string, file : string}
  val joinDirFile : {dir : string, file : string} -> string raise OS.Path.InvalidArc Size
  val dir : string -> string and file : string -> string and base : string -> string
  val splitBaseExt : string -> {base : string, ext : string option}
  val joinBaseExt : {base : string, ext : string option} -> string
  val ext : string -> string option
  val mkCanonical : string -> string
  val mkAbsolute : {path : string, relativeTo : string} -> string raise OS.Path.Path
  val mkRelative : {path : string, relativeTo : string} -> string raise OS.Path.Path
  val isCanonical : string -> bool and isAbsolute : string -> bool
  val isRelative : string -> bool and isRoot : string -> bool
  val concat : string * string -> string raise OS.Path.Path Size
  val fromUnixPath : string -> string raise OS.Path.InvalidArc
  val toUnixPath : string -> string raise OS.Path.Path
end

signature OS_PROCESS = sig
  eqtype status
  val success : status and failure : status
  val isSuccess : status -> bool
  val system : string -> status raise OS.SysErr
  val atExit : (unit -> unit) -> unit raise traps
  val exit : status -> 'a and terminate : status -> 'a
  val getEnv : string -> string option
  val sleep : Time.time -> unit
end

signature OS = sig
  structure FileSys : OS_FILE_SYS and IO : OS_IO and Path : OS_PATH and Process : OS_PROCESS
  eqtype syserror
  exception SysErr of string * syserror option
  val errorMsg : syserror -> string and errorName : syserror -> string
  val syserror : string -> syserror option
end
structure OS : OS

signature UNIX = sig
  type ('a, 'b) proc
  type signal
  datatype exit_status = W_EXITED | W_EXITSTATUS of Word8.word | W_SIGNALED of signal | W_STOPPED of signal
  val fromStatus : OS.Process.status -> exit_status
  val executeInEnv : string * string list * string list -> ('a, 'b) proc raise OS.SysErr
  val execute : string * string list -> ('a, 'b) proc raise OS.SysErr
  val textInstreamOf : (TextIO.instream, 'a) proc -> TextIO.instream
  val binInstreamOf : (BinIO.instream, 'a) proc -> BinIO.instream
  val textOutstreamOf : ('a, TextIO.outstream) proc -> TextIO.outstream
  val binOutstreamOf : ('a, BinIO.outstream) proc -> BinIO.outstream
  val streamsOf : (TextIO.instream, TextIO.outstream) proc -> TextIO.instream * TextIO.outstream
  val reap : ('a, 'b) proc -> OS.Process.status raise OS.SysErr IO.Io
  val kill : ('a, 'b) proc * signal -> unit raise OS.SysErr
  val exit : Word8.word -> 'a
end
structure Unix : UNIX where type signal = Posix.Signal.signal where type exit_status = Posix.Process.exit_status
