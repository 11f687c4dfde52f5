/** Everything that the constraints of one program have in common. */
import { Universe, type SetVariable } from '../../../../../solver/src/index.js';
import type { Precision } from '../../../analysis/language.js';
import type { Shape } from '../../ir/shape.js';
import { detachedEntity, type Entity } from '../../link/program.js';
import { Memory, NO_ORIGIN } from '../memory/memory.js';
import { Navigator } from '../memory/navigator.js';
import { MemoryObject, type Location } from '../memory/objects.js';
import { typesOf, type Plan } from '../plan/plan.js';
import { Emitter } from './emitter.js';
import { Selectors } from './selectors.js';

export class World {
  readonly memory: Memory;
  readonly navigator: Navigator;
  readonly selectors: Selectors;
  /** What code that is not analysed can reach. */
  readonly escaped: SetVariable;
  /** Adds what holds whichever code is linked. */
  readonly facts: Emitter;
  readonly #statics = new Map<string, MemoryObject>();
  readonly #library = new Map<string | undefined, MemoryObject>();

  constructor(
    public plan: Plan,
    readonly precision: Precision,
    pointerSize: number,
    readonly universe = new Universe(),
  ) {
    this.escaped = universe.variable('set');
    this.memory = new Memory(this.universe, pointerSize);
    this.navigator = new Navigator(this.memory, plan.kinship, (code) => typesOf(this.plan, code));
    this.selectors = new Selectors(this.memory, this.navigator, this.escaped, plan.hasPools);
    this.facts = new Emitter(this.memory.facts, NO_ORIGIN);
  }

  /** A function or variable that has `changed` becomes a new object, so that nothing said of the old one holds for it. */
  adopt(plan: Plan, changed: ReadonlySet<string>): void {
    this.plan = plan;
    for (const [key, object] of this.#statics) {
      const entity = plan.entities.get(key);
      if (entity && !changed.has(key)) object.moveTo({ entity });
      else this.#retire(key, object);
    }
  }

  #retire(key: string, object: MemoryObject): void {
    this.#statics.delete(key);
    if ('entity' in object.birth) object.moveTo({ entity: detachedEntity(object.birth.entity) });
  }

  /** The old object of a changed function lingers in sets until the solver has retracted it, and has no code to call. */
  isReplaced(entity: Entity): boolean {
    const birth = this.#statics.get(entity.key)?.birth;
    return birth?.kind !== 'function' || birth.entity !== entity;
  }

  addressOf(entity: Entity): Location {
    let object = this.#statics.get(entity.key);
    if (!object) {
      const { shape } = entity.symbol;
      object = new MemoryObject({ kind: shape.kind === 'function' ? 'function' : 'static', entity }, shape);
      this.#statics.set(entity.key, object);
      if (entity.provider === 'library') this.memory.fill(object, this.libraryMemory());
    }
    return object.start;
  }

  /** Memory of the C library. Its pointers lead to more of the same. */
  libraryMemory(shape?: Shape): Location {
    const record = shape?.kind === 'record' ? shape : undefined;
    let object = this.#library.get(record?.key);
    if (!object) {
      const made = (object = new MemoryObject({ kind: 'library' }, record));
      this.#library.set(record?.key, made);
      made.onCell = (cell, holds): void => {
        const isLink = record && holds?.kind === 'pointer' && holds.pointee.id === record.id;
        if (holds && (!record || holds.kind !== 'pointer')) return;
        this.facts.flow(this.memory.constantOf(isLink ? made.start : this.libraryMemory()), cell);
      };
    }
    return object.start;
  }
}
