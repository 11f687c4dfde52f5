signature MONO_VECTOR = sig
  type vector
  type elem
  val maxLen : int
  val fromList : elem list -> vector raise Size
  val tabulate : int * (int -> elem) -> vector raise Size
  val update : vector * int * elem -> vector raise Subscript
  val concat : vector list -> vector raise Size
  val mapi : (int * elem -> elem) -> vector -> vector
  val map : (elem -> elem) -> vector -> vector
  val length : vector -> int
  val sub : vector * int -> elem raise Subscript
  val appi : (int * elem -> unit) -> vector -> unit
  val app : (elem -> unit) -> vector -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> vector -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> vector -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> vector -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> vector -> 'b
  val findi : (int * elem -> bool) -> vector -> (int * elem) option
  val find : (elem -> bool) -> vector -> elem option
  val exists : (elem -> bool) -> vector -> bool
  val all : (elem -> bool) -> vector -> bool
  val collate : (elem * elem -> order) -> vector * vector -> order
end

signature MONO_VECTOR_SLICE = sig
  type elem
  type vector
  type slice
  val full : vector -> slice
  val slice : vector * int * int option -> slice raise Subscript
  val subslice : slice * int * int option -> slice raise Subscript
  val base : slice -> vector * int * int
  val vector : slice -> vector
  val isEmpty : slice -> bool
  val getItem : slice -> (elem * slice) option
  val concat : slice list -> vector raise Size
  val mapi : (int * elem -> elem) -> slice -> vector
  val map : (elem -> elem) -> slice -> vector
  val length : slice -> int
  val sub : slice * int -> elem raise Subscript
  val appi : (int * elem -> unit) -> slice -> unit
  val app : (elem -> unit) -> slice -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> slice -> 'b
  val findi : (int * elem -> bool) -> slice -> (int * elem) option
  val find : (elem -> bool) -> slice -> elem option
  val exists : (elem -> bool) -> slice -> bool
  val all : (elem -> bool) -> slice -> bool
  val collate : (elem * elem -> order) -> slice * slice -> order
end

signature MONO_ARRAY = sig
  eqtype array
  type elem
  type vector
  val maxLen : int
  val fromList : elem list -> array raise Size
  val tabulate : int * (int -> elem) -> array raise Size
  val array : int * elem -> array raise Size
  val vector : array -> vector
  val copy : {src : array, dst : array, di : int} -> unit raise Subscript
  val copyVec : {src : vector, dst : array, di : int} -> unit raise Subscript
  val length : array -> int
  val sub : array * int -> elem raise Subscript
  val appi : (int * elem -> unit) -> array -> unit
  val app : (elem -> unit) -> array -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> array -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> array -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> array -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> array -> 'b
  val findi : (int * elem -> bool) -> array -> (int * elem) option
  val find : (elem -> bool) -> array -> elem option
  val exists : (elem -> bool) -> array -> bool
  val all : (elem -> bool) -> array -> bool
  val collate : (elem * elem -> order) -> array * array -> order
  val update : array * int * elem -> unit raise Subscript
  val modifyi : (int * elem -> elem) -> array -> unit
  val modify : (elem -> elem) -> array -> unit
end

