/** What an expression is, with the meaning of its head. Its operands are always expressions. */
export const Kind = {
  /** This and `One` are sets or terms. */
  Zero: 0,
  One: 1,
  Variable: 2,
  /** A nullary Set constructor that is its own declaration. */
  Constant: 3,
  /** Head: the constructor. */
  Apply: 4,
  Union: 5,
  /** A pattern, if it has one, is the last operand. */
  Intersection: 6,
  /** All values with, or without, certain constructors. Head: the head set. */
  Heads: 7,
  /** Head: the scheme. Operands: what its free variables and constants stand for. */
  Schema: 8,
  /** Head: the row's shape. Operands: its fields, then its variable if it has one. */
  Row: 9,
  /** This and those below, as far as `Argument`, are only upper bounds. Head: the selector. Operand: the target. */
  Select: 10,
  /** A projection that cannot be shared, as its argument is no node of the graph. Otherwise like `Select`. */
  Projection: 11,
  /** Head: the client's function. Operands: what it uses. */
  Hook: 12,
  /** Operands: the trigger, and the two sides of the constraint that it sets off. */
  When: 13,
  /** Head: the call. Operand: the upper bound of what is called. */
  Call: 14,
  /** Operand: the term to unify with, once the lower bound is constructed. */
  IfConstructed: 15,
  /** Operand: a flow term whose constructors, but not whose sets, the lower bound shares. */
  SameShape: 16,
  /** Takes the sources of a call's argument one by one. Head: the argument's index. Operands: the schema and the call. */
  Argument: 17,
  /** Only a lower bound. Operand: an application of a strict constructor, whose arguments are known not to be empty. */
  Inhabited: 18,
} as const;

/** What is known of an expression from its parts. */
export const Trait = {
  Lower: 1 << 10,
  Upper: 1 << 11,
  /** It is decided by a source's constructor alone. */
  Pattern: 1 << 12,
  OnDemand: 1 << 13,
  Generative: 1 << 14,
  /** A pattern, or an application with masks as its arguments, or a union of masks: the thesis's M-expression. */
  Mask: 1 << 15,
  /** An application that is empty if an argument is. */
  Strict: 1 << 16,
} as const;

export const ZERO = 0;
export const ONE = 1;
