import type { Pattern, Variable } from '../core/terms.js';
import type { Range } from '../problem.js';
import * as ast from '../syntax/ast.js';
import { CONS, LIST, NIL, VECTOR } from '../types/primitives.js';
import { constructed, record, resolve, type Type } from '../types/type.js';
import type { Context } from './context.js';
import { Block, namedBy, type Env, type Scope, type ValueEntry } from './environment.js';
import { resolvePattern } from './fixity.js';
import { lookUp } from './lookup.js';
import { flexibleRecord, instantiate, literalText, literalType } from './schemes.js';
import { elaborateAnnotation } from './type-declarations.js';

/** Infix operators and lists nest without brackets, so the parser's limit does not bound them. */
export const MAX_DEPTH = 1000;
export const TOO_DEEP = `this is nested more than ${MAX_DEPTH} deep; it is left out, and what it does is unknown`;

export function declareVariable(context: Context, name: ast.Name, type: Type, isExported: boolean): Variable {
  context.unchecked.push(type);
  const key = isExported ? context.key('value', name.text) : undefined;
  return context.declare<Variable>(name, {
    kind: 'variable',
    name: name.text,
    span: context.span(name),
    key,
    type,
    arity: 0,
    fixed: [],
  });
}

export function bindVariable(env: Env, variable: Variable, isMonomorphic = true): void {
  env.set('values', variable.name, { type: variable.type, meaning: variable, isConstructor: false, isMonomorphic });
}

/** Elaborates patterns that bind their variables together. */
export class PatternElaborator {
  readonly variables = new Map<string, Variable>();
  /** The scope with those in it, once there is one. */
  inner?: Block;
  /** In a later alternative of an or-pattern: what the first one bound, and this has not yet. */
  #owed?: Map<string, Variable>;

  constructor(
    readonly context: Context,
    readonly scope: Scope,
    /** `exported`: a `val` outside any expression. `choice`: one of several arms, or a handler's. */
    readonly role: 'exported' | 'binding' | 'choice',
  ) {}

  elaborate(pattern: ast.Pattern): Pattern {
    const { context } = this;
    const length = pattern.kind === 'list' ? 2 * pattern.items.length + 1 : 1;
    context.depth += length;
    if (context.depth > MAX_DEPTH) context.report(pattern, TOO_DEEP, 'limit');
    const result = context.depth > MAX_DEPTH ? this.#unknown(pattern) : this.#convert(pattern);
    context.depth -= length;
    return result;
  }

