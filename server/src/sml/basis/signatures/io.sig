signature IO = sig
  exception Io of {name : string, function : string, cause : exn}
  exception BlockingNotSupported and NonblockingNotSupported and RandomAccessNotSupported and ClosedStream
  datatype buffer_mode = NO_BUF | LINE_BUF | BLOCK_BUF
end
structure IO : IO

signature PRIM_IO = sig
  type elem and vector and vector_slice and array and array_slice
  eqtype pos
  val compare : pos * pos -> order
  datatype reader = RD of {
    name : string, chunkSize : int, readVec : (int -> vector) option, readArr : (array_slice -> int) option,
    readVecNB : (int -> vector option) option, readArrNB : (array_slice -> int option) option,
    block : (unit -> unit) option, canInput : (unit -> bool) option, avail : unit -> int option,
    getPos : (unit -> pos) option, setPos : (pos -> unit) option, endPos : (unit -> pos) option,
    verifyPos : (unit -> pos) option, close : unit -> unit, ioDesc : OS.IO.iodesc option}
  datatype writer = WR of {
    name : string, chunkSize : int, writeVec : (vector_slice -> int) option, writeArr : (array_slice -> int) option,
    writeVecNB : (vector_slice -> int option) option, writeArrNB : (array_slice -> int option) option,
    block : (unit -> unit) option, canOutput : (unit -> bool) option, getPos : (unit -> pos) option,
    setPos : (pos -> unit) option, endPos : (unit -> pos) option, verifyPos : (unit -> pos) option,
    close : unit -> unit, ioDesc : OS.IO.iodesc option}
  val openVector : vector -> reader
  val nullRd : unit -> reader
  val nullWr : unit -> writer
  val augmentReader : reader -> reader
  val augmentWriter : writer -> writer
end
structure TextPrimIO : PRIM_IO where type elem = char where type vector = string where type vector_slice = substring
  where type array = CharArray.array where type array_slice = CharArraySlice.slice
structure BinPrimIO : PRIM_IO where type elem = Word8.word where type vector = Word8Vector.vector
  where type vector_slice = Word8VectorSlice.slice where type array = Word8Array.array
  where type array_slice = Word8ArraySlice.slice where type pos = Position.int

signature STREAM_IO = sig
  type elem and vector and instream and outstream and out_pos and reader and writer and pos
  val input : instream -> vector * instream raise IO.Io
  val input1 : instream -> (elem * instream) option raise IO.Io
  val inputN : instream * int -> vector * instream raise IO.Io Size
  val inputAll : instream -> vector * instream raise IO.Io Size
  val canInput : instream * int -> int option raise IO.Io Size
  val closeIn : instream -> unit raise IO.Io
  val endOfStream : instream -> bool raise IO.Io
  val output : outstream * vector -> unit raise IO.Io
  val output1 : outstream * elem -> unit raise IO.Io
  val flushOut : outstream -> unit raise IO.Io
  val closeOut : outstream -> unit raise IO.Io
  val mkInstream : reader * vector -> instream
  val getReader : instream -> reader * vector raise IO.Io
  val filePosIn : instream -> pos raise IO.Io
  val setBufferMode : outstream * IO.buffer_mode -> unit raise IO.Io
  val getBufferMode : outstream -> IO.buffer_mode
  val mkOutstream : writer * IO.buffer_mode -> outstream
  val getWriter : outstream -> writer * IO.buffer_mode raise IO.Io
  val getPosOut : outstream -> out_pos raise IO.Io
  val setPosOut : out_pos -> outstream raise IO.Io
  val filePosOut : out_pos -> pos raise IO.Io
end

signature TEXT_STREAM_IO = sig
  include STREAM_IO where type vector = string where type elem = char
  val inputLine : instream -> (string * instream) option raise IO.Io Size
  val outputSubstr : outstream * substring -> unit raise IO.Io
end

signature IMPERATIVE_STREAMS = sig
  type vector and elem and instream and outstream
  val input : instream -> vector raise IO.Io
  val input1 : instream -> elem option raise IO.Io
  val inputN : instream * int -> vector raise IO.Io Size
  val inputAll : instream -> vector raise IO.Io Size
  val canInput : instream * int -> int option raise IO.Io Size
  val lookahead : instream -> elem option raise IO.Io
  val closeIn : instream -> unit raise IO.Io
  val endOfStream : instream -> bool raise IO.Io
  val output : outstream * vector -> unit raise IO.Io
  val output1 : outstream * elem -> unit raise IO.Io
  val flushOut : outstream -> unit raise IO.Io
  val closeOut : outstream -> unit raise IO.Io
end

signature IMPERATIVE_IO = sig
  structure StreamIO : STREAM_IO
  include IMPERATIVE_STREAMS where type vector = StreamIO.vector where type elem = StreamIO.elem
  val mkInstream : StreamIO.instream -> instream
  val getInstream : instream -> StreamIO.instream
  val setInstream : instream * StreamIO.instream -> unit
  val mkOutstream : StreamIO.outstream -> outstream
  val getOutstream : outstream -> StreamIO.outstream raise IO.Io
  val setOutstream : outstream * StreamIO.outstream -> unit raise IO.Io
  val getPosOut : outstream -> StreamIO.out_pos raise IO.Io
  val setPosOut : outstream * StreamIO.out_pos -> unit raise IO.Io
end

signature TEXT_IO = sig
  structure StreamIO : TEXT_STREAM_IO where type reader = TextPrimIO.reader where type writer = TextPrimIO.writer
    where type pos = TextPrimIO.pos
  include IMPERATIVE_STREAMS where type vector = string where type elem = char
  val mkInstream : StreamIO.instream -> instream
  val getInstream : instream -> StreamIO.instream
  val setInstream : instream * StreamIO.instream -> unit
  val mkOutstream : StreamIO.outstream -> outstream
  val getOutstream : outstream -> StreamIO.outstream raise IO.Io
  val setOutstream : outstream * StreamIO.outstream -> unit raise IO.Io
  val getPosOut : outstream -> StreamIO.out_pos raise IO.Io
  val setPosOut : outstream * StreamIO.out_pos -> unit raise IO.Io
  val inputLine : instream -> string option raise IO.Io Size
  val outputSubstr : outstream * substring -> unit raise IO.Io
  val openIn : string -> instream raise IO.Io
  val openOut : string -> outstream raise IO.Io
  val openAppend : string -> outstream raise IO.Io
  val openString : string -> instream
  val stdIn : instream raise rarely
  val stdOut : outstream raise rarely
  val stdErr : outstream raise rarely
  val print : string -> unit raise IO.Io rarely
  val scanStream : ((char, StreamIO.instream) StringCvt.reader -> ('a, StreamIO.instream) StringCvt.reader)
    -> instream -> 'a option raise IO.Io
end
structure TextIO : TEXT_IO

signature BIN_IO = sig
  include IMPERATIVE_IO where type StreamIO.vector = Word8Vector.vector where type StreamIO.elem = Word8.word
    where type StreamIO.reader = BinPrimIO.reader where type StreamIO.writer = BinPrimIO.writer
    where type StreamIO.pos = BinPrimIO.pos
  val openIn : string -> instream raise IO.Io
  val openOut : string -> outstream raise IO.Io
  val openAppend : string -> outstream raise IO.Io
end
structure BinIO : BIN_IO
