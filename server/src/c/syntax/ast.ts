/**
 * The syntax of C17, C23 and GNU C. Nothing here holds a token or a place in a file, so equal declarations can share a tree.
 * Chains can be as long as the input (`else if`, the left operand of a binary operator, the right of an assignment, the
 * last arm of `?:`, the operand of a postfix operator): walk those with a loop. All other nesting is within `MAX_NESTING`.
 */

/** Indices of a node's first and last token among the tokens of its top-level declaration. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

export interface Name extends Range {
  readonly text: string;
}

/**
 * One item of `__attribute__((…))`, `[[…]]` or `__declspec(…)`, or a keyword such as `__stdcall` or `__far`.
 * The name has no `gnu::` and no underscores around it.
 */
export interface Attribute extends Range {
  readonly name: string;
  /** A word such as `printf` in `format(printf, 1, 2)` is an identifier. */
  readonly args: readonly Expression[];
}

// Declarations

export type StorageClass = 'typedef' | 'extern' | 'static' | 'auto' | 'register';

export interface Specifiers extends Range {
  readonly type: TypeSpecifier;
  readonly storage: StorageClass | undefined;
  readonly threadLocal: boolean;
  readonly constexpr: boolean;
  readonly inline: boolean;
  readonly const: boolean;
  readonly volatile: boolean;
  readonly atomic: boolean;
  /** With `_Noreturn` as `noreturn`, and `_Alignas(X)` as `aligned`, whose argument is `_Alignof(X)` for a type. */
  readonly attributes: readonly Attribute[];
}

export type BasicTypeName =
  | 'void'
  | 'bool'
  | 'char'
  | 'short'
  | 'int'
  | 'long'
  | 'long long'
  | 'int128'
  | 'float16'
  | 'float'
  | 'double'
  | 'long double'
  | 'float128'
  | 'va_list';

export type TypeSpecifier =
  /** Implicit `int` too. `_FloatN` and `_DecimalN` are the floating type of their size. */
  | {
      readonly kind: 'basic';
      readonly name: BasicTypeName;
      readonly sign: 'signed' | 'unsigned' | undefined;
      readonly complex: boolean;
    }
  /** A typedef name, or an undeclared name where only a type can stand. */
  | { readonly kind: 'named'; readonly name: Name }
  | RecordSpecifier
  | EnumSpecifier
  /** `typeof`, `typeof_unqual` and `_Atomic(T)`. */
  | { readonly kind: 'typeof'; readonly operand: Expression | TypeName }
  | { readonly kind: 'bit-int'; readonly width: Expression; readonly sign: 'signed' | 'unsigned' | undefined }
  /** `__auto_type`, and `auto` with no type. */
  | { readonly kind: 'inferred' };

export interface RecordSpecifier extends Range {
  readonly kind: 'struct' | 'union';
  readonly tag: Name | undefined;
  /** Absent without braces. A member with no declarators is anonymous. */
  readonly members: readonly (Declaration | StaticAssertion | Broken)[] | undefined;
  /** Those after the keyword and those right after the closing brace. */
  readonly attributes: readonly Attribute[];
}

export interface EnumSpecifier extends Range {
  readonly kind: 'enum';
  readonly tag: Name | undefined;
  readonly underlying: Specifiers | undefined;
  readonly enumerators: readonly Enumerator[] | undefined;
  readonly attributes: readonly Attribute[];
}

export interface Enumerator {
  readonly name: Name;
  readonly value: Expression | undefined;
}

export interface Declarator extends Range {
  readonly name: Name | undefined;
  /** From the name outwards, as read aloud: `*f[3]` is array, pointer. Apply them to the base type last to first. */
  readonly derivations: readonly Derivation[];
  /** From anywhere in or after the declarator. */
  readonly attributes: readonly Attribute[];
}

export type Derivation =
  | { readonly kind: 'pointer'; readonly const: boolean; readonly volatile: boolean }
  | { readonly kind: 'array'; readonly length: Expression | undefined; readonly static: boolean }
  | FunctionDerivation;

export interface FunctionDerivation {
  readonly kind: 'function';
  /** Empty for `(void)` and `()`. A K&R definition's are in call order, with their declared types or `int`. */
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;
  /** False for `()` and for K&R. */
  readonly prototype: boolean;
}

export interface Parameter extends Range {
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
}

export interface TypeName extends Parameter {
  readonly kind: 'type-name';
}

export interface InitDeclarator extends Range {
  readonly declarator: Declarator;
  readonly initializer: Initializer | undefined;
  readonly bitWidth: Expression | undefined;
  /** The symbol in `asm("symbol")`, without quotes. */
  readonly asmLabel: string | undefined;
}

export interface Declaration extends Range {
  readonly kind: 'declaration';
  readonly specifiers: Specifiers;
  readonly declarators: readonly InitDeclarator[];
}

export interface FunctionDefinition extends Range {
  readonly kind: 'function-definition';
  readonly specifiers: Specifiers;
  /** Has a name, and its first derivation is a function. */
  readonly declarator: Declarator;
  readonly body: Block;
}

export interface StaticAssertion extends Range {
  readonly kind: 'static-assertion';
  readonly condition: Expression;
}

/** Text that could not be read. Whatever it mentions may have been read, written or called. */
export interface Broken extends Range {
  readonly kind: 'broken';
  readonly mentions: readonly Name[];
}

export type ExternalDeclaration = Declaration | FunctionDefinition | StaticAssertion | AsmStatement | Broken;

// Initialisers

