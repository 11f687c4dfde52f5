signature BIT_FLAGS = sig
  eqtype flags
  val toWord : flags -> SysWord.word
  val fromWord : SysWord.word -> flags
  val all : flags
  val flags : flags list -> flags and intersect : flags list -> flags
  val clear : flags * flags -> flags
  val allSet : flags * flags -> bool and anySet : flags * flags -> bool
end

signature POSIX_ERROR = sig
  type syserror = OS.syserror
  val toWord : syserror -> SysWord.word
  val fromWord : SysWord.word -> syserror
  val errorMsg : syserror -> string and errorName : syserror -> string
  val syserror : string -> syserror option
  val acces : syserror and again : syserror and badf : syserror and badmsg : syserror and busy : syserror
  val canceled : syserror and child : syserror and deadlk : syserror and dom : syserror and exist : syserror
  val fault : syserror and fbig : syserror and inprogress : syserror and intr : syserror and inval : syserror
  val io : syserror and isdir : syserror and loop : syserror and mfile : syserror and mlink : syserror
  val msgsize : syserror and nametoolong : syserror and nfile : syserror and nodev : syserror and noent : syserror
  val noexec : syserror and nolck : syserror and nomem : syserror and nospc : syserror and nosys : syserror
  val notdir : syserror and notempty : syserror and notsup : syserror and notty : syserror and nxio : syserror
  val perm : syserror and pipe : syserror and range : syserror and rofs : syserror and spipe : syserror
  val srch : syserror and toobig : syserror and xdev : syserror
end

signature POSIX_SIGNAL = sig
  eqtype signal
  val toWord : signal -> SysWord.word
  val fromWord : SysWord.word -> signal
  val abrt : signal and alrm : signal and bus : signal and fpe : signal and hup : signal and ill : signal
  val int : signal and kill : signal and pipe : signal and quit : signal and segv : signal and term : signal
  val usr1 : signal and usr2 : signal and chld : signal and cont : signal and stop : signal and tstp : signal
  val ttin : signal and ttou : signal
end

signature POSIX_PROCESS = sig
  eqtype signal and pid
  val wordToPid : SysWord.word -> pid
  val pidToWord : pid -> SysWord.word
  val fork : unit -> pid option raise OS.SysErr
  val exec : string * string list -> 'a raise OS.SysErr
  val exece : string * string list * string list -> 'a raise OS.SysErr
  val execp : string * string list -> 'a raise OS.SysErr
  datatype waitpid_arg = W_ANY_CHILD | W_CHILD of pid | W_SAME_GROUP | W_GROUP of pid
  datatype exit_status = W_EXITED | W_EXITSTATUS of Word8.word | W_SIGNALED of signal | W_STOPPED of signal
  val fromStatus : OS.Process.status -> exit_status
  structure W : sig include BIT_FLAGS val untraced : flags end
  val wait : unit -> pid * exit_status raise OS.SysErr
  val waitpid : waitpid_arg * W.flags list -> pid * exit_status raise OS.SysErr
  val waitpid_nh : waitpid_arg * W.flags list -> (pid * exit_status) option raise OS.SysErr
  val exit : Word8.word -> 'a
  datatype killpid_arg = K_PROC of pid | K_SAME_GROUP | K_GROUP of pid
  val kill : killpid_arg * signal -> unit raise OS.SysErr
  val alarm : Time.time -> Time.time and sleep : Time.time -> Time.time
  val pause : unit -> unit
end