  #convert(pattern: ast.Pattern): Pattern {
    const { context, scope } = this;
    const { file } = context;
    const { start, end } = pattern;
    switch (pattern.kind) {
      case 'error':
        return this.#unknown(pattern);
      case 'wildcard':
        return { kind: 'any', file, start, end, type: context.fresh() };
      case 'literal':
        if (pattern.type === 'real') context.report(pattern, 'a real number cannot be a pattern');
        return { kind: 'literal', file, start, end, type: literalType(context, pattern), text: literalText(pattern) };
      case 'flat':
        return this.#convert(resolvePattern(context, scope, pattern));
      case 'name':
        return this.#isConstructor(pattern.text) ? this.#construct(pattern, pattern) : this.#bind(pattern);
      case 'apply':
        return this.#construct(pattern, pattern.name, this.elaborate(pattern.argument));
      case 'typed': {
        const inner = this.elaborate(pattern.pattern);
        context.expect(pattern.pattern, 'this pattern', inner.type, elaborateAnnotation(context, scope, pattern.type));
        return inner;
      }
      case 'layered': {
        const [left, inner] = [this.elaborate(pattern.left), this.elaborate(pattern.right)];
        context.expect(pattern.right, 'this pattern', inner.type, left.type);
        if (left.kind === 'bind' && !left.inner) return { ...left, end, inner };
        if (left.kind !== 'unknown') context.report(pattern.left, 'only a variable may stand before `as`', 'syntax');
        return inner;
      }
      case 'record': {
        const fields = pattern.fields.map(({ label, value }) => ({ label, value: this.elaborate(value) }));
        const types = fields.map(({ label, value }) => ({ label, value: value.type }));
        const type = pattern.isFlexible ? flexibleRecord(context, types, pattern) : record(types);
        return { kind: 'record', file, start, end, type, fields };
      }
      case 'or':
        return this.#alternatives(pattern, pattern.items);
      default: {
        const items = pattern.items.map((item) => this.elaborate(item));
        const element = this.#common(items);
        if (pattern.kind === 'list') return this.#list(pattern, items, constructed(LIST, [element]));
        return { kind: 'vector', file, start, end, type: constructed(VECTOR, [element]), items };
      }
    }
  }

  /** Where unread code may have declared it, a capital in one of several arms is taken to mark a constructor. */
  #isConstructor(name: string): boolean {
    if (name.includes('.')) return true;
    return (
      this.scope.find('values', name)?.isConstructor ??
      (this.role === 'choice' && /^[A-Z]/.test(name) && this.scope.isOpen())
    );
  }

  #unknown(range: Range, payload?: Pattern): Pattern {
    if (payload) this.context.expect(payload, 'this pattern', payload.type, this.context.doubtful());
    return { kind: 'unknown', ...this.context.span(range), type: this.context.doubtful(), payload };
  }

  #bind(name: ast.Name): Pattern {
    const { context } = this;
    let variable = this.#owed?.get(name.text);
    if (variable) {
      this.#owed?.delete(name.text);
    } else {
      if (this.#owed) context.report(name, `\`${name.text}\` must be bound once in every alternative`);
      else if (this.variables.has(name.text)) context.report(name, `\`${name.text}\` is bound twice in one pattern`);
      variable = declareVariable(context, name, context.fresh(), this.role === 'exported');
    }
    this.variables.set(name.text, variable);
    bindVariable((this.inner ??= new Block(this.scope)).env, variable);
    return {
      kind: 'bind',
      file: context.file,
      start: name.start,
      end: name.end,
      type: variable.type,
      variable,
      inner: undefined,
    };
  }

  #construct(range: Range, name: ast.Name, payload?: Pattern): Pattern {
    const { context } = this;
    const entry: ValueEntry | undefined = lookUp(context, this.scope, 'values', name);
    if (entry && !entry.isConstructor) context.report(name, `\`${name.text}\` is not a constructor`);
    if (!entry?.isConstructor) return this.#unknown(range, payload);
    const { meaning } = entry;
    context.refer(name, namedBy(meaning));
    if (meaning.kind !== 'constructor' && meaning.kind !== 'exception') return this.#unknown(range, payload);

    const instance = instantiate(context, entry.type, name);
    const form = resolve(instance.type);
    if ((form.kind === 'arrow') !== (payload !== undefined)) {
      context.report(range, `the constructor \`${name.text}\` ${payload ? 'takes no' : 'needs an'} argument`);
      return this.#unknown(range, payload);
    }
    if (form.kind === 'arrow' && payload && !context.expect(payload, 'this pattern', payload.type, form.args[0]))
      return this.#unknown(range, payload);
    const { file } = context;
    const { start, end } = range;
    const type = form.kind === 'arrow' ? form.args[1] : form;
    const { isDoubtful } = instance;
    return meaning.kind === 'exception'
      ? { kind: 'exception', file, start, end, type, exception: meaning, payload, isDoubtful }
      : { kind: 'construct', file, start, end, type, constructor: meaning.constructor, payload, isDoubtful };
  }

  #common(items: readonly Pattern[]): Type {
    const type = this.context.fresh();
    for (const item of items) this.context.expect(item, 'this pattern', item.type, type);
    return type;
  }

  #list(range: Range, items: readonly Pattern[], type: Type): Pattern {
    const span = this.context.span(range);
    const cons = (tail: Pattern, head: Pattern): Pattern => {
      const pair = record(ast.tupleFields([head.type, type]));
      const payload: Pattern = { kind: 'record', ...span, type: pair, fields: ast.tupleFields([head, tail]) };
      return { kind: 'construct', ...span, type, constructor: CONS, payload, isDoubtful: false };
    };
    return items.reduceRight(cons, { kind: 'construct', ...span, type, constructor: NIL, isDoubtful: false });
  }

  #alternatives(range: Range, [first, ...others]: readonly ast.Pattern[]): Pattern {
    const outer = this.#owed;
    const before = new Set(outer ? outer.keys() : this.variables.keys());
    const items = [this.elaborate(first)];
    const isOwn = (name: string): boolean => (outer ? before.has(name) && !outer.has(name) : !before.has(name));
    const bound = [...this.variables].filter(([name]) => isOwn(name));
    for (const other of others) {
      const owed = (this.#owed = new Map(bound));
      items.push(this.elaborate(other));
      for (const name of owed.keys()) this.context.report(other, `\`${name}\` must be bound once in every alternative`);
    }
    this.#owed = outer;
    return { kind: 'or', ...this.context.span(range), type: this.#common(items), items };
  }
}
