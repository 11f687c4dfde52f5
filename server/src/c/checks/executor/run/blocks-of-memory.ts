/** Clearing and copying whole objects, scalar by scalar. */
import type { Value } from '../../../ir/instructions.js';
import type { LayoutType } from '../../../ir/layout-type.js';
import type { Access } from '../../program/accesses.js';
import { scalarsOf } from '../symbolic/memory.js';
import type { Path } from '../symbolic/path.js';
import type { Term } from '../symbolic/terms.js';
import type { Frame } from './frame.js';

export function clear(frame: Frame, path: Path, at: Value, address: Value, layout: LayoutType): void {
  const start = frame.valueOf(path, address);
  const access = frame.world.access(address, 'object');
  frame.memory.change(path, { address: start, size: layout.size || Infinity, access });
  fillWithZeros(frame, path, at, start, layout.size, access);
}

export function fillWithZeros(frame: Frame, path: Path, at: Value, address: Term, size: number, access: Access): void {
  if (size > 0) frame.memory.put(path, { address, size, access }, frame.zeroedPointer(at), true);
}

export function copy(frame: Frame, path: Path, at: Value, to: Value, from: Value, layout: LayoutType): void {
  const { terms, memory, world, time } = frame;
  const [target, source] = [frame.valueOf(path, to), frame.valueOf(path, from)];
  const [writes, reads] = [world.access(to, 'object'), world.access(from, 'object')];
  const scalars = scalarsOf(layout);
  const values = scalars.map(({ offset, size, isPointer }) =>
    memory.peek(path, { address: terms.offset(source, offset), size, access: reads }, isPointer, at, time),
  );
  memory.change(path, { address: target, size: layout.size || Infinity, access: writes });
  scalars.forEach(({ offset, size }, index) => {
    if (values[index].kind !== 'read' || path.factOn(values[index]))
      memory.put(path, { address: terms.offset(target, offset), size, access: writes }, values[index]);
  });
}