signature POSIX_PROC_ENV = sig
  eqtype pid and uid and gid and file_desc
  val uidToWord : uid -> SysWord.word and wordToUid : SysWord.word -> uid
  val gidToWord : gid -> SysWord.word and wordToGid : SysWord.word -> gid
  val getpid : unit -> pid and getppid : unit -> pid and getpgrp : unit -> pid
  val getuid : unit -> uid and geteuid : unit -> uid
  val getgid : unit -> gid and getegid : unit -> gid
  val setuid : uid -> unit raise OS.SysErr
  val setgid : gid -> unit raise OS.SysErr
  val getgroups : unit -> gid list raise OS.SysErr
  val getlogin : unit -> string raise OS.SysErr
  val setsid : unit -> pid raise OS.SysErr
  val setpgid : {pid : pid option, pgid : pid option} -> unit raise OS.SysErr
  val uname : unit -> (string * string) list raise OS.SysErr
  val time : unit -> Time.time
  val times : unit -> {elapsed : Time.time, utime : Time.time, stime : Time.time, cutime : Time.time,
    cstime : Time.time} raise OS.SysErr
  val getenv : string -> string option
  val environ : unit -> string list
  val ctermid : unit -> string
  val ttyname : file_desc -> string raise OS.SysErr
  val isatty : file_desc -> bool
  val sysconf : string -> SysWord.word raise OS.SysErr
end

signature POSIX_FILE_SYS = sig
  eqtype uid and gid and file_desc
  val fdToWord : file_desc -> SysWord.word
  val wordToFD : SysWord.word -> file_desc
  val fdToIOD : file_desc -> OS.IO.iodesc
  val iodToFD : OS.IO.iodesc -> file_desc option
  type dirstream
  val opendir : string -> dirstream raise OS.SysErr
  val readdir : dirstream -> string option raise OS.SysErr
  val rewinddir : dirstream -> unit raise OS.SysErr
  val closedir : dirstream -> unit raise OS.SysErr
  val chdir : string -> unit raise OS.SysErr
  val getcwd : unit -> string raise OS.SysErr
  val stdin : file_desc and stdout : file_desc and stderr : file_desc
  structure S : sig
    eqtype mode
    include BIT_FLAGS where type flags = mode
    val irwxu : mode and irusr : mode and iwusr : mode and ixusr : mode and irwxg : mode and irgrp : mode
    val iwgrp : mode and ixgrp : mode and irwxo : mode and iroth : mode and iwoth : mode and ixoth : mode
    val isuid : mode and isgid : mode
  end
  structure O : sig
    include BIT_FLAGS
    val append : flags and excl : flags and noctty : flags and nonblock : flags and sync : flags and trunc : flags
  end
  datatype open_mode = O_RDONLY | O_WRONLY | O_RDWR
  val openf : string * open_mode * O.flags -> file_desc raise OS.SysErr
  val createf : string * open_mode * O.flags * S.mode -> file_desc raise OS.SysErr
  val creat : string * S.mode -> file_desc raise OS.SysErr
  val umask : S.mode -> S.mode
  val link : {old : string, new : string} -> unit raise OS.SysErr
  val mkdir : string * S.mode -> unit raise OS.SysErr
  val mkfifo : string * S.mode -> unit raise OS.SysErr
  val unlink : string -> unit raise OS.SysErr
  val rmdir : string -> unit raise OS.SysErr
  val rename : {old : string, new : string} -> unit raise OS.SysErr
  val symlink : {old : string, new : string} -> unit raise OS.SysErr
  val readlink : string -> string raise OS.SysErr
  eqtype dev and ino
  val wordToDev : SysWord.word -> dev and devToWord : dev -> SysWord.word
  val wordToIno : SysWord.word -> ino and inoToWord : ino -> SysWord.word
  structure ST : sig
    type stat
    val isDir : stat -> bool and isChr : stat -> bool and isBlk : stat -> bool and isReg : stat -> bool
    val isFIFO : stat -> bool and isLink : stat -> bool and isSock : stat -> bool
    val mode : stat -> S.mode and ino : stat -> ino and dev : stat -> dev and nlink : stat -> int
    val uid : stat -> uid and gid : stat -> gid and size : stat -> Position.int
    val atime : stat -> Time.time and mtime : stat -> Time.time and ctime : stat -> Time.time
  end
  val stat : string -> ST.stat raise OS.SysErr
  val lstat : string -> ST.stat raise OS.SysErr
  val fstat : file_desc -> ST.stat raise OS.SysErr
  datatype access_mode = datatype OS.FileSys.access_mode
  val access : string * access_mode list -> bool raise OS.SysErr
  val chmod : string * S.mode -> unit raise OS.SysErr
  val fchmod : file_desc * S.mode -> unit raise OS.SysErr
  val chown : string * uid * gid -> unit raise OS.SysErr
  val fchown : file_desc * uid * gid -> unit raise OS.SysErr
  val utime : string * {actime : Time.time, modtime : Time.time} option -> unit raise OS.SysErr
  val ftruncate : file_desc * Position.int -> unit raise OS.SysErr
  val pathconf : string * string -> SysWord.word option raise OS.SysErr
  val fpathconf : file_desc * string -> SysWord.word option raise OS.SysErr
