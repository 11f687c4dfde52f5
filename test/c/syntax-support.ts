import { NO_FLAGS } from '../../server/src/c/options.js';
import { Preprocessor } from '../../server/src/c/preprocess/preprocessor.js';
import type * as Ast from '../../server/src/c/syntax/ast.js';
import { readDeclarations } from '../../server/src/c/syntax/index.js';

const OPTIONS = { ...NO_FLAGS, predefined: '' };

export function declarationsOf(text: string, headers: Record<string, string> = {}, preprocessor = new Preprocessor()) {
  const files: Record<string, string> = { '/main.c': text, ...headers };
  return readDeclarations(preprocessor.preprocess('/main.c', OPTIONS, { read: (path) => files[path] }));
}

export function read(text: string) {
  const parsed = declarationsOf(text).map((declaration) => declaration.parse());
  return { nodes: parsed.map(({ node }) => node), findings: parsed.flatMap(({ findings }) => findings) };
}

type Node = Ast.Statement | Ast.Initializer | Ast.TypeName | undefined;

const all = (nodes: readonly Node[], separator = ' ') => nodes.map(show).join(separator);
const names = (list: readonly Ast.Name[]) => list.map(({ text }) => text).join(' ');
const words = (...parts: unknown[]) => parts.filter(Boolean).join(' ');

function showAttributes(attributes: readonly Ast.Attribute[]) {
  return attributes.map(({ name, args }) => `@${name}${args.length ? `(${all(args, ', ')})` : ''}`).join(' ');
}

function showType(type: Ast.TypeSpecifier): string {
  switch (type.kind) {
    case 'basic':
      return words(type.sign, type.complex && 'complex', type.name);
    case 'named':
      return type.name.text;
    case 'typeof':
      return `typeof(${show(type.operand)})`;
    case 'bit-int':
      return words(type.sign, `bits(${show(type.width)})`);
    case 'inferred':
      return 'inferred';
    case 'enum': {
      const items = type.enumerators?.map(({ name, value }) => name.text + (value ? `=${show(value)}` : ''));
      const underlying = type.underlying && `of ${showType(type.underlying.type)}`;
      return words(
        'enum',
        type.tag?.text,
        underlying,
        items && `{${items.join(' ')}}`,
        showAttributes(type.attributes),
      );
    }
    default:
      return words(
        type.kind,
        type.tag?.text,
        type.members && `{${all(type.members)}}`,
        showAttributes(type.attributes),
      );
  }
}

function showDerivation(derivation: Ast.Derivation): string {
  if (derivation.kind === 'pointer') return words(derivation.const && 'const', 'ptr');
  if (derivation.kind === 'array')
    return `[${words(derivation.static && 'static', derivation.length && show(derivation.length))}]`;
  const parameters = derivation.parameters.map(({ specifiers, declarator }) => showDeclared(specifiers, declarator));
  return `${derivation.prototype ? 'fn' : 'oldfn'}(${[...parameters, ...(derivation.variadic ? ['...'] : [])].join(', ')})`;
}

/** As read aloud: `int *p[2]` is `p: [2] ptr int`. */
function showDeclared(specifiers: Ast.Specifiers, declarator?: Ast.Declarator): string {
  return words(
    specifiers.storage,
    specifiers.inline && 'inline',
    specifiers.threadLocal && 'thread',
    specifiers.constexpr && 'constexpr',
    declarator?.name && `${declarator.name.text}:`,
    ...(declarator?.derivations.map(showDerivation) ?? []),
    specifiers.const && 'const',
    specifiers.volatile && 'volatile',
    specifiers.atomic && 'atomic',
    showType(specifiers.type),
    showAttributes([...specifiers.attributes, ...(declarator?.attributes ?? [])]),
  );
}

function showPath(path: readonly Ast.Designator[]) {
  return path
    .map((step) =>
      step.kind === 'field' ? `.${step.name.text}` : `[${show(step.index)}${step.end ? `..${show(step.end)}` : ''}]`,
    )
    .join('');
}

