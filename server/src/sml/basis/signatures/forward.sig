(* Types that the signatures name before, or inside, the structures that export them. Only the Basis sees these. *)

structure Int : sig type int = int end
structure Word : sig type word = word end
structure Real : sig type real = real end
structure LargeReal : sig type real = real end
structure Char : sig type char = char end
structure String : sig type string = string end
structure Substring : sig type substring = substring end
structure Vector : sig type 'a vector = 'a vector end
structure Array : sig type 'a array = 'a array end
structure LargeInt : sig eqtype int end
structure Position : sig eqtype int end
structure LargeWord : sig eqtype word end
structure SysWord : sig type word = LargeWord.word end
structure Word8 : sig eqtype word end
structure Word8Vector : sig eqtype vector end
structure Word8VectorSlice : sig type slice end
structure Word8Array : sig eqtype array end
structure Word8ArraySlice : sig type slice end