end

signature POSIX_IO = sig
  eqtype file_desc and pid
  val pipe : unit -> {infd : file_desc, outfd : file_desc} raise OS.SysErr
  val dup : file_desc -> file_desc raise OS.SysErr
  val dup2 : {old : file_desc, new : file_desc} -> unit raise OS.SysErr
  val close : file_desc -> unit raise OS.SysErr
  val readVec : file_desc * int -> Word8Vector.vector raise OS.SysErr Size
  val readArr : file_desc * Word8ArraySlice.slice -> int raise OS.SysErr
  val writeVec : file_desc * Word8VectorSlice.slice -> int raise OS.SysErr
  val writeArr : file_desc * Word8ArraySlice.slice -> int raise OS.SysErr
  datatype whence = SEEK_SET | SEEK_CUR | SEEK_END
  structure FD : sig include BIT_FLAGS val cloexec : flags end
  structure O : sig include BIT_FLAGS val append : flags and nonblock : flags and sync : flags end
  datatype open_mode = O_RDONLY | O_WRONLY | O_RDWR
  val dupfd : {old : file_desc, base : file_desc} -> file_desc raise OS.SysErr
  val getfd : file_desc -> FD.flags raise OS.SysErr
  val setfd : file_desc * FD.flags -> unit raise OS.SysErr
  val getfl : file_desc -> O.flags * open_mode raise OS.SysErr
  val setfl : file_desc * O.flags -> unit raise OS.SysErr
  val lseek : file_desc * Position.int * whence -> Position.int raise OS.SysErr
  val fsync : file_desc -> unit raise OS.SysErr
  datatype lock_type = F_RDLCK | F_WRLCK | F_UNLCK
  structure FLock : sig
    type flock
    val flock : {ltype : lock_type, whence : whence, start : Position.int, len : Position.int, pid : pid option} -> flock
    val ltype : flock -> lock_type and whence : flock -> whence and pid : flock -> pid option
    val start : flock -> Position.int and len : flock -> Position.int
  end
  val getlk : file_desc * FLock.flock -> FLock.flock raise OS.SysErr
  val setlk : file_desc * FLock.flock -> FLock.flock raise OS.SysErr
  val setlkw : file_desc * FLock.flock -> FLock.flock raise OS.SysErr
  val mkBinReader : {fd : file_desc, name : string, initBlkMode : bool} -> BinPrimIO.reader raise OS.SysErr
  val mkTextReader : {fd : file_desc, name : string, initBlkMode : bool} -> TextPrimIO.reader raise OS.SysErr
  val mkBinWriter : {fd : file_desc, name : string, appendMode : bool, initBlkMode : bool, chunkSize : int}
    -> BinPrimIO.writer raise OS.SysErr
  val mkTextWriter : {fd : file_desc, name : string, appendMode : bool, initBlkMode : bool, chunkSize : int}
    -> TextPrimIO.writer raise OS.SysErr
end

signature POSIX_SYS_DB = sig
  eqtype uid and gid
  structure Passwd : sig
    type passwd
    val name : passwd -> string and home : passwd -> string and shell : passwd -> string
    val uid : passwd -> uid and gid : passwd -> gid
  end
  structure Group : sig
    type group
    val name : group -> string and gid : group -> gid and members : group -> string list
  end
  val getgrgid : gid -> Group.group raise OS.SysErr
  val getgrnam : string -> Group.group raise OS.SysErr
  val getpwuid : uid -> Passwd.passwd raise OS.SysErr
  val getpwnam : string -> Passwd.passwd raise OS.SysErr
end