export type Initializer = Expression | InitializerList;

export interface InitializerList extends Range {
  readonly kind: 'initializer-list';
  readonly items: readonly (InitializerItem | NumberRun)[];
}

/** `1, 2, 3, …` in a long table, which would cost far more as nodes. It is never a list's first item. */
export interface NumberRun extends Range {
  readonly kind: 'numbers';
}

export interface InitializerItem {
  readonly designators: readonly Designator[];
  readonly value: Initializer;
}

export type Designator =
  | { readonly kind: 'field'; readonly name: Name }
  /** `[index]`, or `[index ... end]`. */
  | { readonly kind: 'index'; readonly index: Expression; readonly end: Expression | undefined };

// Statements

export interface Block extends Range {
  readonly kind: 'block';
  readonly items: readonly Statement[];
}

export interface AsmOperand {
  /** Without quotes, such as `=r`. */
  readonly constraint: string;
  readonly value: Expression;
}

export interface AsmStatement extends Range {
  readonly kind: 'asm';
  readonly outputs: readonly AsmOperand[];
  readonly inputs: readonly AsmOperand[];
  readonly clobbers: readonly string[];
  readonly labels: readonly Name[];
}

/**
 * A label is a statement of its own, before the one that it marks. Where C wants one statement, as in `if (x) end: y;`,
 * the two are in a block.
 */
export type Statement =
  | ExternalDeclaration
  | Block
  | (Range &
      (
        | { readonly kind: 'expression'; readonly expression: Expression }
        | { readonly kind: 'empty' | 'break' | 'continue' | 'default' }
        | {
            readonly kind: 'if';
            readonly condition: Expression;
            readonly then: Statement;
            readonly else: Statement | undefined;
          }
        | { readonly kind: 'while' | 'do' | 'switch'; readonly condition: Expression; readonly body: Statement }
        | {
            readonly kind: 'for';
            /** A declaration or an expression statement. */
            readonly init: Statement | undefined;
            readonly condition: Expression | undefined;
            readonly step: Expression | undefined;
            readonly body: Statement;
          }
        | { readonly kind: 'case'; readonly value: Expression; readonly end: Expression | undefined }
        | { readonly kind: 'label' | 'goto'; readonly label: Name }
        | { readonly kind: 'computed-goto'; readonly target: Expression }
        | { readonly kind: 'return'; readonly value: Expression | undefined }
        | { readonly kind: 'local-labels'; readonly labels: readonly Name[] }
      ));

// Expressions

export type UnaryOperator = '&' | '*' | '+' | '-' | '~' | '!' | '__real__' | '__imag__';
export type ArithmeticOperator = '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|';
export type BinaryOperator = ArithmeticOperator | '<' | '>' | '<=' | '>=' | '==' | '!=' | '&&' | '||' | ',';

export interface GenericAssociation {
  /** Absent for `default`. */
  readonly type: TypeName | undefined;
  readonly value: Expression;
}

/** Parentheses leave no node: they are outside their content's range, and inside that of the node around them. */
export type Expression =
  | Broken
  | (Range &
      /** `true`, `false`, `nullptr` and `__func__` are identifiers, which a program may have declared itself. */
      (
        | { readonly kind: 'identifier'; readonly name: string }
        /** As spelled, with prefix, quotes and suffix. */
        | { readonly kind: 'number' | 'character'; readonly text: string }
        | { readonly kind: 'string'; readonly pieces: readonly string[] }
        | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
        | {
            readonly kind: 'update';
            readonly operator: '++' | '--';
            readonly prefix: boolean;
            readonly operand: Expression;
          }
        | {
            readonly kind: 'binary';
            readonly operator: BinaryOperator;
            readonly left: Expression;
            readonly right: Expression;
          }
        /** The operator of `+=` is `+`; that of `=` is absent. */
        | {
            readonly kind: 'assignment';
            readonly operator: ArithmeticOperator | undefined;
            readonly left: Expression;
            readonly right: Expression;
          }
        | {
            readonly kind: 'conditional';
            readonly condition: Expression;
            readonly then: Expression | undefined;
            readonly else: Expression;
          }
        | { readonly kind: 'cast'; readonly type: TypeName; readonly operand: Expression }
        | { readonly kind: 'sizeof' | 'alignof'; readonly operand: Expression | TypeName }
        /** An argument that is a type, to a built-in with no node of its own, is given as its `sizeof`. */
        | { readonly kind: 'call'; readonly callee: Expression; readonly args: readonly Expression[] }
        | { readonly kind: 'index'; readonly base: Expression; readonly index: Expression }
        | { readonly kind: 'member'; readonly base: Expression; readonly arrow: boolean; readonly field: Name }
        | { readonly kind: 'compound-literal'; readonly type: TypeName; readonly initializer: InitializerList }
        | { readonly kind: 'statement-expression'; readonly body: Block }
        | { readonly kind: 'label-address'; readonly label: Name }
        | {
            readonly kind: 'generic';
            readonly control: Expression | TypeName;
            readonly associations: readonly GenericAssociation[];
          }
        | { readonly kind: 'va-arg'; readonly list: Expression; readonly type: TypeName }
        | { readonly kind: 'offsetof'; readonly type: TypeName; readonly path: readonly Designator[] }
        | { readonly kind: 'types-compatible'; readonly left: TypeName; readonly right: TypeName }
        | {
            readonly kind: 'choose';
            readonly condition: Expression;
            readonly then: Expression;
            readonly else: Expression;
          }
      ));
