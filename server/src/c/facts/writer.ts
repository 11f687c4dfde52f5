/** Numbers a program's objects and values, and gathers its facts. */
import type { Fact, FactId, ObjectFact, Statement } from '../../analysis/facts.js';
import type { Span } from '../../analysis/findings.js';
import type { LayoutType } from '../ir/layout-type.js';
import type { Entity } from '../link/program.js';

/** The call in the user's code that a copy of a model is made for. */
interface Served {
  readonly name: string;
  readonly span: Span | undefined;
  readonly measured: LayoutType | undefined;
}

/** A function or a static variable, with the object that stands for it. */
export interface Owner {
  readonly entity: Entity;
  readonly id: FactId;
  readonly isModel: boolean;
  readonly served?: Served;
}

export class FactWriter {
  /** Those that have been declared, in order. It grows as their statements name others. */
  readonly owners: Owner[] = [];
  #facts: Fact[] = [];
  readonly #objects = new Map<Entity, FactId>();
  #library: FactId | undefined;

  constructor(readonly freshId: () => FactId) {}

  /** The facts since the last call. */
  take(): Fact[] {
    const facts = this.#facts;
    this.#facts = [];
    return facts;
  }

  state(statement: Statement, owner: FactId, span?: Span, local?: string): void {
    this.#facts.push({ fact: { ...statement, local, in: owner }, span });
  }

  declare(object: Omit<ObjectFact, 'kind' | 'id'>, span?: Span): FactId {
    const id = this.freshId();
    this.#facts.push({ fact: { kind: 'object', id, ...object }, span });
    return id;
  }

  objectOf(entity: Entity): FactId {
    const id = this.#objects.get(entity) ?? this.#declareOwner(entity);
    this.#objects.set(entity, id);
    return id;
  }

  /** Each call of a library model has a copy of it, so that `malloc` and `memcpy` do not mix their callers. */
  calleeOf(entity: Entity, span: Span | undefined, caller: Owner, measured: LayoutType | undefined): FactId {
    if (entity.provider !== 'model') return this.objectOf(entity);
    return this.#declareOwner(entity, caller.served ?? { name: entity.name, span, measured });
  }

  /** The memory that the C library owns. Its pointers lead to more of the same. */
  library(): FactId {
    if (this.#library !== undefined) return this.#library;
    const object = (this.#library = this.declare({ class: 'library', name: 'library' }));
    const pointer = this.freshId();
    this.state({ kind: 'address', to: pointer, object }, object);
    this.state({ kind: 'store', to: pointer, from: pointer }, object);
    return object;
  }

  #declareOwner(entity: Entity, served?: Served): FactId {
    const { name, symbol, isFunction, provider } = entity;
    const isModel = provider === 'model';
    const span = served?.span ?? (isModel || symbol.system ? undefined : symbol.span);
    const id = this.declare(
      { class: isFunction ? 'function' : 'static', name, type: symbol.layout.name, definition: provider },
      span,
    );
    this.owners.push({ entity, id, isModel, served });
    return id;
  }
}