signature POSIX_TTY = sig
  eqtype pid and file_desc
  structure V : sig
    val eof : int and eol : int and erase : int and intr : int and kill : int and min : int and quit : int
    val susp : int and time : int and start : int and stop : int and nccs : int
    type cc
    val cc : (int * char) list -> cc raise Subscript
    val update : cc * (int * char) list -> cc raise Subscript
    val sub : cc * int -> char raise Subscript
  end
  structure I : sig
    include BIT_FLAGS
    val brkint : flags and icrnl : flags and ignbrk : flags and igncr : flags and ignpar : flags and inlcr : flags
    val inpck : flags and istrip : flags and ixoff : flags and ixon : flags and parmrk : flags
  end
  structure O : sig include BIT_FLAGS val opost : flags end
  structure C : sig
    include BIT_FLAGS
    val clocal : flags and cread : flags and cs5 : flags and cs6 : flags and cs7 : flags and cs8 : flags
    val csize : flags and cstopb : flags and hupcl : flags and parenb : flags and parodd : flags
  end
  structure L : sig
    include BIT_FLAGS
    val echo : flags and echoe : flags and echok : flags and echonl : flags and icanon : flags and iexten : flags
    val isig : flags and noflsh : flags and tostop : flags
  end
  eqtype speed
  val compareSpeed : speed * speed -> order
  val speedToWord : speed -> SysWord.word and wordToSpeed : SysWord.word -> speed
  val b0 : speed and b50 : speed and b75 : speed and b110 : speed and b134 : speed and b150 : speed and b200 : speed
  val b300 : speed and b600 : speed and b1200 : speed and b1800 : speed and b2400 : speed and b4800 : speed
  val b9600 : speed and b19200 : speed and b38400 : speed
  type termios
  val termios : {iflag : I.flags, oflag : O.flags, cflag : C.flags, lflag : L.flags, cc : V.cc, ispeed : speed,
    ospeed : speed} -> termios
  val fieldsOf : termios -> {iflag : I.flags, oflag : O.flags, cflag : C.flags, lflag : L.flags, cc : V.cc,
    ispeed : speed, ospeed : speed}
  val getiflag : termios -> I.flags and getoflag : termios -> O.flags and getcflag : termios -> C.flags
  val getlflag : termios -> L.flags and getcc : termios -> V.cc
  structure CF : sig
    val getospeed : termios -> speed and getispeed : termios -> speed
    val setospeed : termios * speed -> termios and setispeed : termios * speed -> termios
  end
  structure TC : sig
    eqtype set_action and flow_action and queue_sel
    val sanow : set_action and sadrain : set_action and saflush : set_action
    val ooff : flow_action and oon : flow_action and ioff : flow_action and ion : flow_action
    val iflush : queue_sel and oflush : queue_sel and ioflush : queue_sel
    val getattr : file_desc -> termios raise OS.SysErr
    val setattr : file_desc * set_action * termios -> unit raise OS.SysErr
    val sendbreak : file_desc * int -> unit raise OS.SysErr
    val drain : file_desc -> unit raise OS.SysErr
    val flush : file_desc * queue_sel -> unit raise OS.SysErr
    val flow : file_desc * flow_action -> unit raise OS.SysErr
    val getpgrp : file_desc -> pid raise OS.SysErr
    val setpgrp : file_desc * pid -> unit raise OS.SysErr
  end
end

signature POSIX = sig
  structure Error : POSIX_ERROR and Signal : POSIX_SIGNAL and Process : POSIX_PROCESS and ProcEnv : POSIX_PROC_ENV
  structure FileSys : POSIX_FILE_SYS and IO : POSIX_IO and SysDB : POSIX_SYS_DB and TTY : POSIX_TTY
  sharing type Process.pid = ProcEnv.pid = IO.pid = TTY.pid
  sharing type Process.signal = Signal.signal
  sharing type ProcEnv.file_desc = FileSys.file_desc = IO.file_desc = TTY.file_desc
  sharing type FileSys.open_mode = IO.open_mode
  sharing type ProcEnv.uid = FileSys.uid = SysDB.uid
  sharing type ProcEnv.gid = FileSys.gid = SysDB.gid
end
structure Posix : POSIX where type FileSys.dirstream = OS.FileSys.dirstream
