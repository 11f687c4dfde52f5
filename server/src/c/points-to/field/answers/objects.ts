/** Names sources for the user. */
import type { SetVariable } from '../../../../../../solver/src/index.js';
import type { Span, Target } from '../../../../analysis/findings.js';
import type { Value } from '../../../ir/instructions.js';
import type { Shape } from '../../../ir/shape.js';
import { spanOf } from '../../../ir/unit.js';
import type { Entity, Routine } from '../../../link/program.js';
import { keyOfSpan } from '../../answers/order.js';
import type { FieldSolution } from '../field-solution.js';
import { bodyKey } from '../link/linked-file.js';
import { elementOf } from '../memory/parts.js';
import { Kind, type Name } from '../name-table.js';

export interface NamedObject {
  readonly name: Name;
  readonly target: Target;
  /** Absent if nothing is known of what it holds. */
  readonly shape?: Shape;
  /** Its own cell, if it is a variable. */
  readonly cell?: () => SetVariable;
}

const LIBRARY_MEMORY: Target = { kind: 'heap', name: '(library memory)' };

export function spanOfValue({ body }: Routine, value: Value): Span {
  return spanOf(body.places, body.instructions[value].place);
}

export class Objects {
  #routines: Map<string, Routine> | undefined;

  constructor(private readonly solution: FieldSolution) {}

  routineAt(key: string): Routine | undefined {
    this.#routines ??= new Map(this.solution.program.routines.map((one) => [bodyKey(one.unit, one.body.symbol), one]));
    return this.#routines.get(key);
  }

  /** Undefined for a source that is no object or function. `pointee` is what the pointer to it is declared with. */
  of(name: Name, pointee: Shape | undefined): NamedObject | undefined {
    switch (name.kind) {
      case Kind.Function:
      case Kind.Variable:
        return this.#static(name, pointee);
      case Kind.Slot:
      case Kind.String:
        return this.#local(name, pointee);
      case Kind.Block:
        return this.#block(name, pointee);
      case Kind.ArgumentList:
        return { name, target: { kind: 'variable', name: '...', span: this.#entity(name)?.symbol.span } };
      default:
        return name.kind === Kind.Library ? { name, target: LIBRARY_MEMORY } : undefined;
    }
  }

  #entity({ id }: Name): Entity | undefined {
    return this.solution.links.entities.get(id);
  }

  #static(name: Name, pointee: Shape | undefined): NamedObject {
    const entity = this.#entity(name);
    // A model's own variable is none of the program's entities.
    if (!entity) return { name, target: LIBRARY_MEMORY };
    const { shape, span } = entity.symbol;
    if (name.kind === Kind.Function) return { name, target: { kind: 'function', name: entity.name, span } };
    const cell = (): SetVariable => {
      for (const { unit, body } of entity.routines) this.solution.links.files.get(unit.path)?.open(body.symbol);
      return this.solution.linker.world.names.cellOf(Kind.VariableCell, entity.key).read;
    };
    return { name, target: variable(entity.name, span, shape, pointee), shape, cell };
  }

  #local(name: Name, pointee: Shape | undefined): NamedObject {
    const routine = this.routineAt(name.id);
    if (!routine) return { name, target: LIBRARY_MEMORY };
    const { body, unit } = routine;
    if (name.kind === Kind.String) {
      const literal = body.instructions[name.index];
      const text = literal.op === 'string' ? literal.text : '';
      return { name, target: { kind: 'string', name: text, span: spanOfValue(routine, name.index) } };
    }
    const { name: spelled, shape, place } = body.slots[name.index];
    const cell = (): SetVariable => {
      this.solution.links.files.get(unit.path)?.open(body.symbol);
      return this.solution.linker.world.names.cellOf(Kind.SlotCell, name.id, name.index).read;
    };
    return {
      name,
      target: variable(spelled || `(${shape.name}){…}`, spanOf(body.places, place), shape, pointee),
      shape,
      cell,
    };
  }

  /** A block has no type of its own, so it is shown as what the pointer says. */
  #block(name: Name, pointee: Shape | undefined): NamedObject {
    const instance = this.solution.linker.sites.instances.get(name.id);
    const routine = instance && this.routineAt(instance.served.body);
    const span = routine ? spanOfValue(routine, instance.served.value) : this.#entity(name)?.symbol.span;
    const made = `${instance?.name ?? this.#entity(name)?.name}()`;
    const shape = pointee && this.solution.layoutOf(pointee);
    const type = shape && { type: shape.name, object: `${made} ${shape.id} ${keyOfSpan(span)}` };
    return { name, target: { kind: 'heap', name: made, span, ...type }, shape };
  }
}

function variable(name: string, span: Span | undefined, shape: Shape, pointee: Shape | undefined): Target {
  const path = pointee && pointee.id !== elementOf(shape).id ? onlyPathTo(pointee, shape) : '';
  return { kind: 'variable', name: name + path, span, ...(span && { object: `${name} ${keyOfSpan(span)}` }) };
}

/** A search finds whole objects. Where one has a single record of the pointer's type, that is the part that is meant. */
function onlyPathTo(wanted: Shape, whole: Shape): string {
  const known = new Map<string, string[]>();
  const pathsIn = (shape: Shape): string[] => {
    if (shape.kind === 'array') return pathsIn(shape.element).map((rest) => rest && `[]${rest}`);
    if (shape.kind !== 'record') return [];
    if (shape.id === wanted.id) return [''];
    let paths = known.get(shape.key);
    paths ??= shape.members.flatMap(({ name, shape: inner }) =>
      pathsIn(inner).map((rest) => (name && `.${name}`) + rest),
    );
    known.set(shape.key, paths.slice(0, 2));
    return paths.slice(0, 2);
  };
  const paths = pathsIn(whole);
  return paths.length === 1 ? paths[0] : '';
}