/** A tree as text, with parentheses around every operator. */
export function show(node: Node): string {
  if (!node) return '_';
  switch (node.kind) {
    case 'identifier':
      return node.name;
    case 'number':
    case 'character':
      return node.text;
    case 'string':
      return node.pieces.join('');
    case 'unary':
      return `(${node.operator} ${show(node.operand)})`;
    case 'update':
      return node.prefix ? `(${node.operator} ${show(node.operand)})` : `(${show(node.operand)} ${node.operator})`;
    case 'binary':
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    case 'assignment':
      return `(${show(node.left)} ${node.operator ?? ''}= ${show(node.right)})`;
    case 'conditional':
      return `(${show(node.condition)} ? ${show(node.then)} : ${show(node.else)})`;
    case 'cast':
      return `(${show(node.type)} ${show(node.operand)})`;
    case 'sizeof':
    case 'alignof':
      return `(${node.kind} ${show(node.operand)})`;
    case 'call':
      return `${show(node.callee)}(${all(node.args, ', ')})`;
    case 'index':
      return `${show(node.base)}[${show(node.index)}]`;
    case 'member':
      return `${show(node.base)}${node.arrow ? '->' : '.'}${node.field.text}`;
    case 'compound-literal':
      return show(node.type) + show(node.initializer);
    case 'statement-expression':
      return `(${show(node.body)})`;
    case 'label-address':
      return `&&${node.label.text}`;
    case 'generic':
      return `generic(${[show(node.control), ...node.associations.map(({ type, value }) => all([type, value]))].join(', ')})`;
    case 'va-arg':
      return `va-arg(${all([node.list, node.type])})`;
    case 'offsetof':
      return `offsetof(${show(node.type)}${showPath(node.path)})`;
    case 'types-compatible':
      return `compatible(${all([node.left, node.right])})`;
    case 'choose':
    case 'if':
      return `${node.kind}(${all([node.condition, node.then, node.else])})`;
    case 'type-name':
      return `<${showDeclared(node.specifiers, node.declarator)}>`;
    case 'initializer-list':
      return `{${node.items.map(({ designators, value }) => words(showPath(designators), show(value))).join(', ')}}`;
    case 'declaration': {
      const items = node.declarators.map(({ declarator, initializer, bitWidth, asmLabel }) =>
        words(
          showDeclared(node.specifiers, declarator),
          bitWidth && `bits ${show(bitWidth)}`,
          asmLabel && `as ${asmLabel}`,
          initializer && `= ${show(initializer)}`,
        ),
      );
      return `${items.join(', ') || showDeclared(node.specifiers)};`;
    }
    case 'function-definition':
      return `${showDeclared(node.specifiers, node.declarator)} ${show(node.body)}`;
    case 'static-assertion':
      return `assert ${show(node.condition)};`;
    case 'broken':
      return `broken(${names(node.mentions)})`;
    case 'block':
      return `{${all(node.items)}}`;
    case 'asm': {
      const [outputs, inputs] = [node.outputs, node.inputs].map((list) =>
        list.map(({ constraint, value }) => `${constraint} ${show(value)}`).join(', '),
      );
      return `asm(${outputs}|${inputs}|${node.clobbers.join(' ')}|${names(node.labels)});`;
    }
    case 'expression':
      return `${show(node.expression)};`;
    case 'while':
    case 'do':
    case 'switch':
      return `${node.kind}(${all([node.condition, node.body])})`;
    case 'for':
      return `for(${all([node.init, node.condition, node.step, node.body])})`;
    case 'case':
      return `case(${all([node.value, node.end])})`;
    case 'label':
    case 'goto':
      return `${node.kind}(${node.label.text})`;
    case 'computed-goto':
      return `goto*(${show(node.target)})`;
    case 'return':
      return `return(${show(node.value)})`;
    case 'local-labels':
      return `labels(${names(node.labels)})`;
    default:
      return node.kind;
  }
}

/** The statements of a function's body, in a file that declares the type `T` and a few variables. */
export function readBody(body: string) {
  const text = `typedef int T; int a, b, c, f, p;\nvoid test(void) { ${body} }`;
  const { nodes, findings } = read(text);
  const last = nodes[nodes.length - 1];
  return { text, findings, tree: last.kind === 'function-definition' ? all(last.body.items) : show(last) };
}
