import type { DiagnosticCode } from '../../../analysis/findings.js';
import type { Token } from '../../preprocess/token.js';
import type { Range } from '../../syntax/ast.js';
import type { TopLevel } from '../../syntax/top-level.js';
import type { Target } from '../../types/target.js';
import type { CType } from '../../types/type.js';
import type { LoweredBody, OwnSymbol, Problem } from '../lowered.js';
import { NameSpace, type Binding } from './bindings.js';
import type { FileScope } from './file-scope.js';

/** The names in scope while one top-level declaration is worked on, and what that work yields. */
export class Environment {
  readonly target: Target;
  readonly tokens: readonly Token[];
  readonly names = new NameSpace<Binding>();
  readonly tags = new NameSpace<CType>();
  /** How many blocks deep the work is. */
  depth = 0;
  readonly problems: Problem[] = [];
  readonly bodies: LoweredBody[] = [];
  readonly symbols: OwnSymbol[] = [];
  readonly exposed: string[] = [];
  private announcedIds: Set<string> | undefined = undefined;
  private usedIds: Set<string> | undefined = undefined;
  private idCounts: Map<string, number> | undefined = undefined;

  constructor(
    readonly file: FileScope,
    readonly top: TopLevel,
  ) {
    this.target = file.target;
    this.tokens = top.tokens;
  }

  get uses(): string[] {
    return this.usedIds ? [...this.usedIds] : [];
  }

  /** Nested functions that are declared and not yet defined. */
  get announced(): Set<string> {
    return (this.announcedIds ??= new Set());
  }

  use(id: string): void {
    (this.usedIds ??= new Set()).add(id);
  }

  lookUp(name: string): Binding | undefined {
    return this.names.get(name) ?? this.file.lookUp(name);
  }

  enter(): void {
    this.depth++;
    this.names.enter();
    this.tags.enter();
  }

  leave(): void {
    this.depth--;
    this.names.leave();
    this.tags.leave();
  }

  /** An id for a symbol that is declared inside `owner`. */
  innerId(owner: string, name: string): string {
    const id = `${owner}.${name}`;
    const count = ((this.idCounts ??= new Map<string, number>()).get(id) ?? 0) + 1;
    this.idCounts.set(id, count);
    return count === 1 ? id : `${id}.${count}`;
  }

  report({ first, last }: Range, message: string, code: DiagnosticCode = 'type-error'): void {
    this.problems.push({ first, last, code, message, undeclared: false });
  }

  /** Something lacks a declaration, which a missing header would explain. */
  reportUndeclared({ first, last }: Range, cause: string): void {
    const message = `${cause}, so answers that depend on it are incomplete.`;
    this.problems.push({ first, last, code: 'type-error', message, undeclared: true });
  }
}
