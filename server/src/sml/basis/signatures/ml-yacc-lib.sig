(* What the output of ML-Yacc and ML-Lex is built on. *)

signature STREAM = sig
  type 'a stream with unit -> 'a
  val get : 'a stream -> 'a * 'a stream
  val cons : 'a * 'a stream -> 'a stream
  val streamify : (unit -> 'a) -> 'a stream
end

signature LR_TABLE = sig
  datatype term = T of int and nonterm = NT of int and state = STATE of int
  datatype action = ACCEPT | ERROR | REDUCE of int | SHIFT of state
  datatype ('a, 'b) pairlist = EMPTY | PAIR of 'a * 'b * ('a, 'b) pairlist
  exception Goto of state * nonterm
  type table
  val mkLrTable : {numRules : int, numStates : int, initialState : state,
    actions : ((term, action) pairlist * action) array, gotos : (nonterm, state) pairlist array} -> table
  val numRules : table -> int and numStates : table -> int
  val initialState : table -> state
  val action : table -> state * term -> action raise Subscript
  val goto : table -> state * nonterm -> state raise LrTable.Goto Subscript
  val describeActions : table -> state -> (term, action) pairlist * action raise Subscript
  val describeGoto : table -> state -> (nonterm, state) pairlist raise Subscript
end

signature TOKEN = sig
  structure LrTable : LR_TABLE
  datatype ('a, 'p) token = TOKEN of LrTable.term * ('a * 'p * 'p)
  val sameToken : ('a, 'p) token * ('a, 'p) token -> bool
end

signature LR_PARSER = sig
  structure LrTable : LR_TABLE
  structure Token : TOKEN where LrTable = LrTable
  structure Stream : STREAM
  exception ParseError
end

structure LrTable : LR_TABLE
structure Stream : STREAM
structure LrParser : LR_PARSER where LrTable = LrTable and Stream = Stream

signature LEXER = sig
  structure UserDeclarations : sig type pos and svalue and ('a, 'p) token end
  val makeLexer : (int -> string) -> unit -> (UserDeclarations.svalue, UserDeclarations.pos) UserDeclarations.token raise used
end

signature ARG_LEXER = sig
  structure UserDeclarations : sig type arg and pos and svalue and ('a, 'p) token end
  val makeLexer : (int -> string) -> UserDeclarations.arg -> unit
    -> (UserDeclarations.svalue, UserDeclarations.pos) UserDeclarations.token raise used
end

signature PARSER_DATA = sig
  type arg and pos and result and svalue
  structure LrTable : LR_TABLE
  structure Token : TOKEN where LrTable = LrTable
  val table : LrTable.table
  structure Actions : sig
    val void : svalue raise used
    val extract : svalue -> result raise used
    val actions : int * pos * (LrTable.state * (svalue * pos * pos)) list * arg
      -> LrTable.nonterm * (svalue * pos * pos) * (LrTable.state * (svalue * pos * pos)) list raise used
  end
  structure EC : sig
    val terms : LrTable.term list
    val preferred_change : (LrTable.term list * LrTable.term list) list
    val is_keyword : LrTable.term -> bool raise used
    val noShift : LrTable.term -> bool raise used
    val showTerminal : LrTable.term -> string raise used
    val errtermvalue : LrTable.term -> svalue raise used
  end
end

signature PARSER = sig
  structure Token : TOKEN
  structure Stream : STREAM
  exception ParseError
  type arg and pos and result and svalue
  val sameToken : (svalue, pos) Token.token * (svalue, pos) Token.token -> bool
  val makeLexer : (int -> string) -> (svalue, pos) Token.token Stream.stream
  val parse : int * (svalue, pos) Token.token Stream.stream * (string * pos * pos -> unit) * arg
    -> result * (svalue, pos) Token.token Stream.stream raise LrParser.ParseError calls
end

signature ARG_PARSER = sig
  structure Token : TOKEN
  structure Stream : STREAM
  exception ParseError
  type arg and pos and result and svalue and lexarg
  val sameToken : (svalue, pos) Token.token * (svalue, pos) Token.token -> bool
  val makeLexer : (int -> string) -> lexarg -> (svalue, pos) Token.token Stream.stream
  val parse : int * (svalue, pos) Token.token Stream.stream * (string * pos * pos -> unit) * arg
    -> result * (svalue, pos) Token.token Stream.stream raise LrParser.ParseError calls
end

functor Join (
  structure Lex : LEXER and ParserData : PARSER_DATA and LrParser : LR_PARSER
  sharing ParserData.Token = LrParser.Token
  sharing type ParserData.Token.token = Lex.UserDeclarations.token
  sharing type ParserData.pos = Lex.UserDeclarations.pos
  sharing type ParserData.svalue = Lex.UserDeclarations.svalue) : PARSER
  where type arg = ParserData.arg where type pos = ParserData.pos where type result = ParserData.result
  where type svalue = ParserData.svalue where type 'a Stream.stream = 'a LrParser.Stream.stream
  where Token = ParserData.Token

functor JoinWithArg (
  structure Lex : ARG_LEXER and ParserData : PARSER_DATA and LrParser : LR_PARSER
  sharing ParserData.Token = LrParser.Token
  sharing type ParserData.Token.token = Lex.UserDeclarations.token
  sharing type ParserData.pos = Lex.UserDeclarations.pos
  sharing type ParserData.svalue = Lex.UserDeclarations.svalue) : ARG_PARSER
  where type arg = ParserData.arg where type pos = ParserData.pos where type result = ParserData.result
  where type svalue = ParserData.svalue where type 'a Stream.stream = 'a LrParser.Stream.stream
  where Token = ParserData.Token where type lexarg = Lex.UserDeclarations.arg