signature MONO_ARRAY_SLICE = sig
  type elem
  type array
  type slice
  type vector
  type vector_slice
  val full : array -> slice
  val slice : array * int * int option -> slice raise Subscript
  val subslice : slice * int * int option -> slice raise Subscript
  val base : slice -> array * int * int
  val vector : slice -> vector
  val isEmpty : slice -> bool
  val getItem : slice -> (elem * slice) option
  val copy : {src : slice, dst : array, di : int} -> unit raise Subscript
  val copyVec : {src : vector_slice, dst : array, di : int} -> unit raise Subscript
  val length : slice -> int
  val sub : slice * int -> elem raise Subscript
  val appi : (int * elem -> unit) -> slice -> unit
  val app : (elem -> unit) -> slice -> unit
  val foldli : (int * elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldri : (int * elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldl : (elem * 'b -> 'b) -> 'b -> slice -> 'b
  val foldr : (elem * 'b -> 'b) -> 'b -> slice -> 'b
  val findi : (int * elem -> bool) -> slice -> (int * elem) option
  val find : (elem -> bool) -> slice -> elem option
  val exists : (elem -> bool) -> slice -> bool
  val all : (elem -> bool) -> slice -> bool
  val collate : (elem * elem -> order) -> slice * slice -> order
  val update : slice * int * elem -> unit raise Subscript
  val modifyi : (int * elem -> elem) -> slice -> unit
  val modify : (elem -> elem) -> slice -> unit
end

signature MONO_ARRAY2 = sig
  eqtype array
  type elem
  type vector
  datatype traversal = datatype Array2.traversal
  type region = {base : array, row : int, col : int, nrows : int option, ncols : int option}
  val array : int * int * elem -> array raise Size
  val fromList : elem list list -> array raise Size
  val tabulate : traversal -> int * int * (int * int -> elem) -> array raise Size
  val sub : array * int * int -> elem raise Subscript
  val update : array * int * int * elem -> unit raise Subscript
  val dimensions : array -> int * int
  val nCols : array -> int and nRows : array -> int
  val row : array * int -> vector raise Subscript
  val column : array * int -> vector raise Subscript
  val copy : {src : region, dst : array, dst_row : int, dst_col : int} -> unit raise Subscript
  val appi : traversal -> (int * int * elem -> unit) -> region -> unit raise Subscript
  val app : traversal -> (elem -> unit) -> array -> unit
  val foldi : traversal -> (int * int * elem * 'b -> 'b) -> 'b -> region -> 'b raise Subscript
  val fold : traversal -> (elem * 'b -> 'b) -> 'b -> array -> 'b
  val modifyi : traversal -> (int * int * elem -> elem) -> region -> unit raise Subscript
  val modify : traversal -> (elem -> elem) -> array -> unit
end

structure CharVector : MONO_VECTOR where type elem = char where type vector = string
structure CharVectorSlice : MONO_VECTOR_SLICE where type elem = char
  where type vector = CharVector.vector where type slice = substring
structure CharArray : MONO_ARRAY where type elem = char where type vector = CharVector.vector
structure CharArraySlice : MONO_ARRAY_SLICE where type elem = char where type vector = CharVector.vector
  where type array = CharArray.array where type vector_slice = CharVectorSlice.slice
structure CharArray2 : MONO_ARRAY2 where type elem = char where type vector = CharVector.vector

structure Word8Vector : MONO_VECTOR where type elem = Word8.word where type vector = Word8Vector.vector
structure Word8VectorSlice : MONO_VECTOR_SLICE where type elem = Word8.word
  where type vector = Word8Vector.vector where type slice = Word8VectorSlice.slice
structure Word8Array : MONO_ARRAY where type elem = Word8.word where type vector = Word8Vector.vector
  where type array = Word8Array.array
structure Word8ArraySlice : MONO_ARRAY_SLICE where type elem = Word8.word where type vector = Word8Vector.vector
  where type array = Word8Array.array where type vector_slice = Word8VectorSlice.slice
  where type slice = Word8ArraySlice.slice
structure Word8Array2 : MONO_ARRAY2 where type elem = Word8.word where type vector = Word8Vector.vector

structure BoolVector : MONO_VECTOR where type elem = bool
structure BoolVectorSlice : MONO_VECTOR_SLICE where type elem = bool
  where type vector = BoolVector.vector
structure BoolArray : MONO_ARRAY where type elem = bool where type vector = BoolVector.vector
structure BoolArraySlice : MONO_ARRAY_SLICE where type elem = bool where type vector = BoolVector.vector
  where type array = BoolArray.array where type vector_slice = BoolVectorSlice.slice
structure BoolArray2 : MONO_ARRAY2 where type elem = bool where type vector = BoolVector.vector

structure IntVector : MONO_VECTOR where type elem = int
structure IntVectorSlice : MONO_VECTOR_SLICE where type elem = int
  where type vector = IntVector.vector
structure IntArray : MONO_ARRAY where type elem = int where type vector = IntVector.vector
structure IntArraySlice : MONO_ARRAY_SLICE where type elem = int where type vector = IntVector.vector
  where type array = IntArray.array where type vector_slice = IntVectorSlice.slice
structure IntArray2 : MONO_ARRAY2 where type elem = int where type vector = IntVector.vector

structure WordVector : MONO_VECTOR where type elem = word
structure WordVectorSlice : MONO_VECTOR_SLICE where type elem = word
  where type vector = WordVector.vector
structure WordArray : MONO_ARRAY where type elem = word where type vector = WordVector.vector
structure WordArraySlice : MONO_ARRAY_SLICE where type elem = word where type vector = WordVector.vector
  where type array = WordArray.array where type vector_slice = WordVectorSlice.slice
structure WordArray2 : MONO_ARRAY2 where type elem = word where type vector = WordVector.vector

structure RealVector : MONO_VECTOR where type elem = real
structure RealVectorSlice : MONO_VECTOR_SLICE where type elem = real
  where type vector = RealVector.vector
structure RealArray : MONO_ARRAY where type elem = real where type vector = RealVector.vector
structure RealArraySlice : MONO_ARRAY_SLICE where type elem = real where type vector = RealVector.vector
  where type array = RealArray.array where type vector_slice = RealVectorSlice.slice
structure RealArray2 : MONO_ARRAY2 where type elem = real where type vector = RealVector.vector

structure LargeIntVector : MONO_VECTOR where type elem = LargeInt.int
structure LargeIntVectorSlice : MONO_VECTOR_SLICE where type elem = LargeInt.int
  where type vector = LargeIntVector.vector
structure LargeIntArray : MONO_ARRAY where type elem = LargeInt.int where type vector = LargeIntVector.vector
structure LargeIntArraySlice : MONO_ARRAY_SLICE where type elem = LargeInt.int where type vector = LargeIntVector.vector
  where type array = LargeIntArray.array where type vector_slice = LargeIntVectorSlice.slice
structure LargeIntArray2 : MONO_ARRAY2 where type elem = LargeInt.int where type vector = LargeIntVector.vector

structure LargeWordVector : MONO_VECTOR where type elem = LargeWord.word
structure LargeWordVectorSlice : MONO_VECTOR_SLICE where type elem = LargeWord.word
  where type vector = LargeWordVector.vector
structure LargeWordArray : MONO_ARRAY where type elem = LargeWord.word where type vector = LargeWordVector.vector
structure LargeWordArraySlice : MONO_ARRAY_SLICE where type elem = LargeWord.word where type vector = LargeWordVector.vector
  where type array = LargeWordArray.array where type vector_slice = LargeWordVectorSlice.slice
structure LargeWordArray2 : MONO_ARRAY2 where type elem = LargeWord.word where type vector = LargeWordVector.vector

structure LargeRealVector : MONO_VECTOR where type elem = real
structure LargeRealVectorSlice : MONO_VECTOR_SLICE where type elem = real
  where type vector = LargeRealVector.vector
structure LargeRealArray : MONO_ARRAY where type elem = real where type vector = LargeRealVector.vector
structure LargeRealArraySlice : MONO_ARRAY_SLICE where type elem = real where type vector = LargeRealVector.vector
  where type array = LargeRealArray.array where type vector_slice = LargeRealVectorSlice.slice
structure LargeRealArray2 : MONO_ARRAY2 where type elem = real where type vector = LargeRealVector.vector

structure Real64Vector : MONO_VECTOR where type elem = real
structure Real64VectorSlice : MONO_VECTOR_SLICE where type elem = real
  where type vector = Real64Vector.vector
structure Real64Array : MONO_ARRAY where type elem = real where type vector = Real64Vector.vector
structure Real64ArraySlice : MONO_ARRAY_SLICE where type elem = real where type vector = Real64Vector.vector
  where type array = Real64Array.array where type vector_slice = Real64VectorSlice.slice
structure Real64Array2 : MONO_ARRAY2 where type elem = real where type vector = Real64Vector.vector

structure Real32Vector : MONO_VECTOR where type elem = Real32.real
structure Real32VectorSlice : MONO_VECTOR_SLICE where type elem = Real32.real
  where type vector = Real32Vector.vector
structure Real32Array : MONO_ARRAY where type elem = Real32.real where type vector = Real32Vector.vector
structure Real32ArraySlice : MONO_ARRAY_SLICE where type elem = Real32.real where type vector = Real32Vector.vector
  where type array = Real32Array.array where type vector_slice = Real32VectorSlice.slice
structure Real32Array2 : MONO_ARRAY2 where type elem = Real32.real where type vector = Real32Vector.vector

structure Int8Vector : MONO_VECTOR where type elem = Int8.int
structure Int8VectorSlice : MONO_VECTOR_SLICE where type elem = Int8.int
  where type vector = Int8Vector.vector
structure Int8Array : MONO_ARRAY where type elem = Int8.int where type vector = Int8Vector.vector
structure Int8ArraySlice : MONO_ARRAY_SLICE where type elem = Int8.int where type vector = Int8Vector.vector
  where type array = Int8Array.array where type vector_slice = Int8VectorSlice.slice
structure Int8Array2 : MONO_ARRAY2 where type elem = Int8.int where type vector = Int8Vector.vector

structure Int16Vector : MONO_VECTOR where type elem = Int16.int
structure Int16VectorSlice : MONO_VECTOR_SLICE where type elem = Int16.int
  where type vector = Int16Vector.vector
structure Int16Array : MONO_ARRAY where type elem = Int16.int where type vector = Int16Vector.vector
structure Int16ArraySlice : MONO_ARRAY_SLICE where type elem = Int16.int where type vector = Int16Vector.vector
  where type array = Int16Array.array where type vector_slice = Int16VectorSlice.slice
structure Int16Array2 : MONO_ARRAY2 where type elem = Int16.int where type vector = Int16Vector.vector

structure Int32Vector : MONO_VECTOR where type elem = Int32.int
structure Int32VectorSlice : MONO_VECTOR_SLICE where type elem = Int32.int
  where type vector = Int32Vector.vector
structure Int32Array : MONO_ARRAY where type elem = Int32.int where type vector = Int32Vector.vector
structure Int32ArraySlice : MONO_ARRAY_SLICE where type elem = Int32.int where type vector = Int32Vector.vector
  where type array = Int32Array.array where type vector_slice = Int32VectorSlice.slice
structure Int32Array2 : MONO_ARRAY2 where type elem = Int32.int where type vector = Int32Vector.vector

structure Int64Vector : MONO_VECTOR where type elem = Int64.int
structure Int64VectorSlice : MONO_VECTOR_SLICE where type elem = Int64.int
  where type vector = Int64Vector.vector
structure Int64Array : MONO_ARRAY where type elem = Int64.int where type vector = Int64Vector.vector
structure Int64ArraySlice : MONO_ARRAY_SLICE where type elem = Int64.int where type vector = Int64Vector.vector
  where type array = Int64Array.array where type vector_slice = Int64VectorSlice.slice
structure Int64Array2 : MONO_ARRAY2 where type elem = Int64.int where type vector = Int64Vector.vector

structure Word16Vector : MONO_VECTOR where type elem = Word16.word
structure Word16VectorSlice : MONO_VECTOR_SLICE where type elem = Word16.word
  where type vector = Word16Vector.vector
structure Word16Array : MONO_ARRAY where type elem = Word16.word where type vector = Word16Vector.vector
structure Word16ArraySlice : MONO_ARRAY_SLICE where type elem = Word16.word where type vector = Word16Vector.vector
  where type array = Word16Array.array where type vector_slice = Word16VectorSlice.slice
structure Word16Array2 : MONO_ARRAY2 where type elem = Word16.word where type vector = Word16Vector.vector

structure Word32Vector : MONO_VECTOR where type elem = Word32.word
structure Word32VectorSlice : MONO_VECTOR_SLICE where type elem = Word32.word
  where type vector = Word32Vector.vector
structure Word32Array : MONO_ARRAY where type elem = Word32.word where type vector = Word32Vector.vector
structure Word32ArraySlice : MONO_ARRAY_SLICE where type elem = Word32.word where type vector = Word32Vector.vector
  where type array = Word32Array.array where type vector_slice = Word32VectorSlice.slice
structure Word32Array2 : MONO_ARRAY2 where type elem = Word32.word where type vector = Word32Vector.vector

structure Word64Vector : MONO_VECTOR where type elem = Word64.word
structure Word64VectorSlice : MONO_VECTOR_SLICE where type elem = Word64.word
  where type vector = Word64Vector.vector
structure Word64Array : MONO_ARRAY where type elem = Word64.word where type vector = Word64Vector.vector
structure Word64ArraySlice : MONO_ARRAY_SLICE where type elem = Word64.word where type vector = Word64Vector.vector
  where type array = Word64Array.array where type vector_slice = Word64VectorSlice.slice
structure Word64Array2 : MONO_ARRAY2 where type elem = Word64.word where type vector = Word64Vector.vector
