signature STRING_CVT = sig
  datatype radix = BIN | OCT | DEC | HEX
  datatype realfmt = SCI of int option | FIX of int option | GEN of int option | EXACT
  type ('a, 'b) reader = 'b -> ('a * 'b) option
  val padLeft : char -> int -> string -> string raise Size
  val padRight : char -> int -> string -> string raise Size
  val splitl : (char -> bool) -> (char, 'a) reader -> 'a -> string * 'a
  val takel : (char -> bool) -> (char, 'a) reader -> 'a -> string
  val dropl : (char -> bool) -> (char, 'a) reader -> 'a -> 'a
  val skipWS : (char, 'a) reader -> 'a -> 'a
  type cs
  val scanString : ((char, cs) reader -> ('a, cs) reader) -> string -> 'a option
end
structure StringCvt : STRING_CVT

signature CHAR = sig
  eqtype char
  eqtype string
  val minChar : char and maxChar : char and maxOrd : int
  val ord : char -> int
  val chr : int -> char raise Chr
  val succ : char -> char raise Chr
  val pred : char -> char raise Chr
  val compare : char * char -> order
  val < : char * char -> bool and <= : char * char -> bool and > : char * char -> bool and >= : char * char -> bool
  val contains : string -> char -> bool and notContains : string -> char -> bool
  val toLower : char -> char and toUpper : char -> char
  val isAscii : char -> bool and isAlpha : char -> bool and isAlphaNum : char -> bool and isCntrl : char -> bool
  val isDigit : char -> bool and isGraph : char -> bool and isHexDigit : char -> bool and isLower : char -> bool
  val isPrint : char -> bool and isSpace : char -> bool and isPunct : char -> bool and isUpper : char -> bool
  val toString : char -> String.string and toCString : char -> String.string
  val scan : (Char.char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
  val fromString : String.string -> char option
  val fromCString : String.string -> char option raise Overflow
end
structure Char : CHAR where type char = char where type string = string

signature STRING = sig
  eqtype string
  eqtype char
  val maxSize : int
  val size : string -> int
  val sub : string * int -> char raise Subscript
  val extract : string * int * int option -> string raise Subscript
  val substring : string * int * int -> string raise Subscript
  val ^ : string * string -> string raise Size
  val concat : string list -> string raise Size
  val concatWith : string -> string list -> string raise Size
  val str : char -> string
  val implode : char list -> string raise Size
  val explode : string -> char list
  val map : (char -> char) -> string -> string
  val translate : (char -> string) -> string -> string raise Size
  val tokens : (char -> bool) -> string -> string list
  val fields : (char -> bool) -> string -> string list
  val isPrefix : string -> string -> bool and isSubstring : string -> string -> bool
  val isSuffix : string -> string -> bool
  val compare : string * string -> order
  val collate : (char * char -> order) -> string * string -> order
  val < : string * string -> bool and <= : string * string -> bool
  val > : string * string -> bool and >= : string * string -> bool
  val toString : string -> String.string and toCString : string -> String.string
  val scan : (Char.char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader
  val fromString : String.string -> string option
  val fromCString : String.string -> string option raise Overflow
end
structure String : STRING where type string = string where type char = char

signature SUBSTRING = sig
  type substring
  eqtype char
  eqtype string
  val sub : substring * int -> char raise Subscript
  val size : substring -> int
  val base : substring -> string * int * int
  val extract : string * int * int option -> substring raise Subscript
  val substring : string * int * int -> substring raise Subscript
  val full : string -> substring
  val string : substring -> string
  val isEmpty : substring -> bool
  val getc : substring -> (char * substring) option
  val first : substring -> char option
  val triml : int -> substring -> substring raise Subscript early
  val trimr : int -> substring -> substring raise Subscript early
  val slice : substring * int * int option -> substring raise Subscript
  val concat : substring list -> string raise Size
  val concatWith : string -> substring list -> string raise Size
  val explode : substring -> char list
  val isPrefix : string -> substring -> bool and isSubstring : string -> substring -> bool
  val isSuffix : string -> substring -> bool
  val compare : substring * substring -> order
  val collate : (char * char -> order) -> substring * substring -> order
  val splitl : (char -> bool) -> substring -> substring * substring
  val splitr : (char -> bool) -> substring -> substring * substring
  val splitAt : substring * int -> substring * substring raise Subscript
  val dropl : (char -> bool) -> substring -> substring and dropr : (char -> bool) -> substring -> substring
  val takel : (char -> bool) -> substring -> substring and taker : (char -> bool) -> substring -> substring
  val position : string -> substring -> substring * substring
  val span : substring * substring -> substring raise Span
  val translate : (char -> string) -> substring -> string raise Size
  val tokens : (char -> bool) -> substring -> substring list
  val fields : (char -> bool) -> substring -> substring list
  val app : (char -> unit) -> substring -> unit
  val foldl : (char * 'a -> 'a) -> 'a -> substring -> 'a
  val foldr : (char * 'a -> 'a) -> 'a -> substring -> 'a
end
structure Substring : SUBSTRING where type substring = substring where type char = char where type string = string

signature TEXT = sig
  structure Char : CHAR
  structure String : STRING
  structure Substring : SUBSTRING
  structure CharVector : MONO_VECTOR
  structure CharArray : MONO_ARRAY
  structure CharVectorSlice : MONO_VECTOR_SLICE
  structure CharArraySlice : MONO_ARRAY_SLICE
  sharing type Char.char = String.char = Substring.char = CharVector.elem = CharArray.elem = CharVectorSlice.elem
    = CharArraySlice.elem
  sharing type Char.string = String.string = Substring.string = CharVector.vector = CharArray.vector
    = CharVectorSlice.vector = CharArraySlice.vector
  sharing type CharArray.array = CharArraySlice.array
  sharing type Substring.substring = CharVectorSlice.slice = CharArraySlice.vector_slice
end
structure Text : TEXT where type Char.char = char where type String.string = string
  where type Substring.substring = substring where type CharArray.array = CharArray.array
  where type CharArraySlice.slice = CharArraySlice.slice

signature BYTE = sig
  val byteToChar : Word8.word -> char
  val charToByte : char -> Word8.word
  val bytesToString : Word8Vector.vector -> string
  val stringToBytes : string -> Word8Vector.vector
  val unpackStringVec : Word8VectorSlice.slice -> string
  val unpackString : Word8ArraySlice.slice -> string
  val packString : Word8Array.array * int * substring -> unit raise Subscript
end
structure Byte : BYTE
