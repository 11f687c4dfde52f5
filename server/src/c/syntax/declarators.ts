/** Rewrites a declarator as a phrase such as `(*x[])()`, from which tree-sitter gives the order of its derivations. */
import type { Attribute, Declarator, Derivation, FunctionDerivation, Name, Parameter, TypeName } from './ast.js';
import { readAttributes, readDecoration } from './attributes.js';
import { compact } from './compact.js';
import { readAssignment } from './expressions.js';
import { declaratorParses } from './grammar.js';
import {
  afterAttributes,
  isDecorationBeforeName,
  isIdentifierList,
  isModifier,
  isTrailingDecoration,
  startsSpecifiers,
} from './lookahead.js';
import type { Reader } from './reader.js';
import { canBeName } from './roles.js';
import { implicitInt, readSpecifiers } from './specifiers.js';

type Naming = 'named' | 'optional' | 'abstract';

const NO_DERIVATIONS: readonly Derivation[] = [];
const PLAIN_POINTER: Derivation = { kind: 'pointer', const: false, volatile: false };

interface DeclaratorPhrase {
  /** Each symbol is one character. */
  text: string;
  name: Name | undefined;
  /** By the place of a `*`, or of a suffix's opening bracket. */
  readonly derivations: Derivation[];
  readonly attributes: Attribute[];
}

export function readDeclarator(reader: Reader, naming: Naming): Declarator {
  const { at: start, depth } = reader;
  const phrase: DeclaratorPhrase = { text: '', name: undefined, derivations: [], attributes: [] };
  scanDeclarator(reader, phrase, naming);
  if (naming !== 'abstract') readTrailingAttributes(reader, phrase.attributes);
  reader.depth = depth;
  const last = reader.at - 1;
  const derivations = phrase.derivations.length === 0 ? NO_DERIVATIONS : orderDerivations(reader, phrase, start);
  return { first: Math.min(start, last), last, name: phrase.name, derivations, attributes: compact(phrase.attributes) };
}

function orderDerivations(reader: Reader, phrase: DeclaratorPhrase, start: number): readonly Derivation[] {
  const parsed = declaratorParses.of(phrase.text) ?? reader.fail('This is not a valid declarator.', start);
  const derivations: Derivation[] = [];
  for (const step of parsed) {
    if (step.type === 'identifier') continue;
    derivations.push(phrase.derivations[step.type === 'pointer_declarator' ? step.first : step.operator]);
  }
  return compact(derivations);
}

export function readTypeName(reader: Reader): TypeName {
  const first = reader.at;
  const specifiers = readSpecifiers(reader, false);
  const declarator = readDeclarator(reader, 'abstract');
  return { kind: 'type-name', first, last: reader.at - 1, specifiers, declarator };
}

export function readTrailingAttributes(reader: Reader, into: Attribute[]): void {
  readAttributes(reader, into);
  while (isTrailingDecoration(reader, reader.at)) {
    into.push(readDecoration(reader));
    if (reader.sees('(')) reader.moveTo(reader.after(reader.at));
    readAttributes(reader, into);
  }
}

function add(phrase: DeclaratorPhrase, symbols: string, derivation: Derivation): void {
  phrase.derivations[phrase.text.length] = derivation;
  phrase.text += symbols;
}

function scanDeclarator(reader: Reader, phrase: DeclaratorPhrase, naming: Naming): void {
  readQualifiers(reader, phrase.attributes);
  while (reader.accept('*')) {
    reader.nest();
    add(phrase, '*', readQualifiers(reader, phrase.attributes));
  }
  if (reader.sees('(') && (naming === 'named' || !startsParameters(reader, naming))) {
    reader.nest();
    reader.advance();
    phrase.text += '(';
    scanDeclarator(reader, phrase, naming);
    reader.expect(')');
    phrase.text += ')';
  } else {
    if (naming === 'named' || (naming === 'optional' && canBeName(reader.role) && reader.role !== 'attribute')) {
      phrase.name = reader.name('a name');
    }
    phrase.text += 'x';
  }
  for (; ; reader.nest()) {
    readAttributes(reader, phrase.attributes);
    if (reader.sees('(')) add(phrase, '()', readParameters(reader));
    else if (reader.sees('[')) add(phrase, '[]', readArray(reader));
    else return;
  }
}

/** Where the name may be missing, `(` opens either parameters or an inner declarator. */
function startsParameters(reader: Reader, naming: Naming): boolean {
  const inner = afterAttributes(reader, reader.at + 1);
  if (reader.textAt(inner) === ')' || reader.textAt(inner) === '...' || startsSpecifiers(reader, inner)) return true;
  return naming === 'abstract' && reader.roleAt(inner) === 'undeclared' && !isDecorationBeforeName(reader, inner);
}

/** Reads what may follow a `*`, and gives the pointer that it qualifies. */
function readQualifiers(reader: Reader, attributes: Attribute[]): Derivation {
  let isConst = false;
  let isVolatile = false;
  for (;;) {
    if (reader.role === 'qualifier' || isModifier(reader, reader.at)) {
      isConst ||= reader.text.includes('const');
      isVolatile ||= reader.text.includes('volatile') || reader.text === '_Atomic';
      reader.advance();
    } else if (isDecorationBeforeName(reader, reader.at)) {
      attributes.push(readDecoration(reader));
    } else if (!readAttributes(reader, attributes)) {
      return isConst || isVolatile ? { kind: 'pointer', const: isConst, volatile: isVolatile } : PLAIN_POINTER;
    }
  }
}

function readArray(reader: Reader): Derivation {
  reader.advance();
  let isStatic = false;
  while (reader.sees('static') || reader.role === 'qualifier' || isModifier(reader, reader.at)) {
    if (reader.textAt(reader.advance()) === 'static') isStatic = true;
  }
  if (reader.sees('*') && reader.textAt(reader.at + 1) === ']') reader.advance();
  const length = reader.sees(']') ? undefined : readAssignment(reader);
  reader.expect(']');
  return { kind: 'array', length, static: isStatic };
}

function readParameters(reader: Reader): FunctionDerivation {
  const oldStyle = isIdentifierList(reader, reader.at);
  reader.advance();
  const parameters: Parameter[] = [];
  if (reader.accept(')')) return { kind: 'function', parameters, variadic: false, prototype: false };
  let variadic = false;
  if (reader.sees('void') && reader.textAt(reader.at + 1) === ')') {
    reader.advance();
  } else {
    reader.nest();
    const scope = reader.openScope();
    do {
      variadic = reader.accept('...');
      if (!variadic) parameters.push(oldStyle ? readBareParameter(reader) : readParameter(reader));
    } while (!variadic && reader.accept(','));
    reader.closeScope(scope);
    reader.depth--;
  }
  reader.expect(')');
  return { kind: 'function', parameters: compact(parameters), variadic, prototype: !oldStyle };
}

function readParameter(reader: Reader): Parameter {
  const first = reader.at;
  const specifiers = readSpecifiers(reader, false);
  const declarator = readDeclarator(reader, 'optional');
  if (declarator.name) reader.declare(declarator.name.text, 'value');
  return { first, last: reader.at - 1, specifiers, declarator };
}

function readBareParameter(reader: Reader): Parameter {
  const first = reader.at;
  return { first, last: first, specifiers: implicitInt(first), declarator: readDeclarator(reader, 'named') };
}
