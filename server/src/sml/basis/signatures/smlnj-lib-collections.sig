(* The collections of the SML/NJ library. *)

signature ORD_KEY = sig
  type ord_key
  val compare : ord_key * ord_key -> order raise calls used
end

signature ORD_MAP = sig
  structure Key : ORD_KEY
  type 'a map with (Key.ord_key * 'a) list
  val empty : 'a map
  val singleton : Key.ord_key * 'a -> 'a map
  val isEmpty : 'a map -> bool
  val numItems : 'a map -> int
  val first : 'a map -> 'a option
  val firsti : 'a map -> (Key.ord_key * 'a) option
  val listItems : 'a map -> 'a list
  val listItemsi : 'a map -> (Key.ord_key * 'a) list
  val listKeys : 'a map -> Key.ord_key list
  val app : ('a -> unit) -> 'a map -> unit
  val appi : (Key.ord_key * 'a -> unit) -> 'a map -> unit
  val map : ('a -> 'b) -> 'a map -> 'b map
  val mapi : (Key.ord_key * 'a -> 'b) -> 'a map -> 'b map
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a map -> 'b and foldr : ('a * 'b -> 'b) -> 'b -> 'a map -> 'b
  val foldli : (Key.ord_key * 'a * 'b -> 'b) -> 'b -> 'a map -> 'b
  val foldri : (Key.ord_key * 'a * 'b -> 'b) -> 'b -> 'a map -> 'b
  val all : ('a -> bool) -> 'a map -> bool and exists : ('a -> bool) -> 'a map -> bool
  val alli : (Key.ord_key * 'a -> bool) -> 'a map -> bool and existsi : (Key.ord_key * 'a -> bool) -> 'a map -> bool
  val lookup : 'a map * Key.ord_key -> 'a raise LibBase.NotFound calls
  val remove : 'a map * Key.ord_key -> 'a map * 'a raise LibBase.NotFound calls
  val find : 'a map * Key.ord_key -> 'a option raise calls
  val findAndRemove : 'a map * Key.ord_key -> ('a map * 'a) option raise calls
  val inDomain : 'a map * Key.ord_key -> bool raise calls
  val insert : 'a map * Key.ord_key * 'a -> 'a map raise calls
  val insert' : (Key.ord_key * 'a) * 'a map -> 'a map raise calls
  val insertWith : ('a * 'a -> 'a) -> 'a map * Key.ord_key * 'a -> 'a map raise calls
  val insertWithi : (Key.ord_key * 'a * 'a -> 'a) -> 'a map * Key.ord_key * 'a -> 'a map raise calls
  val filter : ('a -> bool) -> 'a map -> 'a map raise calls
  val filteri : (Key.ord_key * 'a -> bool) -> 'a map -> 'a map raise calls
  val mapPartial : ('a -> 'b option) -> 'a map -> 'b map raise calls
  val mapPartiali : (Key.ord_key * 'a -> 'b option) -> 'a map -> 'b map raise calls
  val unionWith : ('a * 'a -> 'a) -> 'a map * 'a map -> 'a map raise calls
  val unionWithi : (Key.ord_key * 'a * 'a -> 'a) -> 'a map * 'a map -> 'a map raise calls
  val intersectWith : ('a * 'b -> 'c) -> 'a map * 'b map -> 'c map raise calls
  val intersectWithi : (Key.ord_key * 'a * 'b -> 'c) -> 'a map * 'b map -> 'c map raise calls
  val mergeWith : ('a option * 'b option -> 'c option) -> 'a map * 'b map -> 'c map raise calls
  val mergeWithi : (Key.ord_key * 'a option * 'b option -> 'c option) -> 'a map * 'b map -> 'c map raise calls
  val equiv : ('a * 'b -> bool) -> 'a map * 'b map -> bool raise calls optional
  val extends : ('a * 'b -> bool) -> 'a map * 'b map -> bool raise calls optional
  val collate : ('a * 'b -> order) -> 'a map * 'b map -> order raise calls optional
end

signature ORD_SET = sig
  structure Key : ORD_KEY
  type item = Key.ord_key
  type set with item list
  val empty : set
  val singleton : item -> set
  val foldl : (item * 'a -> 'a) -> 'a -> set -> 'a and foldr : (item * 'a -> 'a) -> 'a -> set -> 'a
  val minItem : set -> item raise Empty
  val maxItem : set -> item raise Empty
  val delete : set * item -> set raise LibBase.NotFound calls
  val fromList : item list -> set raise calls
  val add : set * item -> set raise calls
  val subtract : set * item -> set raise calls
  val add' : item * set -> set raise calls
  val subtract' : item * set -> set raise calls
  val addList : set * item list -> set raise calls
  val subtractList : set * item list -> set raise calls
  val equal : set * set -> bool raise calls
  val compare : set * set -> order raise calls
  val filter : (item -> bool) -> set -> set raise calls
  val isEmpty : set -> bool
  val numItems : set -> int
  val toList : set -> item list and listItems : set -> item list
  val app : (item -> unit) -> set -> unit
  val all : (item -> bool) -> set -> bool and exists : (item -> bool) -> set -> bool
  val find : (item -> bool) -> set -> item option
  val member : set * item -> bool raise calls
  val isSubset : set * set -> bool raise calls
  val disjoint : set * set -> bool raise calls
  val union : set * set -> set raise calls
  val intersection : set * set -> set raise calls
  val difference : set * set -> set raise calls
  val map : (item -> item) -> set -> set raise calls
  val mapPartial : (item -> item option) -> set -> set raise calls
  val partition : (item -> bool) -> set -> set * set raise calls
end

functor RedBlackMapFn (K : ORD_KEY) : ORD_MAP where type Key.ord_key = K.ord_key
functor RedBlackSetFn (K : ORD_KEY) : ORD_SET where type Key.ord_key = K.ord_key
functor BinaryMapFn (K : ORD_KEY) : ORD_MAP where type Key.ord_key = K.ord_key
functor BinarySetFn (K : ORD_KEY) : ORD_SET where type Key.ord_key = K.ord_key
functor SplayMapFn (K : ORD_KEY) : ORD_MAP where type Key.ord_key = K.ord_key
functor SplaySetFn (K : ORD_KEY) : ORD_SET where type Key.ord_key = K.ord_key
functor ListMapFn (K : ORD_KEY) : ORD_MAP where type Key.ord_key = K.ord_key
functor ListSetFn (K : ORD_KEY) : ORD_SET where type Key.ord_key = K.ord_key
structure IntRedBlackMap : ORD_MAP where type Key.ord_key = int
structure IntRedBlackSet : ORD_SET where type Key.ord_key = int
structure IntBinaryMap : ORD_MAP where type Key.ord_key = int
structure IntBinarySet : ORD_SET where type Key.ord_key = int
structure IntListMap : ORD_MAP where type Key.ord_key = int
structure IntListSet : ORD_SET where type Key.ord_key = int
structure WordRedBlackMap : ORD_MAP where type Key.ord_key = word
structure WordRedBlackSet : ORD_SET where type Key.ord_key = word
structure AtomRedBlackMap : ORD_MAP where type Key.ord_key = Atom.atom
structure AtomRedBlackSet : ORD_SET where type Key.ord_key = Atom.atom
structure AtomBinaryMap : ORD_MAP where type Key.ord_key = Atom.atom
structure AtomBinarySet : ORD_SET where type Key.ord_key = Atom.atom
structure AtomMap : ORD_MAP where type Key.ord_key = Atom.atom where type 'a map = 'a AtomRedBlackMap.map
structure AtomSet : ORD_SET where type Key.ord_key = Atom.atom where type set = AtomRedBlackSet.set

signature HASH_TABLE = sig
  type ('k, 'a) hash_table with {entries : ('k * 'a) array, absent : exn, hash : 'k -> word, same : 'k * 'k -> bool}
  val mkTable : ('k -> word) * ('k * 'k -> bool) -> int * exn -> ('k, 'a) hash_table
  val lookup : ('k, 'a) hash_table -> 'k -> 'a raise rethrows
  val remove : ('k, 'a) hash_table -> 'k -> 'a raise rethrows
  val find : ('k, 'a) hash_table -> 'k -> 'a option and findAndRemove : ('k, 'a) hash_table -> 'k -> 'a option
  val inDomain : ('k, 'a) hash_table -> 'k -> bool
  val insert : ('k, 'a) hash_table -> 'k * 'a -> unit raise modifies
  val insertWith : ('a * 'a -> 'a) -> ('k, 'a) hash_table -> 'k * 'a -> unit raise modifies
  val insertWithi : ('k * 'a * 'a -> 'a) -> ('k, 'a) hash_table -> 'k * 'a -> unit raise modifies
  val modify : ('a -> 'a) -> ('k, 'a) hash_table -> unit raise modifies
  val modifyi : ('k * 'a -> 'a) -> ('k, 'a) hash_table -> unit raise modifies
  val clear : ('k, 'a) hash_table -> unit
  val copy : ('k, 'a) hash_table -> ('k, 'a) hash_table
  val numItems : ('k, 'a) hash_table -> int
  val bucketSizes : ('k, 'a) hash_table -> int list
  val listItems : ('k, 'a) hash_table -> 'a list
  val listItemsi : ('k, 'a) hash_table -> ('k * 'a) list
  val app : ('a -> unit) -> ('k, 'a) hash_table -> unit
  val appi : ('k * 'a -> unit) -> ('k, 'a) hash_table -> unit
  val filter : ('a -> bool) -> ('k, 'a) hash_table -> unit
  val filteri : ('k * 'a -> bool) -> ('k, 'a) hash_table -> unit
  val map : ('a -> 'b) -> ('k, 'a) hash_table -> ('k, 'b) hash_table
  val mapi : ('k * 'a -> 'b) -> ('k, 'a) hash_table -> ('k, 'b) hash_table
  val fold : ('a * 'b -> 'b) -> 'b -> ('k, 'a) hash_table -> 'b
  val foldi : ('k * 'a * 'b -> 'b) -> 'b -> ('k, 'a) hash_table -> 'b
end
structure HashTable : HASH_TABLE

signature HASH_KEY = sig
  type hash_key
  val hashVal : hash_key -> word raise calls used
  val sameKey : hash_key * hash_key -> bool raise calls used
end

signature MONO_HASH_TABLE = sig
  structure Key : HASH_KEY
  type 'a hash_table with {entries : (Key.hash_key * 'a) array, absent : exn}
  val mkTable : int * exn -> 'a hash_table
  val lookup : 'a hash_table -> Key.hash_key -> 'a raise rethrows calls
  val remove : 'a hash_table -> Key.hash_key -> 'a raise rethrows calls
  val find : 'a hash_table -> Key.hash_key -> 'a option raise calls
  val findAndRemove : 'a hash_table -> Key.hash_key -> 'a option raise calls
  val inDomain : 'a hash_table -> Key.hash_key -> bool raise calls
  val insert : 'a hash_table -> Key.hash_key * 'a -> unit raise modifies calls
  val insertWith : ('a * 'a -> 'a) -> 'a hash_table -> Key.hash_key * 'a -> unit raise modifies calls
  val insertWithi : (Key.hash_key * 'a * 'a -> 'a) -> 'a hash_table -> Key.hash_key * 'a -> unit raise modifies calls
  val modify : ('a -> 'a) -> 'a hash_table -> unit raise modifies
  val modifyi : (Key.hash_key * 'a -> 'a) -> 'a hash_table -> unit raise modifies
  val clear : 'a hash_table -> unit
  val copy : 'a hash_table -> 'a hash_table
  val numItems : 'a hash_table -> int
  val bucketSizes : 'a hash_table -> int list
  val listItems : 'a hash_table -> 'a list
  val listItemsi : 'a hash_table -> (Key.hash_key * 'a) list
  val app : ('a -> unit) -> 'a hash_table -> unit
  val appi : (Key.hash_key * 'a -> unit) -> 'a hash_table -> unit
  val filter : ('a -> bool) -> 'a hash_table -> unit
  val filteri : (Key.hash_key * 'a -> bool) -> 'a hash_table -> unit
  val map : ('a -> 'b) -> 'a hash_table -> 'b hash_table
  val mapi : (Key.hash_key * 'a -> 'b) -> 'a hash_table -> 'b hash_table
  val fold : ('a * 'b -> 'b) -> 'b -> 'a hash_table -> 'b
  val foldi : (Key.hash_key * 'a * 'b -> 'b) -> 'b -> 'a hash_table -> 'b
end
functor HashTableFn (K : HASH_KEY) : MONO_HASH_TABLE where type Key.hash_key = K.hash_key
structure IntHashTable : MONO_HASH_TABLE where type Key.hash_key = int
structure WordHashTable : MONO_HASH_TABLE where type Key.hash_key = word
structure AtomTable : MONO_HASH_TABLE where type Key.hash_key = Atom.atom

signature MONO_HASH_SET = sig
  structure Key : HASH_KEY
  type item = Key.hash_key
  type set with item array
  val mkEmpty : int -> set
  val mkSingleton : item -> set raise calls
  val mkFromList : item list -> set raise calls
  val copy : set -> set
  val fold : (item * 'a -> 'a) -> 'a -> set -> 'a
  val add : set * item -> unit raise modifies calls
  val subtract : set * item -> unit raise modifies calls
  val without : set * item -> unit raise modifies calls
  val addc : set -> item -> unit raise modifies calls
  val subtractc : set -> item -> unit raise modifies calls
  val addList : set * item list -> unit raise modifies calls
  val subtractList : set * item list -> unit raise modifies calls
  val delete : set * item -> bool raise calls
  val filter : (item -> bool) -> set -> unit
  val isEmpty : set -> bool
  val numItems : set -> int
  val toList : set -> item list and listItems : set -> item list
  val app : (item -> unit) -> set -> unit
  val all : (item -> bool) -> set -> bool and exists : (item -> bool) -> set -> bool
  val find : (item -> bool) -> set -> item option
  val member : set * item -> bool raise calls
  val isSubset : set * set -> bool raise calls
  val disjoint : set * set -> bool raise calls
  val union : set * set -> set raise calls
  val intersection : set * set -> set raise calls
  val difference : set * set -> set raise calls
  val map : (item -> item) -> set -> set raise calls
  val mapPartial : (item -> item option) -> set -> set raise calls
  val partition : (item -> bool) -> set -> set * set raise calls
end
functor HashSetFn (K : HASH_KEY) : MONO_HASH_SET where type Key.hash_key = K.hash_key

signature FIFO = sig
  type 'a fifo with 'a list
  exception Dequeue
  val empty : 'a fifo
  val enqueue : 'a fifo * 'a -> 'a fifo
  val dequeue : 'a fifo -> 'a fifo * 'a raise Fifo.Dequeue
  val next : 'a fifo -> ('a * 'a fifo) option
  val delete : 'a fifo * ('a -> bool) -> 'a fifo
  val isEmpty : 'a fifo -> bool
  val length : 'a fifo -> int
  val head : 'a fifo -> 'a raise Fifo.Dequeue
  val peek : 'a fifo -> 'a option
  val contents : 'a fifo -> 'a list
  val app : ('a -> unit) -> 'a fifo -> unit
  val map : ('a -> 'b) -> 'a fifo -> 'b fifo
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a fifo -> 'b and foldr : ('a * 'b -> 'b) -> 'b -> 'a fifo -> 'b
end
structure Fifo : FIFO

signature QUEUE = sig
  type 'a queue
  exception Dequeue
  val mkQueue : unit -> 'a queue
  val enqueue : 'a queue * 'a -> unit raise writes
  val dequeue : 'a queue -> 'a raise Fifo.Dequeue
  val next : 'a queue -> 'a option
  val delete : 'a queue * ('a -> bool) -> unit
  val clear : 'a queue -> unit
  val isEmpty : 'a queue -> bool
  val length : 'a queue -> int
  val head : 'a queue -> 'a raise Fifo.Dequeue
  val peek : 'a queue -> 'a option
  val contents : 'a queue -> 'a list
  val app : ('a -> unit) -> 'a queue -> unit
  val map : ('a -> 'b) -> 'a queue -> 'b queue
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a queue -> 'b and foldr : ('a * 'b -> 'b) -> 'b -> 'a queue -> 'b
end
structure Queue : QUEUE

signature PRIORITY = sig
  type item and priority
  val priority : item -> priority raise used
  val compare : priority * priority -> order raise used
end

signature MONO_PRIORITYQ = sig
  type item
  type queue with item list
  val empty : queue
  val singleton : item -> queue
  val isEmpty : queue -> bool
  val numItems : queue -> int
  val remove : queue -> item * queue raise Empty calls
  val next : queue -> (item * queue) option raise calls
  val fromList : item list -> queue raise calls
  val insert : item * queue -> queue raise calls
  val merge : queue * queue -> queue raise calls
end
functor LeftPriorityQFn (P : PRIORITY) : MONO_PRIORITYQ where type item = P.item

signature DYNAMIC_ARRAY = sig
  type 'a array
  val array : int * 'a -> 'a array raise Size
  val tabulate : int * (int -> 'a) * 'a -> 'a array raise Size
  val fromList : 'a list * 'a -> 'a array
  val subArray : 'a array * int * int -> 'a array raise Size Subscript
  val sub : 'a array * int -> 'a raise Subscript
  val update : 'a array * int * 'a -> unit raise Subscript Size writes
  val truncate : 'a array * int -> unit raise Size
  val default : 'a array -> 'a
  val bound : 'a array -> int
end
structure DynamicArray : DYNAMIC_ARRAY
