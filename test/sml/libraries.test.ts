import { describe, expect, test } from 'vitest';
import type { Precision } from '../../server/src/analysis/language.js';
import { load, PRECISIONS } from './support.js';

function withLibraries(text: string, precision?: Precision) {
  const loaded = load({ 's.cm': 'Group is $/smlnj-lib.cm ml-yacc-lib.cm main.sml', 'main.sml': text }, precision);
  const raised = (name: string) => {
    const answer = loaded.raises(`fun @${name} `);
    return [...(answer?.raises.map((each) => each.name) ?? []), ...(answer?.complete ? [] : ['?'])].join(' ');
  };
  return { ...loaded, raised };
}

describe.each(PRECISIONS)('at precision %s', (precision) => {
  test("a hash table's exception is raised by lookup, and not by what stores it", () => {
    const { codes, raised } = withLibraries(
      `exception Absent and Other and BadKey
      val table : (string, int) HashTable.hash_table = HashTable.mkTable (HashString.hashString, op =) (16, Absent)
      val other : int IntHashTable.hash_table = IntHashTable.mkTable (16, Other)
      val picky : (int, int) HashTable.hash_table = HashTable.mkTable (fn _ => raise BadKey, op =) (1, Other)
      fun get key = HashTable.lookup (HashTable.copy table) key
      fun take key = IntHashTable.remove other key
      fun peek key = HashTable.find table key
      fun put key = HashTable.insert picky (key, 1)`,
      precision,
    );
    expect(['get', 'take', 'peek', 'put'].map(raised)).toEqual(['Absent', 'Other', '', 'BadKey']);
    expect(codes).not.toContain('uncaught-exception Absent');
  });

  test("a map raises NotFound, and what its key's order does; what it holds comes back out", () => {
    const { codes, raised, answers } = withLibraries(
      `exception Unordered and Inner
      fun order (a : real, b) = if a < b then LESS else raise Unordered
      structure M : ORD_MAP = RedBlackMapFn (struct type ord_key = real val compare = order end)
      structure N = BinaryMapFn (type ord_key = real val compare = order)
      fun inner () : unit = raise Inner
      val actions = IntBinaryMap.insert (IntBinaryMap.empty, 1, inner)
      fun get (map : int N.map) = N.lookup (map, 1.0)
      fun count (map : int N.map) = N.numItems map
      fun run () = IntBinaryMap.lookup (actions, 1) () handle LibBase.NotFound => ()`,
      precision,
    );
    expect(codes).toEqual([]);
    expect(['get', 'count', 'run'].map(raised)).toEqual(['NotFound Unordered', '', 'Inner']);
    const indirect = answers.calls().filter((call) => call.indirect);
    expect(indirect.flatMap(({ callees }) => callees.map(({ name }) => name))).toEqual(['inner']);
  });
});

test("a set's keys reach its order, and come back as they went in", () => {
  const { values } = withLibraries(`
    fun order (left : int, right) = Int.compare (left, right)
    structure S = RedBlackSetFn (type ord_key = int val compare = order)
    val set = S.add (S.singleton 1, 2)
    val least = S.minItem set
    val count = S.numItems set`);
  expect(['least', 'left', 'count'].map((name) => values(name)?.grammar)).toEqual([
    'V ::= 1 | 2',
    'V ::= 1 | 2',
    'V ::= _',
  ]);
});

test('queues, formats and options raise what the library does, and what is not listed is unknown', () => {
  const { codes, raised } = withLibraries(`
    exception Usage
    fun front (queue : int Queue.queue) = Queue.dequeue queue
    fun safe (queue : int Queue.queue) = Queue.dequeue queue handle Fifo.Dequeue => 0
    fun show (format, n) = Format.format format [Format.INT n]
    fun parse words = #2 (GetOpt.getOpt {argOrder = GetOpt.Permute, options = [], errFn = fn _ => raise Usage} words)
    fun newer n = Random.randWord n`);
  expect(codes).toEqual([]);
  expect(['front', 'safe', 'show', 'parse', 'newer'].map(raised)).toEqual([
    'Dequeue',
    '',
    'BadFmtList BadFormat',
    'Usage',
    '?',
  ]);
});

test.each([
  ['"L%d: %-8s 100%% %5.2f" [INT 1, STR "a", REAL 1.0]', ''],
  ['"%d" [STR "a"]', 'BadFmtList'],
  ['"%d %d" [INT 1]', 'BadFmtList'],
  ['"%d" items', 'BadFmtList'],
  ['"%y" [INT 1]', 'BadFmtList BadFormat'],
])('format %s may raise {%s}', (rest, names) =>
  expect(withLibraries(`open Format fun show items = format ${rest}`).raised('show')).toBe(names),
);

test('a library is seen only by the group that names it', () => {
  const text = 'structure A = struct val empty = Fifo.empty end';
  expect(load({ 's.cm': 'Group is main.sml', 'main.sml': text }).codes).toEqual(['type-error']);
});

test('a parser raises ParseError, and what its lexer and its actions do', () => {
  const { codes, raised } = withLibraries(`
    exception BadCharacter and BadNumber
    structure Data = struct
      type arg = unit and pos = int and result = int and svalue = int
      structure LrTable = LrParser.LrTable and Token = LrParser.Token
      val table = LrTable.mkLrTable {numRules = 0, numStates = 0, initialState = LrTable.STATE 0,
        actions = Array.fromList [], gotos = Array.fromList []}
      structure Actions = struct val void = 0 fun extract n = n fun actions _ = raise BadNumber end
      structure EC = struct
        val terms = [] and preferred_change = []
        fun is_keyword _ = false and noShift _ = false and showTerminal _ = "" and errtermvalue _ = 0
      end
    end
    structure Lex = struct
      structure UserDeclarations = struct type pos = int and svalue = int and ('a, 'b) token = ('a, 'b) Data.Token.token end
      fun makeLexer _ () = raise BadCharacter
    end
    structure P = Join (structure Lex = Lex structure ParserData = Data structure LrParser = LrParser)
    fun read () : int = #1 (P.parse (0, P.makeLexer (fn _ => ""), ignore, ()))
    fun quiet () = read () handle P.ParseError => 0`);
  expect(codes).toEqual([]);
  expect(['read', 'quiet'].map(raised)).toEqual(['BadCharacter BadNumber ParseError', 'BadCharacter BadNumber']);
});

test("reading an exception's history does not raise it", () => {
  const text = 'val () = (raise Div) handle e => app ignore (SMLofNJ.exnHistory e @ MLton.Exn.history e)';
  expect(load({ 'main.mlb': '$(SML_LIB)/basis/mlton.mlb main.sml', 'main.sml': text }).codes).toEqual([]);
});
