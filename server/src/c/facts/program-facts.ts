/** The facts of linked programs. What code that is not analysed gives and gets is among them. */
import type { Fact, FactId } from '../../analysis/facts.js';
import type { LayoutType } from '../ir/layout-type.js';
import type { LinkedProgram } from '../link/program.js';
import { BodyFacts } from './body-facts.js';
import { FactWriter, type Owner } from './writer.js';

/** `programs` are by name. No two share an id. */
export function* factsOf(programs: ReadonlyMap<string, LinkedProgram>): Generator<Fact> {
  let ids = 0;
  for (const [name, { pointerSize, routines }] of programs) {
    yield { fact: { kind: 'program', name, pointerSize } };
    const writer = new FactWriter(() => ++ids);
    for (const { entity } of routines) writer.objectOf(entity);
    for (const owner of writer.owners) {
      for (const routine of owner.entity.routines) new BodyFacts(writer, routine, owner).write();
      (owner.entity.isFunction ? writeFunctionBoundary : writeVariableBoundary)(writer, owner);
      yield* writer.take();
    }
  }
}

function holdsAddress({ kind }: LayoutType): boolean {
  return kind === 'pointer' || kind === 'record';
}

/** A value that the library makes, or else one that is not known. */
function foreignValue(writer: FactWriter, { id, entity }: Owner): FactId {
  const to = writer.freshId();
  if (entity.provider === 'library') writer.state({ kind: 'address', to, object: writer.library() }, id);
  else writer.state({ kind: 'unknown', to }, id);
  return to;
}

function writeFunctionBoundary(writer: FactWriter, owner: Owner): void {
  const { id, entity } = owner;
  const { layout } = entity.symbol;
  if (layout.kind !== 'function') return;
  if (entity.provider === 'unknown') {
    const given = writer.freshId();
    writer.state({ kind: 'parameter', to: given, index: 0, rest: true }, id);
    writer.state({ kind: 'escape', from: given }, id);
  }
  if (entity.routines.length === 0 && holdsAddress(layout.result))
    writer.state({ kind: 'return', from: foreignValue(writer, owner) }, id);
}

function writeVariableBoundary(writer: FactWriter, owner: Owner): void {
  const { id, entity } = owner;
  if (entity.symbol.defined && !entity.isExposed) return;
  const address = writer.freshId();
  writer.state({ kind: 'address', to: address, object: id }, id);
  writer.state({ kind: 'store', to: address, from: foreignValue(writer, owner) }, id);
  if (entity.provider !== 'library') writer.state({ kind: 'escape', from: address }, id);
}
