import type { Complaint, Token } from '../preprocess/token.js';
import type { Broken, Name } from './ast.js';
import type { TokenView } from './lookahead.js';
import { canBeName, isReserved, type Role } from './roles.js';
import { MAX_NESTING } from './top-level.js';
import { hasUnknownName } from './unknown-macros.js';

/** Unwinds to the nearest part that can be given up. Not an `Error`, which would record a stack. */
class Fault {
  constructor(
    readonly at: number,
    readonly message: string,
    readonly code: 'syntax' | 'limit' = 'syntax',
  ) {}
}

/** A place in one top-level declaration, with the names in scope there and the faults found so far. */
export class Reader implements TokenView {
  at = 0;
  /** The text of the token at `at`. */
  text: string;
  /** Its role, which is asked for several times a token. */
  private currentRole: Role;
  depth = 0;
  readonly findings: Complaint[] = [];
  private lastFault = -1;
  private readonly locals = new Map<string, Role | undefined>();
  private readonly shadowed: { readonly name: string; readonly role: Role | undefined }[] = [];

  constructor(
    readonly tokens: readonly Token[],
    /** Each token's role at file scope. */
    private readonly roles: readonly Role[],
    private readonly reach: Int32Array,
  ) {
    this.text = this.textAt(0);
    this.currentRole = this.roleAt(0);
  }

  textAt(index: number): string {
    return index < this.tokens.length ? this.tokens[index].text : '';
  }

  roleAt(index: number): Role {
    if (index >= this.tokens.length) return 'not-a-word';
    const role = this.roles[index];
    return role !== 'not-a-word' && canBeName(role) ? (this.locals.get(this.tokens[index].text) ?? role) : role;
  }

  after(index: number): number {
    return index < this.tokens.length ? Math.min(index + this.reach[index] + 1, this.tokens.length) : index;
  }

  get role(): Role {
    return this.currentRole;
  }

  get atEnd(): boolean {
    return this.at >= this.tokens.length;
  }

  /** A method, so that TypeScript does not narrow `text` across a move. */
  sees(text: string): boolean {
    return this.text === text;
  }

  moveTo(index: number): void {
    this.at = index;
    this.text = index < this.tokens.length ? this.tokens[index].text : '';
    this.currentRole = this.roleAt(index);
  }

  /** Never goes back, since reading text again at each level of nesting takes exponential time. */
  skipTo(index: number): void {
    this.moveTo(Math.max(index, this.at));
  }

  /** Returns the index of the token that it passed. */
  advance(): number {
    this.moveTo(this.at + 1);
    return this.at - 1;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string): number {
    return this.text === text ? this.advance() : this.expected(`'${text}'`);
  }

  nameAt(index: number): Name {
    return { text: this.tokens[index].text, first: index, last: index };
  }

  name(what: string): Name {
    return canBeName(this.role) ? this.nameAt(this.advance()) : this.expected(what);
  }

  // Scopes

  declare(name: string, role: 'value' | 'typedef'): void {
    if (isReserved(name)) return;
    this.shadowed.push({ name, role: this.locals.get(name) });
    this.locals.set(name, role);
    this.currentRole = this.roleAt(this.at);
  }

  openScope(): number {
    return this.shadowed.length;
  }

  closeScope(scope: number): void {
    while (this.shadowed.length > scope) {
      const entry = this.shadowed.pop();
      if (entry) this.locals.set(entry.name, entry.role);
    }
    this.currentRole = this.roleAt(this.at);
  }

  // Faults

  /** Goes one level deeper. The caller lowers `depth` again. */
  nest(): void {
    if (++this.depth <= MAX_NESTING) return;
    throw new Fault(this.at, `Nested more than ${MAX_NESTING} levels deep, so this part is not analysed.`, 'limit');
  }

  fail(message: string, at = this.at): never {
    throw new Fault(at, message);
  }

  expected(what: string): never {
    if (this.atEnd) this.fail(`Expected ${what} after ${this.quote(this.tokens.length - 1)}.`);
    this.fail(`Expected ${what} before ${this.quote(this.at)}.`);
  }

  quote(index: number): string {
    const text = this.textAt(index);
    return `'${text.length > 40 ? `${text.slice(0, 40)}…` : text}'`;
  }

  /** Records a fault, unless it is in the same statement as the last, and so most likely follows from it. */
  report(message: string, index: number, code: Fault['code'] = 'syntax'): void {
    const at = Math.min(index, this.tokens.length - 1);
    let separate = this.lastFault < 0;
    for (let between = this.lastFault; !separate && between < at; between++) separate = this.textAt(between) === ';';
    this.lastFault = Math.max(at, this.lastFault);
    if (code === 'limit' ? this.findings.some((finding) => finding.code === code) : !separate) return;
    this.record(at, code, message, hasUnknownName(this, at));
  }

  /** Gives up the use of an undeclared name that can only be a macro's, from here to `end`. */
  skipUnknownMacro(end: number): Broken {
    const first = this.at;
    const message = `${this.quote(first)} is used as a macro but is not defined, so answers that depend on it are incomplete.`;
    this.record(first, 'type-error', message, true);
    this.moveTo(end);
    return this.brokenSince(first);
  }

  private record(at: number, code: Complaint['code'], message: string, nameIsUnknown: boolean): void {
    const { file, start, end } = this.tokens[at];
    const excuse = file.system ? 'system-header' : nameIsUnknown ? 'unknown-name' : undefined;
    this.findings.push({ span: { file: file.path, start, end }, code, message, ...(excuse && { excuse }) });
  }

  /** Reads a part. If it is broken, reports that and gives up its tokens, as far as `findEnd` says. */
  attempt<T>(
    read: (reader: Reader) => T,
    findEnd: (reader: Reader, first: number, fault: number) => number,
  ): T | Broken {
    const { at: first, depth } = this;
    const scope = this.openScope();
    try {
      return read(this);
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      this.depth = depth;
      this.closeScope(scope);
      this.report(fault.message, fault.at, fault.code);
      this.skipTo(findEnd(this, first, fault.at));
      return this.brokenSince(first);
    }
  }

  /** Reads a part that need not be there. After a failure the caller must move the reader. */
  speculate<T>(read: (reader: Reader) => T): T | undefined {
    const { depth } = this;
    try {
      return read(this);
    } catch (fault) {
      if (!(fault instanceof Fault) || fault.code === 'limit') throw fault;
      this.depth = depth;
      return undefined;
    }
  }

  /** Gives up the tokens from `start` to here. */
  brokenSince(start: number): Broken {
    const mentions: Name[] = [];
    for (let at = start; at < this.at; at++) if (canBeName(this.roleAt(at))) mentions.push(this.nameAt(at));
    const last = this.at - 1;
    return { kind: 'broken', first: Math.min(start, last), last, mentions };
  }
}
