signature VECTOR = sig
  type 'a vector = 'a vector
  val maxLen : int
  val fromList : 'a list -> 'a vector raise Size
  val tabulate : int * (int -> 'a) -> 'a vector raise Size
  val update : 'a vector * int * 'a -> 'a vector raise Subscript
  val concat : 'a vector list -> 'a vector raise Size
  val mapi : (int * 'a -> 'b) -> 'a vector -> 'b vector
  val map : ('a -> 'b) -> 'a vector -> 'b vector
  val length : 'a vector -> int
  val sub : 'a vector * int -> 'a raise Subscript
  val appi : (int * 'a -> unit) -> 'a vector -> unit
  val app : ('a -> unit) -> 'a vector -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a vector -> 'b
  val findi : (int * 'a -> bool) -> 'a vector -> (int * 'a) option
  val find : ('a -> bool) -> 'a vector -> 'a option
  val exists : ('a -> bool) -> 'a vector -> bool
  val all : ('a -> bool) -> 'a vector -> bool
  val collate : ('a * 'a -> order) -> 'a vector * 'a vector -> order
end
structure Vector : VECTOR

signature VECTOR_SLICE = sig
  type 'a slice
  val full : 'a vector -> 'a slice
  val slice : 'a vector * int * int option -> 'a slice raise Subscript
  val subslice : 'a slice * int * int option -> 'a slice raise Subscript
  val base : 'a slice -> 'a vector * int * int
  val vector : 'a slice -> 'a vector
  val isEmpty : 'a slice -> bool
  val getItem : 'a slice -> ('a * 'a slice) option
  val concat : 'a slice list -> 'a vector raise Size
  val mapi : (int * 'a -> 'b) -> 'a slice -> 'b vector
  val map : ('a -> 'b) -> 'a slice -> 'b vector
  val length : 'a slice -> int
  val sub : 'a slice * int -> 'a raise Subscript
  val appi : (int * 'a -> unit) -> 'a slice -> unit
  val app : ('a -> unit) -> 'a slice -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val findi : (int * 'a -> bool) -> 'a slice -> (int * 'a) option
  val find : ('a -> bool) -> 'a slice -> 'a option
  val exists : ('a -> bool) -> 'a slice -> bool
  val all : ('a -> bool) -> 'a slice -> bool
  val collate : ('a * 'a -> order) -> 'a slice * 'a slice -> order
end
structure VectorSlice : VECTOR_SLICE

signature ARRAY = sig
  type 'a array = 'a array
  type 'a vector = 'a vector
  val maxLen : int
  val fromList : 'a list -> 'a array raise Size
  val tabulate : int * (int -> 'a) -> 'a array raise Size
  val array : int * 'a -> 'a array raise Size
  val vector : 'a array -> 'a vector
  val copy : {src : 'a array, dst : 'a array, di : int} -> unit raise Subscript modifies
  val copyVec : {src : 'a vector, dst : 'a array, di : int} -> unit raise Subscript modifies
  val length : 'a array -> int
  val sub : 'a array * int -> 'a raise Subscript
  val appi : (int * 'a -> unit) -> 'a array -> unit
  val app : ('a -> unit) -> 'a array -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val findi : (int * 'a -> bool) -> 'a array -> (int * 'a) option
  val find : ('a -> bool) -> 'a array -> 'a option
  val exists : ('a -> bool) -> 'a array -> bool
  val all : ('a -> bool) -> 'a array -> bool
  val collate : ('a * 'a -> order) -> 'a array * 'a array -> order
  val update : 'a array * int * 'a -> unit raise Subscript writes
  val modifyi : (int * 'a -> 'a) -> 'a array -> unit raise modifies
  val modify : ('a -> 'a) -> 'a array -> unit raise modifies
end
structure Array : ARRAY

signature ARRAY_SLICE = sig
  type 'a slice
  val full : 'a array -> 'a slice raise modifies
  val slice : 'a array * int * int option -> 'a slice raise Subscript modifies
  val subslice : 'a slice * int * int option -> 'a slice raise Subscript modifies
  val base : 'a slice -> 'a array * int * int raise modifies
  val vector : 'a slice -> 'a vector
  val isEmpty : 'a slice -> bool
  val getItem : 'a slice -> ('a * 'a slice) option raise modifies
  val copy : {src : 'a slice, dst : 'a array, di : int} -> unit raise Subscript modifies
  val copyVec : {src : 'a VectorSlice.slice, dst : 'a array, di : int} -> unit raise Subscript modifies
  val length : 'a slice -> int
  val sub : 'a slice * int -> 'a raise Subscript
  val appi : (int * 'a -> unit) -> 'a slice -> unit
  val app : ('a -> unit) -> 'a slice -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val findi : (int * 'a -> bool) -> 'a slice -> (int * 'a) option
  val find : ('a -> bool) -> 'a slice -> 'a option
  val exists : ('a -> bool) -> 'a slice -> bool
  val all : ('a -> bool) -> 'a slice -> bool
  val collate : ('a * 'a -> order) -> 'a slice * 'a slice -> order
  val update : 'a slice * int * 'a -> unit raise Subscript writes
  val modifyi : (int * 'a -> 'a) -> 'a slice -> unit raise modifies
  val modify : ('a -> 'a) -> 'a slice -> unit raise modifies
end
structure ArraySlice : ARRAY_SLICE

signature ARRAY2 = sig
  eqtype 'a array
  datatype traversal = RowMajor | ColMajor
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  val array : int * int * 'a -> 'a array raise Size
  val fromList : 'a list list -> 'a array raise Size
  val tabulate : traversal -> int * int * (int * int -> 'a) -> 'a array raise Size
  val sub : 'a array * int * int -> 'a raise Subscript
  val update : 'a array * int * int * 'a -> unit raise Subscript writes
  val dimensions : 'a array -> int * int
  val nCols : 'a array -> int and nRows : 'a array -> int
  val row : 'a array * int -> 'a vector raise Subscript
  val column : 'a array * int -> 'a vector raise Subscript
  val copy : {src : 'a region, dst : 'a array, dst_row : int, dst_col : int} -> unit raise Subscript modifies
  val appi : traversal -> (int * int * 'a -> unit) -> 'a region -> unit raise Subscript
  val app : traversal -> ('a -> unit) -> 'a array -> unit
  val foldi : traversal -> (int * int * 'a * 'b -> 'b) -> 'b -> 'a region -> 'b raise Subscript
  val fold : traversal -> ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val modifyi : traversal -> (int * int * 'a -> 'a) -> 'a region -> unit raise Subscript modifies
  val modify : traversal -> ('a -> 'a) -> 'a array -> unit raise modifies
end
structure Array2 : ARRAY2
