/**
 * The door to tree-sitter-c. It is given phrases: expressions and declarators in which every operand and name is `x`.
 * A program has few distinct phrases, so few calls cross into native code.
 */
import { parse, type Cursor } from './parser.js';

/** A named node of tree-sitter's tree. Places count the phrase's tokens, called symbols, from 0. */
export interface Step {
  readonly type: NodeType;
  readonly first: number;
  readonly last: number;
  /** The symbol after its first child: an infix or postfix operator. */
  readonly operator: number;
  /** How many steps are directly below it. */
  readonly children: number;
}

/** A tree in post-order, so that a loop and a stack can rebuild it. */
type Parse = readonly Step[];

const NODE_TYPES = [
  'identifier',
  'assignment_expression',
  'binary_expression',
  'call_expression',
  'conditional_expression',
  'field_expression',
  'pointer_expression',
  'subscript_expression',
  'update_expression',
  'array_declarator',
  'function_declarator',
  'pointer_declarator',
] as const;
type NodeType = (typeof NODE_TYPES)[number];
const KEPT_TYPES = new Map<string, NodeType>(NODE_TYPES.map((type) => [type, type]));

/** Bounds the memory of a long-lived server: the characters of the phrases that one `Parses` remembers. */
const MAX_REMEMBERED = 1_000_000;

interface OpenNode {
  readonly type: NodeType | undefined;
  readonly first: number;
  operator: number;
  children: number;
}

/** Flattens the second child of the first statement. Counting leaves is cheaper than asking for offsets. */
function flatten(cursor: Cursor): Parse {
  cursor.gotoFirstChild();
  cursor.gotoFirstChild();
  cursor.gotoNextSibling();
  const steps: Step[] = [];
  const open: OpenNode[] = [];
  let symbols = 0;
  for (;;) {
    let node: OpenNode = { type: KEPT_TYPES.get(cursor.nodeType), first: symbols, operator: -1, children: 0 };
    if (cursor.gotoFirstChild()) {
      open.push(node);
      continue;
    }
    symbols++;
    for (;;) {
      const { type, first, operator, children } = node;
      if (type) steps.push({ type, first, last: symbols - 1, operator, children });
      if (open.length === 0) return steps;
      node = open[open.length - 1];
      node.children += type ? 1 : children;
      if (node.operator < 0) node.operator = symbols;
      if (cursor.gotoNextSibling()) break;
      cursor.gotoParent();
      open.pop();
    }
  }
}

class Parses {
  private readonly known = new Map<string, Parse | null>();
  private size = 0;

  /** `keyword` makes a statement of a phrase, and leaves only one way to read it. */
  constructor(private readonly keyword: string) {}

  /** Null if the grammar rejects the phrase. */
  of(phrase: string): Parse | null {
    let parsed = this.known.get(phrase);
    if (parsed !== undefined) return parsed;
    const tree = parse(`${this.keyword} ${phrase};`);
    const root = tree.rootNode;
    const cursor = root.hasError ? undefined : root.walk();
    parsed = cursor ? flatten(cursor) : null;
    cursor?.delete?.();
    tree.delete?.();
    this.size += phrase.length;
    if (this.size > MAX_REMEMBERED) {
      this.known.clear();
      this.size = phrase.length;
    }
    this.known.set(phrase, parsed);
    return parsed;
  }
}

export const expressionParses = new Parses('return');
export const declaratorParses = new Parses('int');
